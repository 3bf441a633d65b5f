"""A model as the browser needs it: its growth in JavaScript, and its call in Python."""

import sys
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import sympy
from sympy.printing.jscode import JavascriptCodePrinter

from mutlib.model import Model
from mutlib.model.base import Face
from mutlib.model.equations import Equations, Program
from mutlib.model.quotients import quotient


class _Printer(JavascriptCodePrinter):
    def _print_quotient(self, call: quotient) -> str:
        return str(self._print(call.piecewise()))

    def _print_Pow(self, power: sympy.Pow) -> str:
        return f"(({self._print(power.base)})**({self._print(power.exp)}))"


def javascript(equations: Equations, zero: tuple[bool, ...]) -> list[str]:
    """Return the bodies of ``function (x, p, out)`` for the growth rates and for their slopes.

    If the rates are singular, given which parameters may be `zero`, both follow in logarithms.
    """
    forms = (False, True) if equations.is_singular(zero) else (False,)
    return [_body(equations, slopes, logs) for logs in forms for slopes in (False, True)]


@lru_cache(maxsize=64)
def _body(equations: Equations, slopes: bool, logs: bool) -> str:
    return _printed(equations.program(slopes=slopes, logs=logs))


def inflow_code(equations: Equations) -> dict[str, Any]:
    """Return what the browser needs of a model with inflows, or with stocks that can run out."""
    exhaustible = equations.fed | equations.exhaustible  # a slider may turn an inflow into a drain
    if not exhaustible.any():
        return {}
    code = _printed(equations.terms_program())
    return {"inflows": {"code": code, "exhaustible": exhaustible.tolist()}}


def _printed(program: Program) -> str:
    show = _Printer().doprint
    return "".join(
        [
            *(f"const {name} = x[{i}]; " for i, name in enumerate(program.x)),
            *(f"const {name} = p[{i}]; " for i, name in enumerate(program.parameters)),
            *(f"const {name} = {show(value)}; " for name, value in program.steps),
            *(f"out[{i}] = {show(value)}; " for i, value in enumerate(program.results)),
        ]
    )


@dataclass
class _Gap:
    name: str

    def __repr__(self) -> str:
        return f"\0{self.name}\0"


def python_pieces(model: Model) -> list[str]:
    """Return the start of a call to `simulate`, as text alternating with names of values."""
    call = repr(model.with_values(lambda name, _: _Gap(name)))
    while isinstance(model, Face):
        model = model.whole
    name, module = call.partition("(")[0], type(model).__module__
    home = module.rpartition(".")[0]
    # Our own packages are reached from `import mutlib`, so what they export needs no other import.
    if home.startswith("mutlib.") and hasattr(sys.modules[home], name):
        line = f"mutlib.simulate({home}.{call}"
    elif name == type(model).__name__ and module != "__main__":
        line = f"from {module} import {name}; mutlib.simulate({call}"
    else:
        line = f"mutlib.simulate({call}"
    return line.split("\0")
