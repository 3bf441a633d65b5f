"""How equilibria change along a parameter."""
