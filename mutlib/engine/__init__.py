"""Compiled integrators that step many orbits side by side. Importing a module here loads numba.

The integrators know no model and are compiled once. They call a small function that is generated
from a model's `growth`, so a new model costs a fraction of a second and new values cost nothing.
"""
