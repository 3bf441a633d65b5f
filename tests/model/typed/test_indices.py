"""What looks like an index or a call is read rightly or refused, and products stay products."""

import random
import re

import pytest

import mutlib
from mutlib import InputError, from_equations
from mutlib.papers.competition import Competition

PAIR = "dN <- N*(r{0} - N + b{0}*M)\ndM <- M*(r{1} - M + b{1}*N)"


@pytest.mark.parametrize("first", [0, 1])
@pytest.mark.parametrize("index", ["[{}]", "({})", "{{{}}}", "[[{}]]", "[ {} ]"])
def test_the_advice_on_an_index_leads_to_the_right_model(index, first):
    text = PAIR.format(index.format(first), index.format(first + 1))
    for values in {}, {"r": 1, "b": 0.25}:
        with pytest.raises(InputError, match=f"looks like an index.*such as r{first}:") as caught:
            from_equations(text, **values)
        assert "r=" not in str(caught.value)
    values = {f"{name}{first + k}": v for name, v in [("r", 1), ("b", 0.25)] for k in (0, 1)}
    for written in text, PAIR.format(first, first + 1):
        model = from_equations(written, **values)
        assert mutlib.equilibria(model).positive[0].x == pytest.approx([4 / 3, 4 / 3])
        assert eval(repr(model), {"mutlib": mutlib}) == model


