"""The lattice gas itself: individuals that are born and die by chance, simulated exactly."""

import reprlib
import signal
import threading
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mutlib import validation
from mutlib.errors import InputError
from mutlib.papers.lattice_gas import LatticeGas
from mutlib.tables import ShownAsTable, Table
from mutlib.validation import Array

_MOST_SITES = 10**9
_MOST_RECORDS = 10**7  # runs times samples
_LARGEST_PARAMETER = 1e100  # keeps every reaction's rate finite
_EVENTS_PER_RUN = 10_000  # starting a run costs about as much as this many events
_importing = threading.Lock()


@dataclass(frozen=True, repr=False, eq=False)
class LatticeRuns(ShownAsTable):
    """Independent histories of one lattice.

    Attributes
    ----------
    t : ndarray, shape (k,)
        The times.
    counts : ndarray of int, shape (runs, k, 2)
        The number of individuals of each species.
    sites : int
        The size of the lattice.
    """

    t: Array
    counts: NDArray[np.int64]
    sites: int

    @property
    def x(self) -> Array:
        """The fractions of the sites that are filled, shape (runs, k, 2)."""
        return self.counts / self.sites

    @property
    def alive(self) -> NDArray[np.bool_]:
        """Whether each species is still present at the end, shape (runs, 2)."""
        return self.counts[:, -1] > 0

    def table(self) -> Table:
        header = ["species", "t = 0", f"mean at t = {self.t[-1]:g}", "runs alive"]
        alive = [f"{count} of {len(self.counts)}" for count in self.alive.sum(axis=0)]
        columns = ("x1", "x2"), self.x[0, 0], self.x[:, -1].mean(axis=0), alive
        return Table(header, zip(*columns, strict=True), digits=3)


def simulate_lattice(
    model: LatticeGas,
    x0: ArrayLike,
    t_end: float,
    *,
    sites: int,
    seed: int,
    runs: int = 1,
    samples: int = 201,
    max_events: float = 1e9,
) -> LatticeRuns:
    r"""Simulate the six reactions (2.3) of Wang and Wu (2015) by Gillespie's exact method.

    With :math:`n_i` individuals of species :math:`i` on :math:`N` sites, of which :math:`n_0`
    are empty, deaths, births and exclusions happen at the rates

    .. math::

        m_i n_i, \qquad
        \Big(r_i + \frac{e_i n_j}{N + c_i n_j}\Big) \frac{n_i n_0}{N}, \qquad
        d_i \frac{n_i (n_i - 1)}{N}.

    Parameters
    ----------
    model : LatticeGas
        The rates. Its equations are the limit of many sites.
    x0 : array_like, shape (2,)
        The fractions of the sites filled at time 0. They are rounded to whole individuals.
    sites : int
        The size of the lattice.
    seed : int
        The same arguments give the same histories, and more `runs` only add to them.
    runs : int
        The number of independent histories.
    samples : int
        How many evenly spaced times to record, from 0 to `t_end`.
    max_events : float
        Work that could take more reactions than this is refused before it starts.

    Examples
    --------
    >>> model = LatticeGas(m1=1.2, m2=1.2, e1=10, e2=10, c1=0, c2=0, d1=0.8, d2=0.8)
    >>> simulate_lattice(model, (0.3, 0), 200, sites=50, seed=0, runs=5)
    species  t = 0  mean at t = 200  runs alive
    x1       0.3    0                0 of 5
    x2       0      0                0 of 5
    """
    _require_gas(model)
    t_end, sites = validation.number("t_end", t_end), validation.count("sites", sites)
    runs, samples = validation.count("runs", runs), validation.count("samples", samples, 2)
    rng = np.random.default_rng(validation.count("seed", seed, 0))
    if sites > _MOST_SITES:
        raise InputError(f"sites must be at most {_MOST_SITES:,}; mutlib.simulate gives the limit")
    if runs * samples > _MOST_RECORDS:
        raise InputError(f"runs times samples must be at most {_MOST_RECORDS:,}; ask for fewer")
    start = _individuals(model.state(x0), sites)
    events = runs * (_most_events(model, sites, t_end) + _EVENTS_PER_RUN)
    if events > validation.number("max_events", max_events):
        raise InputError(
            f"this could take {events:.2g} reactions, and max_events is {max_events:.2g}; "
            "ask for fewer sites or runs or a shorter t_end, or raise max_events"
        )

    network, values = _network(model, sites), model.parameters | {"N": float(sites)}
    counts = np.empty((runs, samples, 2), dtype=np.int64)
    for history in counts:
        run = network.run(start, t_end, samples - 1, params=values, rng=rng, var_names=["A", "B"])
        history[:, 0], history[:, 1] = run.variables["A"].values, run.variables["B"].values
    return LatticeRuns(np.linspace(0, t_end, samples), counts, sites)


