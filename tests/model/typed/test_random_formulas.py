"""Random formulas, each built beside its value, so that no parser is behind the expected one."""

import math
import random

import numpy as np
import pytest
import sympy

from mutlib import InputError, from_equations

LEAVES = {"x": 0.7, "y": 1.9, "a": 0.35, "2": 2, "3": 3, "0.25": 0.25, "1.5e-1": 0.15}
FUNCTIONS = {"exp": math.exp, "ln": math.log, "log2": math.log2, "sqrt": math.sqrt, "cos": math.cos}
SUM, PRODUCT, POWER, ATOM = range(4)


def formula(rng, depth):
    """Return a text, its value, and how tightly it binds. It has only the brackets it needs."""

    def part(binding):
        text, value, own = formula(rng, depth - 1)
        return (text if own >= binding else f"({text})"), value

    kind = rng.choice("+-*/^nf.") if depth else "."
    if kind == ".":
        return *rng.choice(list(LEAVES.items())), ATOM
    if kind == "f":
        name, (text, value) = rng.choice(list(FUNCTIONS)), part(SUM)
        return f"{name}({text})", FUNCTIONS[name](value), ATOM
    if kind == "n":
        text, value = part(PRODUCT)
        return f"−{text}", -value, SUM
    bindings = {"*": (PRODUCT, POWER), "/": (PRODUCT, POWER), "^": (ATOM, POWER)}
    (left, a), (right, b) = map(part, bindings.get(kind, (SUM, PRODUCT)))
    if kind == "^":
        return left + rng.choice(["^", "**"]) + right, math.pow(a, b), POWER
    if kind == "*":
        return left + rng.choice("*· ") + right, a * b, PRODUCT
    if kind == "/":
        return f"{left}/{right}", a / b, PRODUCT
    return f"{left} {kind} {right}", a + b if kind == "+" else a - b, SUM


def agrees(seed):
    """Return whether a random formula was accepted; if it was, its value must be right."""
    try:
        text, value, _ = formula(random.Random(seed), 4)
    except (ArithmeticError, ValueError):
        return False
    try:
        model = from_equations(f"x' = x*({text}); y' = a y", a=LEAVES["a"])
    except InputError:
        return False
    with np.errstate(all="ignore"):
        assert model.rates([LEAVES["x"], LEAVES["y"]])[0] == pytest.approx(
            value, rel=1e-9, abs=1e-9
        ), text
    equations = model.equations(exact=True)
    point = {x: sympy.Rational(str(LEAVES[x.name])) for x in equations.x}
    assert not equations.growth.has(sympy.Float), text
    assert complex(equations.growth[0].evalf(subs=point)) == pytest.approx(
        value, rel=1e-9, abs=1e-9
    ), text
    return True


def test_values_agree_with_plain_arithmetic():
    assert sum(map(agrees, range(150))) > 75
    assert all(map(agrees, [477, 557, 1809]))  # huge values
