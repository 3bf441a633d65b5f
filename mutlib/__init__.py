"""Models of mutualism, and the tools that check five texts about them."""

import sys

# `python -m` puts the working folder first on the path, where a user's token.py or numbers.py would
# be run in place of Python's own. While it looks for one of our modules, argv[0] is "-m".
if sys.argv[:1] == ["-m"] and not sys.flags.safe_path:
    _command = sys.orig_argv[-len(sys.argv)].removeprefix("-m")
    if _command.partition(".")[0] == __name__:
        del sys.path[0]

import lazy_loader

from mutlib.moved import Redirect

sys.meta_path.insert(0, Redirect())

# The names stand in __init__.pyi. Each is imported on first use, which keeps start-up short.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)

__version__ = "0.1.0"
