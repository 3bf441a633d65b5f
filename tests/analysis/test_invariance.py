"""Equilibria, bifurcations and fates do not depend on how a model is written down.

Each random model is written again in another unit of time, in other units of density, in another
order, and with species that cannot survive. A named error, an undecided fate or a list that says
that it may be incomplete is allowed now and then. A different answer never is.

For the long form: ``pytest -s tests/analysis/test_invariance.py --rewritten-models 200``.
"""

import re
import warnings
from collections import Counter
from dataclasses import dataclass, replace

import numpy as np
import pytest

import mutlib
from mutlib.errors import is_named

#: The share of all answers that may be an error, a warning or undecided.
MOST_EXCUSED = 0.15
SAME = {"rel": 1e-5, "abs": 0}
SAME_FATE = {"rel": 1e-3, "abs": 0}

# The derivatives of x, y and z. The parameter p runs over INTERVAL; a, b and c are drawn.
FAMILIES = {
    "predation": ["x(1 - x/(2p)) - x y/(a + x)", "y(2x/(a + x) - b)"],
    "competition": ["x(1 - x - p y)", "y(a - b y - c x)"],
    "obligate mutualists": ["x(-a/2 + 2p y/(1 + y) - x/2)", "y(-b/2 + 3x/(c + x) - y/2)"],
    "harvest": ["a x(1 - x/b) - p x/(4x + c/4)"],
    "Allee effect": ["x((x - a/4)(2 - x) - y)", "b y(x - p/2)"],
    "chemostat": ["p(2a - x) - 3x y/(b + x)", "y(3x/(b + x) - p)"],
    "stages": ["p y - (a + 1/2) x", "a x - b y/2 - c y^2"],
    "immigration": ["x(1 - x/(2p)) - x y/(a + x)", "c/10^9 + y(2x/(a + x) - b)"],
    "food chain": ["x(p - x - a y)", "y(b x - 1/2 - z)", "z(c y - 1/4)"],
    "rivals for prey": ["x(p - x - y - z)", "y(a x - 1/2 - y/2)", "z(b x - c - z/3)"],
    "saturating help": ["x(-1 + 2p(1 - exp(-y)) - a x/2)", "y(-1 + 3c(1 - exp(-x)) - b y/2)"],
}
INTERVAL = (0.31, 2.9)
#: Rates per head of species that cannot survive. Not all of them show that by their signs.
DOOMED = ["-1 - x", "x/(1 + x) - 1.5", "-0.3 - {own}", "0.5 {own}/(1 + {own}) - 0.8"]


@dataclass(frozen=True)
class Writing:
    """A model, and one way to write it down."""

    derivatives: dict
    values: dict
    pace: float = 1
    units: tuple = (1, 1, 1)
    order: tuple = ()
    doomed: tuple = ()

    @property
    def species(self):
        return list(self.derivatives)

    def model(self):
        def in_units(text):
            return re.sub(r"(?<![a-z])([xyz])(?![a-z])", r" (\1/U\1) ", text)

        lines = [f"{s}' = pace U{s} ({in_units(self.derivatives[s])})" for s in self.species]
        for k, rate in enumerate(self.doomed):
            lines.append(f"w{k}' = pace w{k} ({in_units(rate.format(own=f'w{k}'))})")
        text = "; ".join(lines[k] for k in self.order or range(len(lines)))
        units = {f"U{s}": unit for s, unit in zip(self.species, self.units, strict=False)}
        used = {name: value for name, value in self.values.items() if _uses(text, name)}
        return mutlib.from_equations(text, pace=self.pace, **units, **used)

    def written(self, model, x):
        """Return a state of the plain model as one of this model, with all doomed species in it."""
        named = {
            s: density * unit for s, density, unit in zip(self.species, x, self.units, strict=False)
        }
        return [named.get(name, 0.7) for name in model.species]

    def plain(self, model, x):
        """Return a state of this model as one of the plain model."""
        named = dict(zip(model.species, x.tolist(), strict=True))
        kept = [named.pop(s) / unit for s, unit in zip(self.species, self.units, strict=False)]
        assert not any(named.values()), "a doomed species survives"
        return kept


def _uses(text, name):
    return re.search(rf"(?<![A-Za-z]){name}(?![A-Za-z])", text) is not None


