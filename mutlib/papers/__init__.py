"""One folder for each text: its title, reference, claims and models, and what its pages share."""

import lazy_loader

from mutlib.texts import TEXTS

__getattr__, __dir__, __all__ = lazy_loader.attach(__name__, submodules=set(TEXTS))
