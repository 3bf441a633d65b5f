"""Lets ``python -m mutlib`` stand in for the ``mutlib`` command."""

import sys

from mutlib.cli import main

if __name__ == "__main__":
    sys.exit(main())
