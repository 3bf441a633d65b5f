"""The periodic orbit that one start leads to.

`cycle` follows the orbit until it nearly repeats, `shooting` closes it, and `floquet` gives its
stability. Unstable cycles, and branches of cycles, are in ``continuation``.
"""
