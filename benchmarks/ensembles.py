"""`final_states` against its peers: three models to t = 100, on one core, at equal accuracy.

Each method gets the loosest tolerance, in quarter decades, at which its largest error is at most
1e-7. heyoka also gets `fast_math`, which saves it up to a fifth of its time.

With ``--avx2``, a processor that has AVX-512 imitates one that has only AVX2, for all methods
alike. That needs a C compiler; see hide_avx512.c.
"""

import argparse
import ctypes
import os
import subprocess
import sys
import tempfile
import time
import tracemalloc
from collections.abc import Callable
from pathlib import Path
from typing import Any


def hide_avx512() -> None:
    """Make this process see no AVX-512. Libraries ask when they load, so this must come first."""
    with tempfile.TemporaryDirectory() as folder:
        source, library = Path(__file__).with_name("hide_avx512.c"), f"{folder}/hide_avx512.so"
        subprocess.run(["cc", "-shared", "-fPIC", source, "-o", library], check=True)
        if ctypes.CDLL(library).hide_avx512():
            sys.exit("--avx2 needs a processor and a Linux that can trap the instruction CPUID")


parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--avx2", action="store_true", help="imitate a processor without AVX-512")
if IMITATING := parser.parse_args().avx2:
    hide_avx512()

CORES = sorted(os.sched_getaffinity(0))
os.sched_setaffinity(0, CORES[:1])  # before any library starts its threads

import diffrax  # noqa: E402
import heyoka  # noqa: E402
import jax  # noqa: E402
import numpy as np  # noqa: E402
from scipy.integrate import solve_ivp  # noqa: E402

import mutlib  # noqa: E402
from mutlib.engine.cache import PROCESSOR  # noqa: E402
from mutlib.papers.lattice_gas import LatticeGas  # noqa: E402
from mutlib.papers.robber import PlantPollinatorRobber  # noqa: E402

jax.config.update("jax_enable_x64", True)
heyoka.llvm_state.set_diskcache_enabled(False)  # it would hand AVX-512 code to the imitation

GAS = LatticeGas(1.2, 1.2, 10, 10, 0.001, 0.001, 0.8, 0.8)
ROBBER = PlantPollinatorRobber(1, 0.45, 0.45, 0.01, 0.55, 0.3, 0.74, 0.65, 0.35, 0.2, 50)
CHEMOSTAT = mutlib.from_equations("R' = 0.2(10 - R) - 2R N/(1 + R); N' = N(R/(1 + R) - 0.2)")
T_END, ACCURACY, ROUNDS = 100.0, 1e-7, 25
BATCH_WIDTHS = 4, 8, 16, 32  # for heyoka: from one register of AVX2 to four of AVX-512
TOLERANCES = 10 ** -np.arange(4, 13, 0.25)
Method = Callable[[Any], Any]


def grid(side: int) -> Any:
    """Return side × side starts in the square in which both densities are at most 1/2."""
    values = (np.arange(side) + 0.5) / side / 2
    return np.dstack(np.meshgrid(values, values)).reshape(-1, 2)


def derivatives(model: mutlib.Model) -> Callable[..., Any]:
    """Return the equations as plain arithmetic, for the peers."""
    if model is CHEMOSTAT:
        return lambda r, n: [0.2 * (10 - r) - 2 * n * (r / (1 + r)), n * (r / (1 + r) - 0.2)]
    return lambda *x: [v * rate for v, rate in zip(x, model.growth(x), strict=True)]


def ours(model: mutlib.Model, tol: float) -> Method:
    return lambda starts: mutlib.final_states(model, starts, T_END, tol, progress=False)


def scipy_rk45(model: mutlib.Model, tol: float) -> Method:
    function = derivatives(model)

    def run(start: Any) -> Any:
        rhs = lambda _, x: function(*x.tolist())  # noqa: E731
        return solve_ivp(rhs, (0, T_END), start, rtol=tol, atol=tol / 100).y[:, -1]

    return lambda starts: np.array([run(start) for start in starts])


def diffrax_vmap(model: mutlib.Model, tol: float) -> Method:
    function = derivatives(model)
    term = diffrax.ODETerm(lambda _, x, __: jax.numpy.array(function(*x)))
    control = diffrax.PIDController(rtol=tol, atol=tol / 100)

    def run(start: Any) -> Any:
        solver = diffrax.Tsit5()
        return diffrax.diffeqsolve(
            term, solver, 0, T_END, None, start, stepsize_controller=control
        ).ys[0]

    batch = jax.jit(jax.vmap(run))
    return lambda starts: np.asarray(batch(starts))


def heyoka_batch(model: mutlib.Model, tol: float, width: int, fast_math: bool = True) -> Method:
    x = heyoka.make_vars(*model.species)
    system = list(zip(x, derivatives(model)(*x), strict=True))
    zeros = np.zeros((model.n, width))
    solver = heyoka.taylor_adaptive_batch(system, zeros, tol=tol, fast_math=fast_math)

    def run(starts: Any) -> Any:
        ends, state = np.empty_like(starts), solver.state
        for first in range(0, len(starts), width):
            solver.set_time(0.0)
            state[:] = starts[first : first + width].T
            solver.propagate_until(T_END)
            ends[first : first + width] = state.T
        return ends

    return run


