"""The paper's thresholds and equilibria in words and formulas, for `mutlib.describe`."""

from functools import cache
from typing import Any

import sympy

from mutlib import validation
from mutlib.papers.robber.examples import PAPER


def symbols(names: str) -> dict[str, Any]:
    """Return the entries that `names` lists, each under its symbol in LaTeX.

    Every formula is derived from the model's equations.

    Examples
    --------
    >>> symbols("K")
    {'K': ("the plants' carrying capacity", r1/d1)}
    """
    known = _entries()
    for name in names.split():
        if name not in known:
            raise validation.unknown("symbol", name, known)
    return dict(known[name] for name in names.split())


@cache
def _entries() -> dict[str, tuple[str, Any]]:
    equations = PAPER.equations()
    x1, x2, x3, r2, a21, alpha = equations.symbols("x1 x2 x3 r2 a21 alpha")
    s, robbed, upper, lower = map(sympy.Symbol, ["s", r"x_1^\#", "x_1^+", "x_1^-"])
    g1, g2, g3 = equations.growth.subs(x3, 0)
    rare = g2.subs(x2, 0)
    (capacity,), (break_even,) = sympy.solve(g1.subs(x2, 0), x1), sympy.solve(g3, x1)

    # Eq. (3.2) is the plants' growth along the pollinators' nullcline.
    in_s = {alpha: (a21 - s) / r2}
    (nullcline,) = sympy.solve(g2.subs(in_s), x1)
    quadratic = sympy.cancel((-x1 * g1 / r2).subs(in_s).subs(x1, nullcline))
    A, B, C = map(sympy.expand, sympy.Poly(quadratic, x2).all_coeffs())

    def among_plants(rate: Any) -> Any:
        return sympy.Add(*map(sympy.factor, rate.subs(x1, capacity).args))

    return {
        "K": ("K", ("the plants' carrying capacity", capacity)),
        "P1": ("P_1", "the equilibrium of plants alone, at their carrying capacity $r_1/d_1$"),
        "P12": ("P_{12}", "the stable plant–pollinator equilibrium, with the plants at $x_1^+$"),
        "P12_minus": ("P_{12}^-", "the plant–pollinator saddle, with the plants at $x_1^-$"),
        "P13": ("P_{13}", r"the plant–robber equilibrium, with the plants at $x_1^\#$"),
        "break_even": (r"x_1^\#", ("the plant density at which robbers break even", break_even)),
        "lambda2_1": (
            r"\lambda_2^{(1)}",
            ("the pollinators' invasion rate among plants alone", among_plants(rare)),
        ),
        "lambda3_1": (
            r"\lambda_3^{(1)}",
            ("the robbers' invasion rate among plants alone", among_plants(g3)),
        ),
        "lambda2_13": (
            r"\lambda_2^{(13)}",
            ("the pollinators' invasion rate at $P_{13}$", rare.subs(x1, robbed)),
        ),
        "lambda3_12": (
            r"\lambda_3^{(12)}",
            ("the robbers' invasion rate at $P_{12}$", g3.subs(x1, upper)),
        ),
        "lambda3_12_minus": (
            r"\lambda_3^{(12-)}",
            ("the robbers' invasion rate at $P_{12}^-$", g3.subs(x1, lower)),
        ),
        "s": (
            "s",
            ("which the paper takes to be positive", sympy.solve(alpha - in_s[alpha], s)[0]),
        ),
        "A": ("A", ("the leading coefficient of the paper's quadratic (3.2)", A)),
        "B": ("B", ("its middle coefficient", B)),
        "C": ("C", ("its constant term", C)),
        "Delta": (r"\Delta", "its discriminant, $B^2 - 4AC$"),
    }
