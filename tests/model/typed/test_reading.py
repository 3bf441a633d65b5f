import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mutlib
from mutlib import InputError, from_equations


@pytest.mark.parametrize(
    "line",
    [
        "x' = x*(2 - 3*x - 0.5*y)",
        "dx/dt = 2x - 3x^2 - 0.5 x y",
        "d x / d t = x(2 - 3x - y/2)  # a comment; with x' = 1",
        "ẋ = 2·x − 3·x² − ½·x·y".replace("½", "0.5"),
        "x\u0307 = x[2 – 3x – .5y],",
        "x′(t) = x(t)(2 - 3x(t) - 5e-1 y(t))",
        "\ufeffx’ = -x**2*3 + (4 - y)x/2",
        "x' = 2x -\n     3x^2\n     - 0.5x*y",
        "dx/dτ = x(2 - 3x - y/2).",
        "d/dt x = 3(x + 1) - x - 3(x^2 + 1) - x y/2",
        "x' = 3 - 3(x - 1)^2 - 4x - x y/2",
        "x' = x(ln(exp(2 - 3x)) - sqrt(y^2/4) + log10(1))",
    ],
)
def test_ways_to_write_one_equation(line):
    model = from_equations(f"\r\n{line}\r\n\r\ny' = -y; # the other")
    assert model.species == ("x", "y")
    assert model.rhs([0.3, 0.7]) == pytest.approx([0.3 * (2 - 0.9 - 0.35), -0.7])
    assert model.rates([0, 0]) == pytest.approx([2, -1])


@pytest.mark.parametrize(
    "name",
    ["E", "I", "N", "S", "e", "pi", "gamma", "lambda", "self", "text", "exp", "x0", "p1", "α", "t"],
)
def test_any_name_is_ordinary(name):
    as_parameter = from_equations(f"u' = {name}(2 - u)u", **{name: 3})
    assert as_parameter.replace(**{name: 5}).rhs([1]) == pytest.approx([5])
    assert eval(repr(as_parameter), {"mutlib": mutlib}) == as_parameter
    as_species = from_equations(f"{name}' = {name}(2 - {name})")
    assert [e.x[0] for e in mutlib.equilibria(as_species)] == [0, 2]


def test_greek_letters_may_be_spelled_out():
    model = from_equations(text="x₁' = x₁(λ - α_{1} x₁ - µ)", lambda_=3, alpha_1=2, mu=1)
    assert (model.species, model.parameters) == (("x1",), {"λ": 3, "α_1": 2, "μ": 1})
    assert model.replace(mu=2).rates([0]) == pytest.approx([1])


