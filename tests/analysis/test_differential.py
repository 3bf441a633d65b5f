"""Our three integrators against SciPy's DOP853, on seeded hard models.

An answer is wrong if a density is off by a thousandth of itself. None may be wrong, and at most one
in twenty may be a named error. `pytest -s --hard-models 500` on this file is the long form.
"""

import json
import subprocess
from collections import Counter
from pathlib import Path

import numpy as np
import pytest
from deno import find_deno_bin
from scipy.integrate import ode
from scipy.special import expit, exprel

import mutlib
from mutlib.widgets.translation import inflow_code, javascript

SCRIPTS = Path(mutlib.__file__).parent / "widgets" / "js"
BROWSER = f"""
import {{ compileModel }} from "{(SCRIPTS / "scene.js").as_uri()}";
import {{ integrate }} from "{(SCRIPTS / "integrate.js").as_uri()}";
const ends = (await new Response(Deno.stdin.readable).json()).map((job) => {{
  const orbit = integrate(compileModel(job)(job.values), job.start, job.duration);
  return orbit.status === "finished" ? orbit.logs.map((column) => column.at(-1)) : null;
}});
console.log(JSON.stringify(ends));
"""

# Each family gives its typed rates, their values, and the same rates written apart, by logarithms.


def ring(rng):
    n, a, b = rng.choice([3, 3, 5]), rng.uniform(0.3, 0.9), rng.uniform(1.8, 2.5)
    rates = [f"1 - {{{i}}} - a {{{(i + 1) % n}}} - b {{{(i - 1) % n}}}" for i in range(n)]

    def growth(u):
        x = np.exp(u)
        return 1 - x - a * np.roll(x, -1) - b * np.roll(x, 1)

    return rates, {"a": a, "b": b}, growth


def enriched(rng):
    K, d = rng.uniform(20, 150), rng.uniform(0.2, 0.6)

    def growth(u):
        N, P = np.exp(u)
        return [0.8 * (1 - N / K) - 2.5 * P / (N + 1), 1.25 * N / (N + 1) - d]

    return ["0.8(1 - {0}/K) - 2.5{1}/({0} + 1)", "1.25{0}/({0} + 1) - d"], {"K": K, "d": d}, growth


def food_chain(rng):
    K, b = rng.uniform(1, 6), rng.uniform(2, 5)
    rates = [
        "1 - {0}/K - 5{1}/(1 + b {0})",
        "5{0}/(1 + b {0}) - 0.1{2}/(1 + 2{1}) - 0.4",
        "0.1{1}/(1 + 2{1}) - 0.01",
    ]

    def growth(u):
        x, y, z = np.exp(u)
        grazing, hunting = 5 / (1 + b * x), 0.1 / (1 + 2 * y)
        return [1 - x / K - grazing * y, grazing * x - hunting * z - 0.4, hunting * y - 0.01]

    return rates, {"K": K, "b": b}, growth


def ratio_dependent(rng):
    a, d = rng.uniform(1, 3), rng.uniform(0.2, 0.9)

    def growth(u):
        share = expit(u[0] - u[1])
        return [1 - np.exp(u[0]) - a * (1 - share), share - d]

    return ["1 - {0} - a {1}/({0} + {1})", "{0}/({0} + {1}) - d"], {"a": a, "d": d}, growth


# These give whole derivatives, with terms that lack their species.


def seasons_of_disease(rng):
    """Births are so few that the disease all but vanishes between outbreaks."""
    b, m = rng.uniform(0.5, 3), 10 ** rng.uniform(-3.5, -2)
    changes = ["m(1 - {0}) - b {0} {2}", "b {0} {2} - (0.5 + m){1}", "0.5{1} - (0.25 + m){2}"]

    def growth(u):
        S, _, infectious = np.exp(u)
        ratio = np.exp(u[2] - u[1])
        return [m / S - m - b * infectious, b * S * ratio - 0.5 - m, 0.5 / ratio - 0.25 - m]

    return changes, {"b": b, "m": m}, growth


