"""A computer-assisted proof that an equilibrium or a cycle exists."""

import reprlib
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from typing import Any

import numpy as np

from mutlib.analysis.cycles.cycle import Cycle
from mutlib.analysis.equilibria.equilibrium import Equilibrium
from mutlib.errors import ConvergenceError, InputError
from mutlib.model import Model, require_model
from mutlib.model.precision import precision
from mutlib.proofs.balls import NoEnclosureError, outwards
from mutlib.proofs.cycles import prove_cycle
from mutlib.proofs.equilibria import prove_equilibrium
from mutlib.proofs.facts import Fact
from mutlib.proofs.field import Field
from mutlib.proofs.tubes import ranges
from mutlib.tables import Table


class Certificate(Fact):
    """An equilibrium or a cycle that is proved to exist. Made by `certify`.

    Attributes
    ----------
    period : (float, float) or None
        Bounds on a cycle's least period, less than 1e-6 apart.
    bounds : ndarray, shape (n, 2)
        Each density's (low, high), at the equilibrium or over the whole cycle. Both are exactly 0
        for an absent species.
    evidence : str
        "interval".
    """

    def __init__(
        self, species: tuple[str, ...], bounds: Any, period: tuple[float, float] | None = None
    ) -> None:
        found = f"a cycle with period in {show_interval(period, 7)}" if period else "an equilibrium"
        super().__init__(found, "interval")
        self.species, self.bounds, self.period = species, np.array(bounds), period

    def table(self) -> Table:
        rows = [("period", show_interval(self.period, 7))] if self.period else []
        rows += zip(self.species, map(show_interval, self.bounds), strict=True)
        return Table(["cycle" if self.period else "equilibrium", "proved to lie in"], rows)


def show_interval(ends: Any, digits: int = 6) -> str:
    """Return (low, high) as text, rounded outwards."""
    if not any(ends):
        return "0"
    low, high = (
        Context(digits, rounding).create_decimal_from_float(float(end))
        for end, rounding in zip(ends, (ROUND_FLOOR, ROUND_CEILING), strict=True)
    )
    # Below 1e-308 a float would lose these digits.
    shown = (f"{d:g}" if 0 < d < 1e-300 else f"{float(d):.{digits}g}" for d in (low, high))
    return f"[{', '.join(shown)}]"


def certify(model: Model, found: Cycle | Equilibrium) -> Certificate:
    """Prove that the model has an equilibrium or a cycle close to the one `found`.

    Parameters are exact fractions, and every rounding and truncation error is bounded. An
    equilibrium is shown to lie within a relative 1e-8 of `found.x`. A cycle is shown to pass
    within a relative 1e-6 of each state of `found` at its time (the last, at the end of its own
    lap), to be no equilibrium, and to have a *least* period within 1e-6 of `found.period`. Absent
    species are exactly 0.

    Stability is not proved: eigenvalues, Floquet exponents and invasion rates are not read.

    Raises
    ------
    ConvergenceError
        If there is no proof: `found` belongs to other parameter values, is degenerate or neutral,
        is too stiff, or lies where a rate has no value.
    InputError
        If `found` is a continuum, or has another number of species.

    Examples
    --------
    >>> import mutlib
    >>> model = mutlib.from_equations("N' = N(2 - N^2)")
    >>> certify(model, mutlib.equilibria(model).positive[0])
    equilibrium  proved to lie in
    N            [1.41421, 1.41422]
    """
    require_model(model)
    if not isinstance(found, Cycle | Equilibrium):
        raise InputError(
            "found must be a Cycle from limit_cycle, or one Equilibrium out of equilibria; "
            f"got {reprlib.repr(found)}"
        )
    with precision():
        try:
            return _cycle(model, found) if isinstance(found, Cycle) else _equilibrium(model, found)
        except NoEnclosureError as error:
            raise ConvergenceError(f"not proved: the rates may have no value, as {error}") from None


def _equilibrium(model: Model, found: Equilibrium) -> Certificate:
    if found.is_continuum:
        raise InputError("found is a continuum; only an isolated equilibrium can be certified")
    x = model.state(found.x, "found.x")
    field = Field(model, np.flatnonzero(x).tolist())
    logs = prove_equilibrium(field, x[field.present])
    return Certificate(model.species, field.densities(logs, logs))


def _cycle(model: Model, found: Cycle) -> Certificate:
    t, logs, period = np.asarray(found.t, float), np.asarray(found.log_x, float), found.period
    if t.ndim != 1 or len(t) < 2 or logs.shape != (len(t), model.n):
        raise InputError(
            f"found must have the model's {model.n} species at each of two or more times; "
            f"its states have shape {logs.shape}, and its times {t.shape}"
        )
    present = np.flatnonzero((logs != -np.inf).any(axis=0)).tolist()
    if len(present) < 2 or not np.isfinite(logs[:, present]).all():
        raise ConvergenceError("not proved: a cycle needs two or more species, present throughout")
    if not (t[0] == 0 and (np.diff(t) > 0).all() and abs(t[-1] - period) < 1e-12 * period):
        raise ConvergenceError("not proved: the cycle's times do not run from 0 to its period")
    field = Field(model, present)
    lap, tube = prove_cycle(field, t, logs[:, present], float(period))
    return Certificate(model.species, ranges(field, tube), outwards(lap))