@pytest.mark.parametrize(
    ("text", "values", "message"),
    [
        ("x' = x\ny' = y(r - y)", {}, r"line 2, column 8: r has no value; pass r="),
        ("x' = x", {"K": 1}, "K is given a value, but is unused"),
        ("x' = x - xy\ny' = y", {}, r"xy is ambiguous.*x\*y"),
        ("x' = x(1 - x", {}, r"column 13: expected \) to close the \( of column 7"),
        ("x' = x(1 - 1/2x)", {}, "ambiguous"),
        ("x' = x(2e-1)", {"e": 1}, "ambiguous"),
        ("x' = 0,5x", {}, "decimals with a point"),
        ("x' = x e^(-x)", {}, r"write exp\("),
        ("x' = x sin(t)", {}, "time"),
        ("x' = x abs(x)", {}, "not smooth"),
        ("x' = x*0^(1 - x)", {}, "not smooth"),
        ("x' = x*2^((1e200 + x)/1e-200)", {}, "not a finite"),
        ("x' = x/0", {}, "divides by zero"),
        ("x' = x log(-1)", {}, "not a finite, real number"),
        ("x' = x\nx' = -x", {}, "already has an equation, on line 1"),
        ("x'' = -x", {}, "first derivative"),
        ("x' = x", {"x": 1}, "is a species"),
        ("x' = r x", {"r": "1"}, "r must be"),
        (r"\dot{x} = x", {}, "not LaTeX"),
        ("# nothing", {}, "no equation"),
        ("x' = __import__('os').getpid()", {}, "no meaning"),
        ("x' = x" + " + x" * 5000, {}, "the limit is 10,000"),
        ("x' = " + "(" * 2000 + "x" + ")" * 2000, {}, "nested more than"),
        ("x' = x 9^9^9^9".replace("x 9", "x*9"), {}, "at most 64"),
        ("x' = ((x + 1)^60)^60 x", {}, "degree"),
        ("x' = x^n", {"n": 1e9}, "at most 64"),
        ("x' = x*1e99999999", {}, "too long, large or small"),
        ("x' = x(1 - x)  (2.1)", {}, "number of an equation"),
        ("x' = x(1 - x^1/2)", {}, "needs brackets"),
        ("x' = x e^-a x", {"a": 1, "e": 2.7}, "end of this power is ambiguous"),
        ("x' = x f(x)", {"f": 1}, "looks like a function"),
        ("x' = x(2e1 - e1)", {"e1": 1}, "2e1 is ambiguous"),
        ("x' = x(1 - x²^3)", {}, "needs brackets"),
        ("x' = x(1 - xᵃ)", {"a": 1}, "write a power with"),
        ("x' = x(1 - √x)", {}, "write sqrt"),
        ("x' = x(1 - x2)", {}, r"x\^2"),
        ("x' = x(k - x)", {"K": 1}, "Did you mean K"),
        ("x' = x(1 - x/K)", {"K": 0}, "division by zero"),
        ("x' = x sqrt(K)", {"K": -1}, "negative number"),
        ("x' = x\nx(0) = 1", {}, "start to simulate"),
        ("x' = x" + "+x" * 1500, {}, "1,500 names and numbers"),
        ("x' = x" + "+x^2" * 201, {}, "200 powers"),
        ("x' = x*(1.1e-249)^64", {}, "constants here grow too long"),
        ("x' = x exp(exp(exp(100)))", {}, "not a finite"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_mistakes_are_named(text, values, message):
    with pytest.raises(InputError, match=message):
        from_equations(text, **values)


@pytest.mark.parametrize(
    "term",
    ["0.37^exp(1e200 a)", "0.37^(x + exp(1e3 a))", "tanh(exp(1e200 a))", "0.37^(1e9 a)"],
)
def test_values_that_overflow_inside_a_function_are_refused(term):
    text = f"x' = x({term} - x)"
    with pytest.raises(InputError, match=r"with a = 1 a number .* rescale"):
        from_equations(text, a=1)
    with pytest.raises(InputError, match=r"with a = 1 a number .* rescale"):
        from_equations(text, a=0).replace(a=1)


def test_numbers_too_long_for_numpy_or_for_an_exact_power():
    assert from_equations("x' = 1e30 - x").rhs([1]) == pytest.approx([1e30])
    model = from_equations("x' = tan(x) tanh((a/2)^(1000 - x))", a=2)
    assert model.rhs([1]) == pytest.approx([np.tan(1) * np.tanh(1)])


def test_a_typed_model_equals_the_built_in_one(examples):
    built_in = examples["robber"]
    typed = from_equations(
        """
        x1' = r1 x1 - d1 x1^2 + a12 x1 x2/(1 + α x1 + β x2) - a13 x1 x3/(c + x1)
        x2' = -r2 x2 + a21 x1 x2/(1 + α x1 + β x2)
        x3' = x3(-r3 + a31 x1/(c + x1))
        """,
        **built_in.parameters,
    )
    typed = pickle.loads(pickle.dumps(typed))
    ours, theirs = (np.array([e.x for e in mutlib.equilibria(m)]) for m in (typed, built_in))
    assert ours == pytest.approx(theirs)
    hopf = mutlib.bifurcations(typed, "a31", (0.6, 0.66))[0]
    assert (hopf.kind, hopf.value) == ("hopf", pytest.approx(0.64835391, abs=1e-7))
    cycle = mutlib.limit_cycle(typed.replace(a31=0.65), (10, 10, 10))
    assert cycle.period == pytest.approx(18.776359, abs=1e-5)


PIECES = [
    *"xya2-+*/^()() ",
    "0",
    "0.5",
    "1e200",
    "64",
    "exp(",
    "log(",
    "sqrt(",
    "²",
    "'",
    "=",
    "\n",
]
FORMULAS = st.recursive(
    st.sampled_from(["x", "y", "a", "0", "1", "2", "0.37", "64", "1e200", "1e-200"]),
    lambda inner: (
        st.builds("({}{}{})".format, inner, st.sampled_from("+-*/^"), inner)
        | st.builds("{}({})".format, st.sampled_from(["exp", "log", "sqrt", "tan", "-"]), inner)
    ),
    max_leaves=8,
)


@pytest.mark.slow
@settings(max_examples=400)
@given(st.one_of(FORMULAS, st.lists(st.sampled_from(PIECES)).map("".join), st.text(max_size=20)))
def test_any_text_gives_a_working_model_or_an_input_error(text):
    try:
        model = from_equations(f"y' = a y\nx' = x*({text})", a=0.5)
    except InputError:
        return
    with np.errstate(all="ignore"):
        assert model.rates([0.5, 2]).dtype == float
    assert len(model.equations().growth) == model.n
