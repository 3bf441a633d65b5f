import numpy as np
import pytest
import sympy
from sympy.polys import groebnertools

from mutlib import equilibria, from_equations
from mutlib.analysis.equilibria import faces
from mutlib.analysis.equilibria.groebner import Budget, TooHard, groebner


def community(n, benefit):
    def rate(i):
        return f"1 - x{i}" + "".join(f" + {benefit.format(f'x{j}')}" for j in range(n) if j != i)

    return from_equations("\n".join(f"x{i}' = x{i}({rate(i)})" for i in range(n)))


def test_a_basis_agrees_with_sympy_and_keeps_to_its_budget():
    ring, x, y, z = sympy.ring("x y z", sympy.QQ, "grevlex")
    system = [x**2 + 2 * y * z - 1, x * y - 3 * z**2 + x, y**3 - x * z + 2]
    ours, theirs = groebner(system, Budget()), groebnertools.groebner(system, ring)
    assert {p.LM for p in ours} == {p.LM for p in theirs}
    assert not any(p.rem(theirs) for p in ours)
    with pytest.raises(TooHard):
        groebner(system, Budget(20))


@pytest.mark.parametrize(
    ("n", "benefit", "complete"), [(6, "0.1{0}", True), (5, "0.3{0}/(1 + {0})", False)]
)
def test_facultative_partners_have_one_equilibrium_on_each_face(n, benefit, complete):
    model = community(n, benefit)
    found = equilibria(model)
    assert (len({tuple(e.x > 0) for e in found}), len(found)) == (2**n, 2**n)
    assert found.complete == complete
    assert max(np.abs(model.rhs(e.x)).max() for e in found) < 1e-9


def test_the_search_takes_over_when_the_budget_is_spent(monkeypatch):
    model = from_equations("x' = x(-1 + 4y/(1 + y) - x/2); y' = y(-1 + 4x/(1 + x) - y/2)")
    exact, _ = faces.solve_faces(model)
    monkeypatch.setattr(faces, "_OPERATIONS", 0)
    searched, complete = faces.solve_faces(model)
    assert not complete
    assert np.sort(searched, axis=0) == pytest.approx(np.sort(exact, axis=0))


@pytest.mark.parametrize("rate", ["exp(-x)", "1 - tanh(x)"])
def test_a_rate_that_rounds_to_zero_has_no_root(rate):
    assert not equilibria(from_equations(f"x' = x({rate})")).positive
