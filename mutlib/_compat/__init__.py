"""Code that only the names of earlier releases reach. The book uses none of it.

`mutlib.moved` leads the old import paths here. Nothing may be added for new use.
"""
