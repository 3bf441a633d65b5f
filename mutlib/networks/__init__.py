"""Plant–pollinator networks: their species and links, and reading one from a file."""
