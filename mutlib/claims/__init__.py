"""What the texts assert, and how each assertion is compared, proved or refuted."""

import lazy_loader

# The names stand in __init__.pyi. Those of proofs need SymPy, which takes long to import.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