def _require_gas(model: Any) -> None:
    # A subclass could have another `growth`, which these reactions would silently ignore.
    if not isinstance(model, LatticeGas) or type(model).growth is not LatticeGas.growth:
        raise InputError(f"model must be a LatticeGas; got {reprlib.repr(model)}")
    for name, value in model.parameters.items():
        if value > _LARGEST_PARAMETER:
            raise InputError(f"{name} must be at most {_LARGEST_PARAMETER:g}; got {value:g}")


def _individuals(x0: Array, sites: int) -> dict[str, int]:
    """Return the numbers of sites that hold species 1 (A), species 2 (B) and nothing (O)."""
    if x0.max() > 1 or x0.sum() > 1 + 1e-12:
        raise InputError(
            f"x0 does not fit on the lattice: its fractions must add up to at most 1; "
            f"got {x0.tolist()}"
        )
    first, second = (round(fraction * sites) for fraction in x0.tolist())
    if first + second > sites:
        raise InputError(
            f"x0 does not fit on the lattice: {x0.tolist()} rounds to {first} and {second} "
            f"individuals, on {sites} sites"
        )
    for i, count in enumerate((first, second)):
        if x0[i] > 0 and count == 0:
            raise InputError(
                f"x0[{i}] = {x0[i]:g} rounds to no individual on {sites} sites; "
                "use more sites, or 0 for an absent species"
            )
    return {"A": first, "B": second, "O": sites - first - second}


def _most_events(model: LatticeGas, sites: int, t_end: float) -> float:
    """Bound the expected reactions of a run: each birth fills a site, once or after a death."""
    return sites * (1 + 2 * t_end * max(model.m1 + model.d1, model.m2 + model.d2))


def _rebop() -> Any:
    """Import rebop, which takes long, and keep it from resetting the handler of Ctrl-C.

    From 0.9.5 it does so on import. An interrupt would then kill a kernel, and off the main
    thread the attempt raises an error, so putting the handler back afterwards is not enough.
    """
    with _importing:
        install = signal.signal

        def unless_reset(number: Any, handler: Any) -> Any:
            if (number, handler) == (signal.SIGINT, signal.SIG_DFL):
                return signal.getsignal(number)
            return install(number, handler)

        signal.signal = unless_reset  # type: ignore[assignment]
        try:
            import rebop
        finally:
            signal.signal = install
    return rebop


def _network(model: LatticeGas, sites: int) -> Any:
    """Return the reactions. Their rate strings are fixed; values reach rebop only as numbers."""
    network = _rebop().Gillespie()
    network.add_reaction(model.m1, ["A"], ["O"])
    network.add_reaction(model.m2, ["B"], ["O"])
    network.add_reaction("(r1 + e1 * B / (N + c1 * B)) * A * O / N", ["A", "O"], ["A", "A"])
    network.add_reaction("(r2 + e2 * A / (N + c2 * A)) * B * O / N", ["B", "O"], ["B", "B"])
    network.add_reaction(model.d1 / sites, ["A", "A"], ["A", "O"])
    network.add_reaction(model.d2 / sites, ["B", "B"], ["B", "O"])
    return network
