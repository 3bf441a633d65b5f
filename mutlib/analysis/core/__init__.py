"""Many orbits at once, on the compiled engine."""
