"""Plant–pollinator networks: reading one from a file, and judging whether it is bounded."""
