"""Curves and regions in a plane of two densities, or of two parameters."""
