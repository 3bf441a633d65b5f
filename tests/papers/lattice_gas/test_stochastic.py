import subprocess
import sys

import numpy as np
import pytest
from scipy.linalg import expm
from scipy.stats import chisquare

import mutlib
from mutlib import InputError, simulate_lattice
from mutlib.papers.competition import Competition
from mutlib.papers.lattice_gas import LatticeGas

# No two parameters are equal, so that a swap between the species would show.
GAS = LatticeGas(m1=0.5, m2=0.9, e1=9, e2=4, c1=6, c2=0.5, d1=2, d2=0.3, r1=0.7, r2=1.6)


def master_equation(model, sites, start, t):
    """The probability of each state at time t, from the exponential of the generator."""
    states = [(a, b) for a in range(sites + 1) for b in range(sites + 1 - a)]
    generator = np.zeros((len(states), len(states)))
    for row, (a, b) in enumerate(states):
        x1, x2 = a / sites, b / sites
        moves = {
            (a - 1, b): a * (model.m1 + model.d1 * (a - 1) / sites),
            (a, b - 1): b * (model.m2 + model.d2 * (b - 1) / sites),
            (a + 1, b): a * (model.r1 + model.e1 * x2 / (1 + model.c1 * x2)) * (1 - x1 - x2),
            (a, b + 1): b * (model.r2 + model.e2 * x1 / (1 + model.c2 * x1)) * (1 - x1 - x2),
        }
        for state in moves.keys() & set(states):
            generator[row, states.index(state)] = moves[state]
    generator -= np.diag(generator.sum(axis=1))
    return dict(zip(states, expm(t * generator)[states.index(start)], strict=True))


def test_a_seed_fixes_the_histories_and_more_runs_only_add_to_them():
    def counts(seed, runs):
        return simulate_lattice(GAS, (0.2, 0.3), 5, sites=100, seed=seed, runs=runs).counts

    assert np.array_equal(counts(1, 2), counts(1, 3)[:2])
    assert not np.array_equal(counts(1, 1), counts(2, 1))
    assert not np.array_equal(*counts(1, 2))


@pytest.mark.slow
def test_a_tiny_lattice_obeys_the_master_equation_at_every_recorded_time():
    result = simulate_lattice(GAS, (0.5, 0.25), 1.5, sites=4, seed=0, runs=2000, samples=3)
    for k in 1, 2:
        exact = master_equation(GAS, 4, (2, 1), result.t[k])
        seen = [(result.counts[:, k] == state).all(axis=1).sum() for state in exact]
        assert chisquare(seen, 2000 * np.array(list(exact.values()))).pvalue > 0.001


def test_without_births_each_individual_dies_at_its_own_rate():
    model = GAS.replace(r1=0, r2=0, e1=0, e2=0, d1=0, d2=0)
    result = simulate_lattice(model, (0.5, 0.5), 2, sites=200_000, seed=0, samples=5)
    alive = np.exp(-np.outer(result.t, [model.m1, model.m2]))
    deviation = np.sqrt(100_000 * alive * (1 - alive))
    assert (np.abs(result.counts[0] - 100_000 * alive) <= 4 * deviation).all()


def test_the_distance_from_the_mean_field_falls_as_the_root_of_the_sites():
    def distance(sites):
        result = simulate_lattice(GAS, (0.1, 0.2), 10, sites=sites, seed=0, runs=10)
        mean_field = mutlib.simulate(GAS, (0.1, 0.2), 10, result.t)
        return np.sqrt(np.mean((result.x - mean_field.x) ** 2))

    assert 7 < distance(400) / distance(40_000) < 14


def test_a_crowded_lattice_never_overflows_and_an_absent_species_stays_absent():
    result = simulate_lattice(GAS.replace(r1=1e100), (0.26, 0), 5, sites=10, seed=0, runs=3)
    assert result.counts.shape == (3, 201, 2)
    assert result.counts[:, 0].tolist() == [[3, 0]] * 3
    assert result.counts.max() == 10
    assert result.alive.tolist() == [[True, False]] * 3


def test_an_empty_lattice_stays_empty():
    assert not simulate_lattice(GAS, (0, 0), 5, sites=1, seed=0).counts.any()


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"model": Competition(2, 2, 1)}, "LatticeGas"),
        ({"model": GAS.replace(e1=1e200)}, "e1 must be at most"),
        ({"x0": (0.7, 0.4)}, "does not fit"),
        ({"x0": (0.5, 0.5), "sites": 3}, "rounds to 2 and 2"),
        ({"x0": (0.2, 0.001)}, r"x0\[1\].*no individual"),
        ({"x0": (-0.1, 0.2)}, "x0"),
        ({"x0": ("A * B", 0.2)}, "x0"),
        ({"t_end": 0}, "t_end"),
        ({"t_end": 1e12}, "max_events"),
        ({"sites": 0}, "sites"),
        ({"sites": 10.5}, "sites"),
        ({"sites": 10**400}, "sites"),
        ({"seed": None}, "seed"),
        ({"seed": -1}, "seed"),
        ({"runs": 0}, "runs"),
        ({"runs": 10**6, "samples": 2}, "max_events"),
        ({"samples": 1}, "samples"),
        ({"samples": 10**8}, "samples"),
        ({"max_events": float("nan")}, "max_events"),
    ],
)
def test_bad_input_is_refused_by_name(change, cause):
    arguments = {"model": GAS, "x0": (0.2, 0.2), "t_end": 1, "sites": 100, "seed": 0}
    with pytest.raises(InputError, match=cause):
        simulate_lattice(**arguments | change)


FIRST_CALL = """
import signal
from concurrent.futures import ThreadPoolExecutor
import mutlib

signal.signal(signal.SIGINT, signal.default_int_handler)
install = signal.signal
def run():
    from mutlib.papers.lattice_gas import LatticeGas
    gas = LatticeGas(1.2, 1.2, 10, 10, 0, 0, 0.8, 0.8)
    return mutlib.simulate_lattice(gas, (0.2, 0.3), 1, sites=10, seed=0)
{call}
assert signal.signal is install
try:
    signal.raise_signal(signal.SIGINT)
except KeyboardInterrupt:
    print("interrupted")
"""


@pytest.mark.slow
@pytest.mark.parametrize("call", ["run()", "ThreadPoolExecutor().submit(run).result()"])
def test_the_first_call_works_on_any_thread_and_leaves_ctrl_c_alone(call):
    command = [sys.executable, "-c", FIRST_CALL.format(call=call)]
    result = subprocess.run(command, capture_output=True, text=True)
    assert result.stdout.strip() == "interrupted", result.stderr
