"""The thresholds that the pages list beside the model, derived from the model's `growth`.

Each is for species `i` with partner `j`, which are subscripts such as 1, 2 or "i". The unaided
birth rate `r` is 1 in system (2.6), and 0 for a species that cannot breed alone.
"""

import sympy

from mutlib.papers.lattice_gas.algebra import general

Subscript = int | str


def _rate(i: Subscript, j: Subscript, r: int) -> tuple[sympy.Expr, ...]:
    """Return the per-capita growth rate, then the symbols x_i, x_j and e_i."""
    equations = general()
    old = equations.symbols("x1 x2 e1 m1 c1 d1 r1")
    new = sympy.symbols(f"x_{i} x_{j} e_{i} m_{i} c_{i} d_{i}")
    renamed = dict(zip(old, (*new, sympy.Integer(r)), strict=True))
    return equations.growth[0].xreplace(renamed), *new[:3]


def _root(linear: sympy.Expr, unknown: sympy.Symbol) -> sympy.Expr:
    return -linear.subs(unknown, 0) / linear.diff(unknown)


def capacity(i: Subscript) -> sympy.Expr:
    """Return the density at which a species is at rest alone.

    Examples
    --------
    >>> capacity(1)
    (1 - m_1)/(d_1 + 1)
    """
    g, own, partner, _ = _rate(i, "j", 1)
    return _root(-g.subs(partner, 0), own)


def slope(i: Subscript) -> sympy.Expr:
    """Return the slope of the isocline at the origin, when births there balance deaths.

    Examples
    --------
    >>> slope(1)
    (e_1 - 1)/(d_1 + 1)
    """
    g, own, partner, _ = _rate(i, "j", 1)
    return (g.diff(partner) / -g.diff(own)).xreplace({own: 0, partner: 0})


def invasion(i: Subscript, j: Subscript, r: int = 1) -> sympy.Expr:
    """Return the help at which a rare species breaks even beside a partner of density K_j.

    Examples
    --------
    >>> invasion(2, 1, r=0)
    m_2*(K_1*c_2 + 1)/(K_1*(1 - K_1))
    """
    g, own, partner, e = _rate(i, j, r)
    return _root(g.xreplace({own: 0, partner: sympy.Symbol(f"K_{j}")}), e)


def entry(i: Subscript, r: int = 1) -> sympy.Expr:
    """Return the help above which the isocline of an obligate species enters the quadrant.

    Examples
    --------
    >>> entry(2, r=0)
    c_2*m_2 + 2*m_2*sqrt(c_2 + 1) + 2*m_2
    """
    g, own, partner, e = _rate(i, "j", r)
    quadratic = sympy.numer(sympy.cancel(g.subs(own, 0)))
    _, linear, constant = sympy.Poly(sympy.discriminant(quadratic, partner), e).monic().all_coeffs()
    number, factors = sympy.factor_list(linear**2 / 4 - constant)
    outside = sympy.prod(factor ** (power // 2) for factor, power in factors)  # m, if r = 0
    inside = sympy.prod(factor ** (power % 2) for factor, power in factors)
    middle = sympy.collect(-linear / 2, sympy.Symbol(f"c_{i}"))
    return middle + sympy.sqrt(number) * outside * sympy.sqrt(inside)
