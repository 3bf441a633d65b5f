"""Two mutualists on a lattice."""

from mutlib.papers.lattice_gas.model import LatticeGas

__all__ = ["LatticeGas"]
