import os
import signal
import subprocess
import sys
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mutlib
from mutlib import InputError, basins, final_states, simulate
from mutlib.papers.competition import Competition


class Pair(mutlib.Model):
    r: list
    A: list
    species = ("x", "y")

    def growth(self, x):
        return [self.r[i] + self.A[i][0] * x[0] + self.A[i][1] * x[1] for i in range(2)]


def grid(high, side):
    return np.dstack(np.meshgrid(*[np.linspace(high / side, high, side)] * 2)).reshape(-1, 2)


@settings(max_examples=6)
@given(seed=st.integers(0, 10**6))
def test_agrees_with_simulate(example, seed):
    model, start = example
    rng = np.random.default_rng(seed)
    starts = start * 10 ** rng.uniform(-2, 0.5, (4, model.n)) * (rng.random((4, model.n)) > 0.15)
    name = rng.choice(list(model.parameters))
    values = model.parameters[name] * rng.uniform(0.7, 1.3, 4)
    found = final_states(model, starts, 30, 1e-10, {name: values})
    for x0, value, end in zip(starts, values, found, strict=True):
        expected = simulate(model.replace(**{name: value}), x0, 30).x[-1]
        assert end == pytest.approx(expected, rel=1e-6, abs=0)


def test_densities_that_nearly_vanish(examples):
    model = examples["robber"].replace(a31=12.4)
    (end,) = final_states(model, [(10, 10, 10)], 600)
    assert end == pytest.approx(simulate(model, (10, 10, 10), 600).x[-1], rel=1e-3, abs=0)


def test_a_density_returns_from_below_the_smallest_float():
    model = Pair([1, -1], [[0, -1], [1, 0]])
    orbit = simulate(model, (900, 1), 895)
    assert orbit.log_x.min() < -800
    assert orbit.x[-1, 0] > 1e-3
    assert final_states(model, [(900, 1)], 895)[0, 0] == pytest.approx(orbit.x[-1, 0], rel=1e-4)


def test_blow_ups_stalls_and_stiff_starts_keep_to_their_rows():
    class Trouble(mutlib.Model):
        k: float
        rate: float
        pole: float
        species = ("x",)

        def growth(self, x):
            return [self.rate * (1 + self.k * x[0]) - self.pole / (x[0] - 0.25)]

    values = {"k": [-1, 1, -1, -1], "rate": [1, 1, 1e9, 1], "pole": [0, 0, 0, 5]}
    ends = final_states(Trouble(1, 1, 1), [[0.5]] * 4, 50, parameters=values)[:, 0]
    assert ends == pytest.approx([1, np.inf, 1, np.nan], nan_ok=True)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"starts": [1, 2]}, "row of 2"),
        ({"starts": np.array([[1, 1], [1, np.nan]])}, r"starts\[1, 1\]"),
        ({"starts": np.array([[1, -1]])}, r"starts\[0, 1\]"),
        ({"t_end": -1}, "t_end"),
        ({"tol": 1}, "tol"),
        ({"parameters": {"alfa": [1]}}, "'alfa'"),
        ({"parameters": {"alpha": [1, 2]}}, "one value for each"),
        ({"parameters": {"alpha": [-1]}}, "alpha must be"),
        ({"executor": 4}, "executor"),
    ],
)
def test_wrong_input_is_named(examples, changes, message):
    with pytest.raises(InputError, match=message):
        final_states(examples["competition"], **{"starts": [(1, 1)], "t_end": 1} | changes)


def test_working_memory_does_not_grow_with_the_starts(examples):
    extra = []
    for count in (10**3, 10**5, 2 * 10**6):  # the first run loads the compiled code
        starts = np.full((count, 2), 0.3)
        tracemalloc.start()
        result = final_states(examples["competition"], starts, 0.1, progress=False)
        extra.append(tracemalloc.get_traced_memory()[1] - result.nbytes)
        tracemalloc.stop()
    assert extra[2] < extra[1] + 1e6


SCRIPT = """
import sys, numpy, mutlib
assert "numba" not in sys.modules and "scipy" not in sys.modules
from mutlib.papers.robber import PlantPollinatorRobber
model = PlantPollinatorRobber(1, .45, .45, .01, .55, .3, .74, {a31}, .35, .2, 50)
mutlib.final_states(model, [(10, 10, 10)], 1, progress=False)
"""