@pytest.mark.parametrize(
    ("text", "values", "message"),
    [
        ("x' = r[2] x - r", {"r": 1, "r2": 1}, "looks like an index"),
        ("x' = r(2) x - r2", {"r2": 1}, "looks like an index"),
        ("x' = a[1, 2] x", {"a": 1}, "such as a12"),
        ("x' = (1 - x)[2]", {}, "looks like an index"),
        ("x'[t] == x[t][1]", {}, "looks like an index"),
        ("x' = r(k + 1) x", {"r": 1}, "looks like an index"),
        ("x' = p(2+1) x", {"p": 1}, "looks like an index"),
        ("x' = p(1 + 2*(3 - 1)) x", {"p": 1}, "looks like an index"),
        ("x' = x(1 - 1)", {}, "looks like an index"),
        ("du[1] = u[1]*(1 - sum(u))", {}, r"a sum term by term\n"),
        ("dx <- r[1]*x - r[2]*x^2", {"r": [1, 2]}, r"pass r1=\.\.\., r2=\.\.\.$"),
        ("du[0] = p[0]*u[0] - p[1]", {"p": (1, 2)}, r"pass p0=\.\.\., p1=\.\.\.$"),
        ("dx <- a[1, 2]*x", {"a": [[1, 2]]}, "pass a12="),
        ("dx = x ...\n - x^2", {}, "join the two lines"),
        ("dx = x - 2...\n *x^2", {}, "join the two lines"),
        ("g = x/(1 + x); x'[t] == x[t] (1 - x[t]) - g[x[t]]", {}, "looks like a function"),
        ("g = x/(1 + x); x' = 1 - g(2x)", {}, "looks like a function"),
        ("g <- x/(1 + x); dx <- 1 - g(x + 1)", {}, "looks like a function"),
        ("x'[t] == g[1 - x[t]]", {"g": 1}, "looks like a function"),
        ("x' = atan(1 - x)", {}, "If atan is a function, write out its formula"),
        ("x' = x(t - 1)", {"t": 1}, "depends on time"),
        ("t' = 1; x' = -x(t)", {}, "depends on time"),
        ("dx/dτ = -x(τ)", {}, "depends on time"),
        ("x' = p.r x", {}, "r for an entry such as p.r"),
        ("dx <- p$r * x", {}, "write r for an entry"),
        ('dx <- parms["r"] * x', {}, "write r for an entry"),
        ("dx = p['K'] * x", {"p": 1, "K": 1}, "write K for the entry"),
        ("dx = p[:r] * x", {}, "write r for an entry"),
        ("dx <- r.1 * x", {"r": 1}, "write N1 for N.1"),
        ("dx <- A %*% x", {}, "no matrices"),
        ("dx = x.^2", {}, "without the dot"),
        ("dy(1) = -y(1)", {}, "Write each index as part of its name"),
        ("du[1] = u[1]*u[2]", {}, "read as u2.*If it is a density"),
        ("x' = r x\npar r=1,b=0.25", {}, "line 2.*XPPAUT.*keywords"),
        ("x' = x\nINIT x=1", {}, "XPPAUT"),
        ("x' = x\n@ total=100", {}, "XPPAUT"),
        ("x' = x\ndone", {}, "XPPAUT"),
        ("x' = x" + "," * 9000, {}, "found ','"),
        ("x' = r" + "(" * 4900 + "1" + ")" * 4900, {"r": 1}, "looks like an index"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_what_is_no_product_is_named(text, values, message):
    with pytest.raises(InputError, match=message):
        from_equations(text, **values)


@pytest.mark.parametrize(
    ("right", "value"),
    [
        ("x(1 - x)", -6),
        ("r(1 - x)", -10),
        ("x(-r)", -15),
        ("x(r)", 15),
        ("x(-1)", -3),
        ("x(1/2)", 1.5),
        ("r(x/2)", 7.5),
        ("r(n - 1)", 30),
        ("r(n + 1)", 40),
        ("r(x/n)", 15 / 7),
        ("r(1 - 1/2)", 2.5),
        ("2(x/r)", 1.2),
        ("x(1 - i)", -30),
        ("x[r - x]", 6),
        ("x{r - n}", -6),
        ("r*(2) + r*[i]", 65),
        ("room(r - x)", -4),
        ("2(3)(x)", 18),
    ],
)
def test_products_stay_products(right, value):
    text = f"x' = {right}; room = 1 - x; y' = room r n i"
    assert from_equations(text, r=5, n=7, i=11).rhs([3, 1])[0] == pytest.approx(value)


@pytest.mark.parametrize("entry", ["p[0]", "p(1)", "p[-1]", "p[1,2]", "p(x, 2)", "p(end)", "q(x)"])
def test_no_senseless_product_is_advised(entry):
    with pytest.raises(InputError, match="looks like") as caught:
        from_equations(f"dx <- {entry}*x", p=2)
    assert "product" not in str(caught.value)


@pytest.mark.parametrize(("entry", "value"), [("p(x)", 10), ("p(2+1)", 6), ("p[1 - x]", -8)])
def test_an_advised_product_can_be_pasted(entry, value):
    with pytest.raises(InputError) as caught:
        from_equations(f"dx <- {entry}", p=2)
    product = re.search("for a product write (.*)", str(caught.value))[1]
    assert from_equations(f"dx <- {product}", p=2).rhs([5]) == pytest.approx([value])


def test_numbered_derivatives_of_python():
    model = from_equations("dydt[1] = -y[1]; dydt[0] = y[0]*(alpha[0] - y[1])", alpha0=5)
    assert model.rhs([2, 3]) == pytest.approx([4, -3])


def test_a_variant_does_not_guess_where_counting_starts(examples):
    with pytest.raises(InputError, match="looks like an index"):
        examples["robber"].variant("x3' -= r[1] x[2]")


def test_a_variant_needs_a_model_and_not_its_class():
    with pytest.raises(InputError, match="called on a class"):
        Competition.variant("y' -= h y", h=1)


@pytest.mark.parametrize(
    ("text", "root", "slopes"),
    [
        ("1 - sqrt((A-B)^2)", 2, [-1, 1]),
        ("1 - A sqrt((A-B)^2)", (1 + 5**0.5) / 2, [-4, 2.5]),
        ("A(1 - sqrt((A-B)^2))", 2, [-3, 2.5]),
    ],
)
def test_the_root_of_a_square_beside_an_inflow(text, root, slopes):
    model = from_equations(f"A' = {text}; B' = 1 - B")
    assert mutlib.simulate(model, [1, 2], 50).x[-1] == pytest.approx([root, 1])
    assert model.jacobian([2.5, 1])[0] == pytest.approx(slopes)


LINES = ["x' = {}", "dx <- {}", "dxdt = {}", "x'[t] == {}", "diff(x, t) == {}", "D(x) ~ {}"]
PLACES = ["{}", "x*(1 - {})", "x/{}", "{}^2*x", "x^{}", "exp(-{})", "2 {} - x", "x(1 - x)*{}"]
BRACKETS = ["[{}]", "({})", "{{{}}}", "[[{}]]", " [{}]", "( {} )"]
INSIDES = ["0", "2", "12", "i", "j+1", "2*i - 1", "end", "1, 2", "i,j", "x", "x[t]", "x(t)", "t-1"]


@pytest.mark.parametrize("seed", range(3))
def test_no_value_makes_an_index_or_a_call_a_product(seed):
    rng = random.Random(seed)
    for _ in range(300):
        entry = rng.choice(["r", "g", "α"]) + rng.choice(BRACKETS).format(rng.choice(INSIDES))
        text = rng.choice(LINES).format(rng.choice(PLACES).format(entry))
        text += "; g = 1/(1 + x)" * entry.startswith("g")
        # This reader gives a value to every name that might want one, or to some of them.
        names = sorted(set(re.findall(r"r|α|end|\b[ijt]\b", entry)))
        for given in names, rng.sample(names, len(names) // 2):
            with pytest.raises(InputError, match=r"looks like|depends on time|t has no value"):
                from_equations(text, **dict.fromkeys(given, 2))
