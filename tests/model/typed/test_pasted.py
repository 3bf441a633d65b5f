"""Equations as other programs have them, and lines that name a part of a formula."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mutlib
from mutlib import InputError, from_equations


@pytest.mark.parametrize(
    "text",
    [
        "dN = N*(1 - N)",
        "dN <- N*(1 - N)",
        "dNdt <- N*(1 - N)",
        "dN.dt <- N * (1 - N)",
        "dN_dt = N*(1 - N)",
        "Ndot = N*(1 - N)",
        "N'[t] == N[t] (1 - N[t])",
        "{N'[t] == N[t] Log[E^(1 - N[t])]}",
        "D[N[t], t] == N[t] (1 - Sqrt[N[t]^2])",
        "diff(N, t) == N*(1 - N)",
        "D(N) ~ N*(1 - N)",
        "room = 1 - N; N' = N room",
        "dN <- births - deaths\ndeaths <- N * births\nbirths <- N",
        "dN = 1; K = 1; N' = N(1 - dN N/K)",
    ],
)
def test_each_is_the_logistic_equation(text):
    model = from_equations(text)
    assert (model.species, model.fed_species) == (("N",), ())
    assert model.rhs([0.3]) == pytest.approx([0.21])
    assert eval(repr(model), {"mutlib": mutlib}) == model


@pytest.mark.parametrize(
    ("text", "species"),
    [
        ("dS <- -2*S*I\ndI <- 2*S*I - I\ndR <- -dS - dI", "S I R"),
        ("du[3] = u[2]; du[1] = -2u[1]*u[2]; du[2] = 2u[1]*u[2] - u[2]", "u1 u2 u3"),
        ("{S'[t] == -2 S[t] i[t],\n i'[t] == 2 S[t] i[t] - i[t], R'[t] == i[t]\n}", "S i R"),
        ("{\nS'[t] == -2 S[t] i[t],\n i'[t] == 2 S[t] i[t] - i[t],\n R'[t] == i[t]}", "S i R"),
    ],
)
def test_each_is_an_epidemic(text, species):
    model = from_equations(text)
    assert model.species == tuple(species.split())
    assert model.rhs([3, 5, 0]) == pytest.approx([-30, 25, 5])


def test_a_number_on_a_line_is_a_parameter_that_a_keyword_overrides():
    text = "α = -2\ndeath = d1 N\nd1 = 1e-1\ndN = α N - death"
    assert from_equations(text).parameters == {"α": -2, "d1": 0.1}
    assert from_equations(text, alpha=3).rhs([1]) == pytest.approx([2.9])


@pytest.mark.parametrize("power", ["2", "a", "(1/2)", "(-1)", "(a + 1)"])
def test_e_is_not_silently_the_exponential_where_it_may_be_an_effort(power):
    text = f"x'[t] == a x[t] - E^{power} x[t]"
    with pytest.warns(UserWarning, match=r"pass E=.*Exp\["):
        from_equations(text, a=3)
    assert from_equations(text, a=3, E=1).rates([5]) == pytest.approx([2])


@pytest.mark.parametrize("factor", ["E^(-x[t])", "E^(a x[t] - 8)", "E^(1 - a - h)", "E^(-2 a/3)"])
def test_e_is_the_exponential_of_a_density_or_of_a_decay(factor):
    model = from_equations(f"x'[t] == x[t] {factor}; y'[t] == a h; h = x[t] - 2", a=3)
    assert model.rhs([2, 1])[0] == pytest.approx(2 * np.exp(-2))


@pytest.mark.parametrize(
    "preamble",
    ["N <- y[1]; P <- y[2]", "N = y[0]\nP = y[1]", "N = y(1);", "N, P = y", "[N, P] = y"],
)
@pytest.mark.parametrize("left", ["d{}", "d{}dt", "{}'"])
def test_unpacking_lines_are_to_be_deleted(preamble, left):
    text = f"{left.format('N')} = N*(1 - P)\n{left.format('P')} = P*(N - 1)"
    with pytest.raises(InputError, match=r"line 1.*Delete the unpacking lines"):
        from_equations(f"{preamble}\n{text}")
    assert from_equations(text).species == ("N", "P")


@pytest.mark.parametrize("others", ["", "\ndP <- P*(N - 1)"])
@pytest.mark.parametrize(
    ("start", "values", "cause"), [("N <- 10\n", {}, "line 1"), ("", {"N": 2}, "the keyword N=...")]
)
def test_a_start_that_hides_a_species_is_named(start, values, cause, others):
    with pytest.raises(InputError, match=f"{cause} gives N a value.*start to simulate"):
        from_equations(f"{start}dN <- N*(1 - N){others}", **values)


def chain(link, length):
    return (
        "N' = h0; "
        + "; ".join(f"h{k} = {link.format(f'h{k + 1}')}" for k in range(length))
        + f"; h{length} = N"
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a = a + 1; N' = a N", "a refers to itself"),
        ("a = b N; b = 1/a; N' = a", "refers to itself"),
        (chain("{0} + {0}", 200), "1,500 names"),
        (chain("{0}", 500), "nested more than"),
        (chain("{0}^8", 5), "degree"),
        ("N' = " + "sin(" * 10 + "N" + ")" * 10, "too intricate"),
        ("f = sin(t); N' = f N", "depends on time"),
        ("dN <- N*sin(time)", "depends on time"),
        ("N'[t] == N[t - 1]", "depends on time"),
        ("dN = N; death = N^2", "death is never used"),
        ("dx <- 1 - x; dt <- 0.1", "dt is never used"),
        ("x' = 1 - x(0)", "looks like a start"),
        ("N = 1 - N", "no equation for a species"),
        ("N = 10; N' = -N", "already has an equation"),
        ("f(N) = 1 - N; N' = N f(N)", "takes no arguments"),
        ("f = 1 - N; N' = N f(N)", "looks like a function"),
        ("dN <- -N\nlist(c(dN))", "without the function around"),
        ("{N'[t] == -N[t], N[0] == 1}", "start to simulate"),
    ],
    ids=lambda value: value[:30],
)
def test_mistakes_are_named(text, message):
    with pytest.raises(InputError, match=message):
        from_equations(text)


LEFT = ["x'", "dx", "dy", "dydt", "y'[t]", "D(x)", "h", "k", "dh", "du[1]", "{x'", "[", "x[0]"]
RIGHT = [
    *"xyhk12+-*/^(),[]{} ",
    "dx",
    "[t]",
    "u[1]",
    "Exp[",
    "E^",
    "(1 - exp(-x))",
    "sqrt(",
    "log(",
]
FORMULAS = st.recursive(
    st.sampled_from(["x", "y", "h", "1", "0.5", "0"]),
    lambda inner: (
        st.builds("({}{}{})".format, inner, st.sampled_from("+-*/^"), inner)
        | st.builds(
            "{}({})".format, st.sampled_from(["exp", "log", "sqrt", "tanh", "cos", "-"]), inner
        )
    ),
    max_leaves=7,
)
LINES = st.builds(
    "{} {} {}".format,
    st.sampled_from(LEFT),
    st.sampled_from(["=", "<-", "==", "~", ""]),
    FORMULAS | st.lists(st.sampled_from(RIGHT), max_size=8).map("".join),
)


@settings(max_examples=300)
@given(st.lists(LINES, max_size=4), st.sampled_from(["\n", ";", ", "]))
def test_any_lines_give_a_model_or_an_input_error(lines, joint):
    try:
        model = from_equations(joint.join(lines))
    except InputError:
        return
    assert model.rhs(np.full(model.n, 0.7)).shape == (model.n,)


@settings(max_examples=200)
@given(FORMULAS)
def test_splitting_a_derivative_keeps_its_value(formula):
    values = {"x": np.float64(0.7), "y": np.float64(1.9), "h": np.float64(1.33)}
    functions = {name: getattr(np, name) for name in ("exp", "log", "sqrt", "tanh", "cos")}
    try:
        model = from_equations(f"x' = {formula}; h = x y; y' = h")
        with np.errstate(all="raise"):
            expected = eval(formula.replace("^", "**"), values | functions)
    except (InputError, ArithmeticError):
        return
    assert model.rhs([0.7, 1.9])[0] == pytest.approx(expected, rel=1e-9, abs=1e-12)
