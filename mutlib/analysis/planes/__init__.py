"""The phase plane of two species: `isoclines`, stable `manifolds`, and whole `portraits`."""