@pytest.mark.slow
def test_a_second_process_compiles_nothing(tmp_path):
    def run(a31):
        environment = os.environ | {"MUTLIB_CACHE_DIR": str(tmp_path), "NUMBA_DEBUG_CACHE": "1"}
        command = [sys.executable, "-c", SCRIPT.format(a31=a31)]
        return subprocess.run(command, env=environment, capture_output=True, check=True).stdout

    assert b"data saved" in run(0.6)
    assert b"data saved" not in run(0.9)


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
def test_ctrl_c_stops_hours_of_work():
    code = SCRIPT.format(a31=0.9) + "mutlib.final_states(model, numpy.ones((10**6, 3)), 1e5)"
    code = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)" + code
    with subprocess.Popen([sys.executable, "-c", code], stderr=subprocess.PIPE) as process:
        try:
            assert b"%" in process.stderr.read(8)  # the progress bar has appeared
            process.send_signal(signal.SIGINT)
            assert b"KeyboardInterrupt" in process.communicate(timeout=120)[1]
        finally:
            process.kill()


@pytest.mark.slow
def test_a_dask_worker_may_be_killed_midway(examples, tmp_path):
    distributed = pytest.importorskip("distributed")
    model, starts = examples["lattice_gas"], grid(0.5, 512)
    expected = final_states(model, starts, 100)
    options = {"host": "127.0.0.1", "dashboard_address": None, "local_directory": tmp_path}
    options["scheduler_kwargs"] = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with (
        distributed.LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster,
        distributed.Client(cluster) as client,
    ):
        victim, executor = min(client.run(os.getpid).values()), client.get_executor()

        class Saboteur:
            submitted = 0

            def submit(self, *task):
                self.submitted += 1
                if self.submitted == 80:  # some chunks are done, and many are waiting
                    os.kill(victim, getattr(signal, "SIGKILL", signal.SIGTERM))
                return executor.submit(*task)

        saboteur = Saboteur()
        assert np.array_equal(final_states(model, starts, 100, executor=saboteur), expected)
        assert saboteur.submitted > 80


def test_basins_follow_the_separatrix():
    starts = grid(2, 70)
    with ThreadPoolExecutor(3) as executor:
        found = basins(Competition(0.5, 0.5, 1), starts, executor)
    side = np.sign(starts[:, 1] - starts[:, 0]).astype(int)
    assert np.array_equal(found.labels, np.array([-1, 1, 0])[side])
    assert [a.x.tolist() for a in found.attractors] == [[2, 0], [0, 2]]
    assert found.fractions == pytest.approx([69 / 140] * 2)


@pytest.mark.slow
def test_an_equilibrium_and_a_cycle_share_robber_fig_3d(examples):
    found = basins(examples["robber"].replace(a31=12.4), [(10, 10, 10), (10, 10, 300), (50, 0, 1)])
    point, cycle = found.attractors
    assert found.labels.tolist() == [1, 0, 1]
    assert point.x == pytest.approx([1.882845, 7.186192, 390.451584], abs=1e-6)
    assert cycle.period == pytest.approx(45.065611, abs=1e-5)


def test_a_continuum_is_one_attractor(examples):
    starts = [(0.45, 0.2, 0.04), (0.45, 0.1, 0.3), (0.45, 0.01, 0.01)]
    found = basins(examples["guild"].replace(a31=2.45), starts)
    assert found.labels.tolist() == [1, 1, 0]
    assert found.attractors[1].is_continuum


@pytest.mark.slow
@pytest.mark.parametrize(
    "model", [Pair([1, 1], [[-1, 2], [2, -1]]), Pair([1, -1], [[0, -1], [1, 0]])]
)
def test_blow_ups_and_neutral_orbits_have_no_label(model):
    assert basins(model, grid(3, 2)).labels.tolist() == [-1] * 4
    crowded = Pair(model.r, np.subtract(model.A, 3 * np.eye(2)).tolist())
    assert basins(crowded, grid(3, 2)).labels.tolist() == [0] * 4