def grazed_chemostat(rng):
    """A fed nutrient, and a grazer of Ivlev's kind, whose term hides its factor."""
    supply, D = rng.uniform(3, 30), rng.uniform(0.03, 0.2)
    changes = [
        "D(s - {0}) - {0} {1}/(1 + {0})",
        "{0} {1}/(1 + {0}) - D {1} - {2}(1 - exp(-{1}))",
        "0.5{2}(1 - exp(-{1})) - D {2}",
    ]

    def growth(u):
        R, N, P = np.exp(u)
        uptake = 1 / (1 + R)
        return [
            D * (supply / R - 1) - N * uptake,
            R * uptake - D - P * exprel(-N),
            -np.expm1(-N) / 2 - D,
        ]

    return changes, {"s": supply, "D": D}, growth


PER_HEAD = [ring, enriched, food_chain, ratio_dependent, ring]
FAMILIES = [*PER_HEAD, seasons_of_disease, grazed_chemostat]


def reference(growth, u, duration):
    def run(start):
        # `ode` steps in compiled code, and takes half the time of `solve_ivp`.
        solver = ode(lambda _, u: growth(u)).set_initial_value(start)
        solver.set_integrator("dop853", rtol=1e-13, atol=1e-12, max_step=2, nsteps=10**7)
        end = solver.integrate(duration)
        assert solver.successful()
        return end

    end = run(u)
    return end, np.abs(run(u + 1e-7 * np.cos(np.arange(len(u)))) - end).max() / 1e-7


def draw(seed):
    """Return a model, a start, a time, and the logarithms at that time."""
    rng = np.random.default_rng(seed)
    family = FAMILIES[seed % len(FAMILIES)]
    rates, values, growth = family(rng)
    n = len(rates)
    units = 10.0 ** rng.integers(-9, 10, n) if seed % 2 else np.ones(n)
    scaled = [f"(x{i}/H{i})" for i in range(n)]
    factor = "x" if family in PER_HEAD else "H"
    text = "; ".join(f"x{i}' = {factor}{i}({rate.format(*scaled)})" for i, rate in enumerate(rates))
    model = mutlib.from_equations(text, **values, **{f"H{i}": h for i, h in enumerate(units)})
    u, duration = np.log(rng.uniform(0.1, 1, n)), 1500
    # Where errors grow too much, as in chaos, no answer could be called wrong.
    while (found := reference(growth, u, duration))[1] > 1e4:
        duration /= 2
    return model, np.exp(u) * units, duration, found[0] + np.log(units)


def by_simulate(cases):
    for model, start, duration, *_ in cases:
        try:
            yield mutlib.simulate(model, start, duration).log_x[-1]
        except (mutlib.BlowUpError, mutlib.ConvergenceError):
            yield None


def by_final_states(cases):
    for model, start, duration, *_ in cases:
        (end,) = mutlib.final_states(model, [start], duration)
        yield np.log(np.maximum(end, 1e-300)) if np.isfinite(end).all() else None


def by_browser(cases):
    jobs = [
        {
            "species": model.species,
            "code": javascript(model.equations(), (False,) * len(model.parameters)),
            **inflow_code(model.equations()),
            "parameters": list(model.parameters),
            "values": model.parameters,
            "start": start.tolist(),
            "duration": duration,
        }
        for model, start, duration, *_ in cases
    ]
    command = [find_deno_bin(), "eval", BROWSER]
    run = subprocess.run(
        command, input=json.dumps(jobs), capture_output=True, text=True, check=True
    )
    return json.loads(run.stdout)


@pytest.fixture(scope="module")
def cases(request):
    return [draw(seed) for seed in range(request.config.getoption("hard_models"))]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("integrator", "floor"),
    [(by_simulate, -np.inf), (by_final_states, -690), (by_browser, -np.inf)],
)
def test_no_answer_is_wrong(cases, integrator, floor):
    verdicts, worst = {}, 0
    for seed, end in enumerate(integrator(cases)):
        right = cases[seed][-1]
        if end is None:
            verdicts[seed] = "named error"
            continue
        error = np.abs(np.maximum(end, floor) - np.maximum(right, floor)).max()
        verdicts[seed] = "right" if error <= 1e-3 else "wrong"
        worst = max(worst, error)
    print(f"\n{integrator.__name__}: {Counter(verdicts.values())}; largest error {worst:.1e}")
    assert [seed for seed, verdict in verdicts.items() if verdict == "wrong"] == []
    # Each integrator gets the first 70 models right; the long form may meet a rare named error.
    assert Counter(verdicts.values())["right"] >= 0.95 * len(cases) > 0
