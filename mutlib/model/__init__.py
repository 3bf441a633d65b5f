"""What a model is: the base class, its parameters, and all that is derived from `growth`."""

from mutlib.model.base import MOST_TRACED_SPECIES, Model, numbered, require_model
from mutlib.model.closed_forms import for_any_equations
from mutlib.model.parameters import per_link, per_species, scalar

__all__ = [
    "MOST_TRACED_SPECIES",
    "Model",
    "for_any_equations",
    "numbered",
    "per_link",
    "per_species",
    "require_model",
    "scalar",
]