def draw(seed):
    rng = np.random.default_rng(seed)
    family = list(FAMILIES)[seed % len(FAMILIES)]
    values = dict(zip("abc", rng.uniform(0.5, 1.5, 3).round(3).tolist(), strict=True))
    values["p"] = round(rng.uniform(*INTERVAL), 3)
    plain = Writing(dict(zip("xyz", FAMILIES[family], strict=False)), values)
    n = len(plain.species)
    doomed = tuple(rng.choice(DOOMED, rng.choice([1, 2, 3, 9 - n])).tolist())
    rewritten = {
        "time": replace(plain, pace=float(f"{10 ** rng.uniform(-14, 8):.2g}")),
        "densities": replace(plain, units=tuple((10.0 ** rng.integers(-12, 13, 3)).tolist())),
        "order": replace(plain, order=tuple(np.roll(range(n), 1).tolist())),
        "doomed": replace(plain, doomed=doomed, order=tuple(rng.permutation(n + len(doomed)))),
    }
    return family, plain, rewritten, 10 ** rng.uniform(-1.5, 0.7, (3, n))


def equilibria(writing, model, _):
    found = mutlib.equilibria(model)
    # A doomed species adds a stable direction, so only the others are counted.
    signs = [np.sign(point.eigenvalues.real).tolist() for point in found]
    directions = [f"{own.count(1)} unstable, {own.count(0)} neutral" for own in signs]
    rows = [(d, writing.plain(model, e.x)) for d, e in zip(directions, found, strict=True)]
    return [(kind, pytest.approx(x, **SAME), x) for kind, x in rows], found.caveats


def bifurcations(writing, model, _):
    found = mutlib.bifurcations(model, "p", INTERVAL, seeds=5, progress=False)
    rows = [(point.kind, [point.value, *writing.plain(model, point.x)]) for point in found]
    return [(kind, pytest.approx(x, **SAME), x) for kind, x in rows], found.caveats


def fates(writing, model, starts):
    rows = []
    for k, fate in enumerate(mutlib.fates(model, [writing.written(model, x) for x in starts])):
        if fate.kind == "undecided":
            raise mutlib.ConvergenceError("undecided")
        x = writing.plain(model, fate.x)
        x = x if fate.kind == "equilibrium" else [float(density > 0) for density in x]
        rows.append(((k, fate.kind), pytest.approx(x, **SAME_FATE), x))
    return rows, ()


def answer(question, writing, starts):
    """Return the rows, or None after a named error, and whether they came with a warning."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", mutlib.IncompleteWarning)
            rows, caveats = question(writing, writing.model(), starts)
    except Exception as error:
        if not is_named(error) or isinstance(error, mutlib.InputError):
            raise
        return None, True
    # A routine caveat raises no warning, and so excuses nothing.
    return rows, any(not caveat.routine for caveat in caveats)


def missing(rows, others):
    return [
        (kind, x)
        for kind, near, x in rows
        if not any(kind == other and there == near for other, _, there in others)
    ]


@pytest.mark.slow
def test_no_way_of_writing_a_model_changes_an_answer(request):
    count, tally, wrong = request.config.getoption("rewritten_models"), Counter(), []
    excused_models = set()
    for seed in range(count):
        family, plain, rewritten, starts = draw(seed)
        for question in equilibria, bifurcations, fates:
            expected, is_short = answer(question, plain, starts)
            for change, writing in rewritten.items():
                rows, is_excused = answer(question, writing, starts)
                if rows is None or expected is None:
                    outcome = "error or undecided"
                else:
                    lacking, extra = missing(expected, rows), missing(rows, expected)
                    outcome = "warning" if is_excused or is_short else "same"
                    is_repeated = not lacking and not extra and len(rows) != len(expected)
                    if (lacking and not is_excused) or (extra and not is_short) or is_repeated:
                        wrong.append((seed, family, question.__name__, change, lacking, extra))
                tally[outcome] += 1
                if outcome != "same":
                    print(seed, family, question.__name__, change, outcome)
                excused_models |= {seed} if outcome != "same" else set()
    print(f"\n{dict(tally)}; {len(excused_models)} of {count} models had an error or a warning")
    assert not wrong, "\n".join(map(str, wrong))
    assert tally["same"] >= (1 - MOST_EXCUSED) * tally.total()
