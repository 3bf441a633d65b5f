import numpy as np
import pytest
import sympy

from mutlib import equilibria, from_equations
from mutlib.analysis.equilibria import faces
from mutlib.analysis.equilibria.elimination import NotIsolated, real_solutions
from mutlib.analysis.equilibria.groebner import Budget, TooHard

x, y = sympy.symbols("x y")


def community(n, benefit):
    def rate(i):
        return f"1 - x{i}" + "".join(f" + {benefit.format(f'x{j}')}" for j in range(n) if j != i)

    return from_equations("\n".join(f"x{i}' = x{i}({rate(i)})" for i in range(n)))


def test_elimination_keeps_to_its_budget():
    system = [x**2 + 2 * y - 1, y**3 - x * y + 2]
    assert real_solutions(system, [x, y], positive=False)
    with pytest.raises(TooHard):
        real_solutions(system, [x, y], positive=False, budget=Budget(20))


@pytest.mark.parametrize(
    ("system", "count"),
    [
        ([(x - 1) ** 2, y - x], 1),
        ([(x - 1) ** 2 - sympy.Rational(1, 10**40), y - x], 2),
        ([(x - 1) ** 2 + sympy.Rational(1, 10**40), y - x], 0),
        ([x**60 - 2 * (10**20 * x - 1) ** 2, y - 1], 3),
        ([1 - x**64 + x**63 * y / 8, 1 - y**2 + x], 1),
        ([x * (x - 1), x * (y - 2)], 1),
        ([(x - y) / (x + y - 2), x * y - 1], 0),
    ],
)
def test_each_positive_root_is_found_once(system, count):
    assert len(real_solutions(system, [x, y], positive=True)) == count


@pytest.mark.parametrize("system", [[x - y, x**2 - y**2], [sympy.S.Zero] * 2])
def test_a_continuum_is_not_listed(system):
    with pytest.raises(NotIsolated):
        real_solutions(system, [x, y], positive=True)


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
    searched, caveats = faces.solve_faces(model)
    assert caveats == [faces.SEARCHED]
    assert np.sort(searched, axis=0) == pytest.approx(np.sort(exact, axis=0))


@pytest.mark.parametrize("rate", ["exp(-x)", "1 - tanh(x)"])
def test_a_rate_that_rounds_to_zero_has_no_root(rate):
    assert not equilibria(from_equations(f"x' = x({rate})")).positive


@pytest.mark.parametrize("rate", ["1 - sqrt((A - B)^2)", "B exp(-A) - 1"])
def test_the_search_invents_no_trace_of_a_species_at_its_threshold(rate):
    found = equilibria(from_equations(f"A' = A({rate}); B' = 1 - B"))
    assert [point.x[0] for point in found if point.x[0] < 1] == [0]


@pytest.mark.parametrize(
    ("rate", "roots"), [("exp(-1000 a) + 1 - x", [0, 1]), ("1/(1 + exp(1000 a)) - x", [0])]
)
def test_a_constant_below_the_smallest_float_misleads_no_search(rate, roots):
    found = equilibria(from_equations(f"x' = x({rate})", a=1))
    assert [point.x[0] for point in found] == pytest.approx(roots)
