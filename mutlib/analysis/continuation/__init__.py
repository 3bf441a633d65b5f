"""How equilibria and cycles change along one parameter, or two."""