def seconds(method: Method, starts: Any, repeats: int, clock: Callable[[], float]) -> float:
    """Return the best of several runs."""
    times = []
    for _ in range(repeats):
        began = clock()
        method(starts)
        times.append(clock() - began)
    return min(times)


def compare(model: mutlib.Model, starts: Any, scale: float) -> None:
    """Print each method's speed; errors are measured in units of `scale`."""
    reference = heyoka_batch(model, 1e-15, BATCH_WIDTHS[0], fast_math=False)(starts)
    methods = {
        "mutlib": (ours, 1),
        **{
            f"heyoka, batches of {w}": (lambda m, tol, w=w: heyoka_batch(m, tol, w), 1)
            for w in BATCH_WIDTHS
        },
        "diffrax, Tsit5 with vmap": (diffrax_vmap, 1),
        "solve_ivp, RK45": (scipy_rk45, 61),  # too slow for all: it takes every 61st start
    }
    tuned = {}
    for name, (make, stride) in methods.items():
        sample, exact = starts[::stride], reference[::stride]
        for tol in TOLERANCES:
            method = make(model, tol)
            if (error := np.abs(method(sample) - exact).max() / scale) <= ACCURACY:
                break
        tuned[name] = method, sample, tol, error
    # The methods take turns, so that a slow spell of the machine does not fall on one alone.
    costs = dict.fromkeys(tuned, np.inf)
    for turn in range(ROUNDS):
        for name, (method, sample, *_) in tuned.items():
            if turn == 0 or len(sample) == len(starts):
                # By the wall clock, other programs would interrupt the slower methods more often.
                spent = seconds(method, sample, 1, time.process_time)
                costs[name] = min(costs[name], 1e6 * spent / len(sample))
    rows = [(k, *tuned[k][2:], cost, cost / costs["mutlib"]) for k, cost in costs.items()]
    print(
        mutlib.Table(
            ["method", "tolerance", "largest error", "µs per start", "× ours"], rows, digits=3
        )
    )


def first_call(cache: str, integrator_cache: str) -> float:
    """Return the seconds that a new process needs for its first small ensemble."""
    call = "from mutlib.papers.lattice_gas import LatticeGas; "
    call += f"mutlib.final_states({GAS!r}, [(0.1, 0.2)], 1, progress=False)"
    code = f"import mutlib; {call}"
    folders = {"MUTLIB_CACHE_DIR": cache, "NUMBA_CACHE_DIR": integrator_cache}
    began = time.perf_counter()
    subprocess.run([sys.executable, "-c", code], env=os.environ | folders, check=True)
    return time.perf_counter() - began


def instruction_sets() -> dict[str, str]:
    """Return the widest vector instructions for which each side compiles."""
    x = heyoka.make_vars("x")
    features = {
        "mutlib": PROCESSOR[2],
        "heyoka": heyoka.taylor_adaptive([(x, x)], [1.0]).llvm_state.ir,
    }
    return {
        side: "AVX-512" if "+avx512f" in text else "AVX2" if "+avx2" in text else "no AVX2"
        for side, text in features.items()
    }


def main() -> None:
    """Print all measurements."""
    sets = instruction_sets()
    print(f"Processor: {PROCESSOR[1]};", ", ".join(f"{k} uses {v}" for k, v in sets.items()))
    if IMITATING and set(sets.values()) != {"AVX2"}:
        sys.exit("The imitation did not take effect")
    print("\nLattice Fig 2b, 128 × 128 starts")
    compare(GAS, grid(128), 1)
    print("\nRobber Fig 3c, 1,024 starts; errors relative to a density of 1,000")
    compare(ROBBER, np.random.default_rng(0).uniform(10, 1000, (1024, 3)), 1000)
    print("\nThe chemostat, 64 × 64 starts; errors relative to a density of 10")
    compare(CHEMOSTAT, 20 * grid(64), 10)
    if IMITATING:  # the rest compares no peers, and starts processes that would see AVX-512
        return

    rows = []
    for cores, side in (1, 128), (1, 405), (1, 3163), (2, 405):
        os.sched_setaffinity(0, CORES[:cores])
        starts, method = grid(side), ours(GAS, 1e-8)
        repeats = 5 if side < 1000 else 1
        cost = 1e6 * seconds(method, starts, repeats, time.perf_counter) / len(starts)
        tracemalloc.start()
        extra = -method(starts).nbytes + tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        rows.append((len(starts), cores, cost, extra / 1e6))
    print("\nAt the default tolerance")
    print(mutlib.Table(["starts", "cores", "µs per start", "working MB"], rows, digits=3))

    with tempfile.TemporaryDirectory() as cache:
        rows = [
            ("nothing cached", first_call(f"{cache}/a", f"{cache}/numba")),
            ("a new model", first_call(f"{cache}/b", f"{cache}/numba")),
            ("all cached", first_call(f"{cache}/b", f"{cache}/numba")),
        ]
    print()
    print(mutlib.Table(["first call in a new process", "seconds"], rows, digits=2))


if __name__ == "__main__":
    main()
