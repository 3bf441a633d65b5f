"""The symbols that the guild's theorems use, derived from the model, for `mutlib.describe`."""

from dataclasses import replace
from typing import Any

import numpy as np
import sympy

from mutlib import validation
from mutlib.model.description import Description
from mutlib.papers.guild.model import PollinatorGuild


def symbols(*names: str) -> dict[str, Any]:
    """Return some of the paper's symbols, each with its words and its formula.

    The names are "R*", "alone", "lambda", "Delta", "fold", "a1" and "invasion".

    Examples
    --------
    >>> [formula for _, formula in symbols("R*", "a1").values()]
    [r2/a21, 2*d1*r2/r1]
    """
    equations = PollinatorGuild(r1=1, d1=1, b12=0.6, r=np.ones(1), a=np.ones(1)).equations()
    N1, N2, a21 = equations.symbols("N1 N2 a21")
    plant, pollinator = equations.growth

    def root(expression: sympy.Expr, unknown: sympy.Symbol) -> sympy.Expr:
        (value,) = sympy.solve(expression, unknown)
        return value

    alone, nullcline = root(plant.subs(N2, 0), N1), root(pollinator, N1)
    rare = pollinator.subs({N1: alone, N2: 0})
    # Its roots are the pollinator's densities at the positive equilibria.
    quadratic = sympy.Poly(sympy.cancel(a21 * (1 + N2) * plant.subs(N1, nullcline)), N2)
    delta = sympy.expand(quadratic.discriminant())
    known = {
        "R*": (
            "R_2^*",
            "Tilman's $R^*$: the food per head at which pollinator 2 breaks even",
            nullcline.subs(N2, 0),
        ),
        "alone": (r"\bar N_1", "the plant's density without pollinators", alone),
        "lambda": (
            r"\lambda",
            r"the growth rate of a rare pollinator 2 (the paper's $\lambda_1^{(2)}$)",
            rare,
        ),
        "Delta": (
            r"\Delta",
            "positive if the nullclines (curves of zero growth) of $N_1$ and $N_2$ cross",
            delta,
        ),
        "fold": ("a_{21}^0", "the reward at which the nullclines touch", root(delta, a21)),
        "a1": (
            "a_{21}^1",
            "the reward above which the nullclines can touch at a positive $N_2$",
            root(quadratic.coeff_monomial(N2), a21),
        ),
        "invasion": ("a_{21}^*", "the reward above which a rare pollinator grows", root(rare, a21)),
    }
    for name in set(names) - set(known):
        raise validation.unknown("symbol", name, known)
    return {known[name][0]: known[name][1:] for name in names}


def barred(description: Description) -> Description:
    """Typeset the parameter r1 with the paper's bar, since the paper's plain r1 is another rate."""
    return replace(description, markdown=description.markdown.replace("r_{1}", r"\bar r_{1}"))
