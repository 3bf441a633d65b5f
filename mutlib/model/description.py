"""A model's equations, with a key to their symbols."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import sympy

from mutlib.errors import InputError
from mutlib.model.base import Model, require_model
from mutlib.model.latex import latex
from mutlib.model.meanings import meanings

_MARKUP = re.compile(r"[\\`*_{}\[\]<>&$|#!~]")


@dataclass(frozen=True)
class Description:
    """The result of `describe`. Jupyter typesets it."""

    plain: str
    markdown: str

    def __repr__(self) -> str:
        return self.plain

    def _repr_markdown_(self) -> str:
        return self.markdown


def describe(model: Model, symbols: Mapping[str, Any] | None = None) -> Description:
    r"""Return a model's equations, and what the docstring of its class says of each symbol.

    Parameters
    ----------
    symbols : dict, optional
        Further symbols, in LaTeX. Each has a few words, or ``(words, expression)`` with a
        SymPy expression that defines it. Between dollar signs the words are LaTeX too.

    Examples
    --------
    >>> from mutlib.papers.competition import Competition
    >>> model = Competition(2, 2, 1).restrict("x")
    >>> (alpha,) = model.equations().symbols("alpha")
    >>> describe(model, {"K": ("the carrying capacity", 1 / alpha)})
    x' = x*(-alpha*x + 1)
    x: the density of the first species
    alpha: the first species' self-limitation
    K = 1/alpha: the carrying capacity
    """
    require_model(model)
    equations = model.equations()
    used = {s.name: s for s in (*equations.x, *equations.growth.free_symbols)}
    shared: dict[str, list[sympy.Symbol]] = {}
    for name, words in meanings(model).items():
        if name in used:
            shared.setdefault(words, []).append(used[name])
    plain = [repr(equations), *(f"{', '.join(map(str, v))}: {k}" for k, v in shared.items())]
    # Another kind of bullet keeps the two lists apart.
    key = "\n".join(f"* ${', '.join(map(latex, v))}$, {_as_text(k)}" for k, v in shared.items())
    lines = []
    for symbol, about in (symbols or {}).items():
        words, value = (about, None) if isinstance(about, str) else _pair(symbol, about)
        plain.append(f"{symbol}{'' if value is None else f' = {value}'}: {words}")
        definition = "" if value is None else f" = {latex(value, equations.x)}"
        lines.append(rf"- $\displaystyle {symbol}{definition}$, {_as_text(words, formulas=True)}")
    parts = [equations._repr_latex_(), key, "\n".join(lines)]
    return Description("\n".join(plain), "\n\n".join(filter(None, parts)))


def _pair(symbol: str, about: Any) -> tuple[str, Any]:
    match about:
        case (str(words), sympy.Basic() | sympy.MatrixBase() as value):
            return words, value
    raise InputError(f"{symbol} must have words, or (words, a SymPy expression); got {about!r}")


def _as_text(words: str, formulas: bool = False) -> str:
    pieces = re.split(r"(\$[^$<]+\$)", words) if formulas else [words]
    return "".join(p if k % 2 else _MARKUP.sub(r"\\\g<0>", p) for k, p in enumerate(pieces))
