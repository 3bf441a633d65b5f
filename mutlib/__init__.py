"""Models of mutualism, and the tools that check five texts about them."""

import lazy_loader

# The names stand in __init__.pyi. Each is imported on first use, which keeps start-up short.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)

__version__ = "0.1.0"
