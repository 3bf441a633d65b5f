"""An enclosure of one orbit over a finite time."""

from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
import sympy
from flint import arb, arb_mat

from mutlib import validation
from mutlib.errors import ConvergenceError, InputError
from mutlib.model import Model, require_model
from mutlib.model.constants import fraction
from mutlib.model.precision import precision
from mutlib.proofs.balls import NoEnclosureError, column, enclose, identity, size
from mutlib.proofs.certificates import show_interval
from mutlib.proofs.facts import Fact
from mutlib.proofs.field import Field
from mutlib.proofs.taylor import MOST_STEPS, take_step
from mutlib.proofs.tubes import Piece, ranges
from mutlib.tables import Table

Bounds = list[tuple[sympy.Rational, sympy.Rational]]


class OrbitEnclosure(Fact):
    """Where an orbit is sure to be. Made by `enclose_orbit`.

    Attributes
    ----------
    end, bounds : list of (Rational, Rational)
        Each density's (low, high) at the end, and over the whole stretch.
    """

    def __init__(self, species: tuple[str, ...], t_end: Any, end: Bounds, bounds: Bounds) -> None:
        super().__init__(f"an orbit enclosed up to t = {float(t_end):g}", "interval")
        self.species, self.end, self.bounds = species, end, bounds

    def table(self) -> Table:
        columns = (map(show_interval, self.end), map(show_interval, self.bounds))
        rows = zip(self.species, *columns, strict=True)
        return Table(["species", "at the end", "throughout"], rows)


def enclose_orbit(model: Model, x0: Any, t_end: Any) -> OrbitEnclosure:
    """Prove where the orbit from `x0` is at `t_end`, and where it stays until then.

    The start, the time and the parameters are exact: 0.1 is 1/10.

    Raises
    ------
    ConvergenceError
        If the orbit blows up, meets a place without rates, or is too long or too sensitive.

    Examples
    --------
    >>> import mutlib
    >>> enclose_orbit(mutlib.from_equations("N' = N(1 - N)"), [0.1], 2)
    species  at the end            throughout
    N        [0.450853, 0.450854]  [0.0999999, 0.450854]
    """
    require_model(model)
    if isinstance(x0, str) or not np.iterable(x0) or len(x0 := list(x0)) != model.n:
        raise InputError(f"x0 must have {model.n} entries; got {x0!r}")
    start, until = [_exactly("x0", entry) for entry in x0], _exactly("t_end", t_end)
    validation.number("t_end", float(until))
    with precision():
        try:
            field = Field(model, [i for i, density in enumerate(start) if density])
            logs = [enclose(start[i]).log() for i in field.present]
            field.velocity(logs)
            end, tube = _follow(field, logs, enclose(until)) if logs else ([], [])
        except NoEnclosureError as error:
            raise ConvergenceError(f"not proved: the rates may have no value, as {error}") from None
        found = _fractions(field.densities(end, end)), _fractions(ranges(field, tube))
    return OrbitEnclosure(model.species, until, *found)


def _exactly(name: str, value: Any) -> sympy.Rational:
    if isinstance(value, Decimal) and value.is_finite():
        value = Fraction(value)
    if isinstance(value, Fraction | sympy.Rational | int) and not isinstance(value, bool):
        if value < 0:
            raise InputError(f"{name} must be non-negative; got {value}")
        return sympy.Rational(value)
    if isinstance(value, sympy.Basic) and not value.is_Float:
        raise InputError(f"{name} must hold decimals or fractions; got {value}")
    return fraction(validation.number(name, value, "non-negative"))


def _fractions(bounds: Iterable[tuple[float, float]]) -> Bounds:
    return [(sympy.Rational(low), sympy.Rational(high)) for low, high in bounds]


def _follow(field: Field, start: list[arb], until: arb) -> tuple[list[arb], list[Piece]]:
    """Lohner's method: the state is in centre + frame · box, and the frame turns with the flow."""
    centre, now, tube = [u.mid() for u in start], arb(0), []
    frame, box = identity(field.n), column(start) - column(centre)
    for _ in range(MOST_STEPS):
        left, offsets = until - now, (frame * box).entries()
        if size(offsets) > 1e-3:
            break
        step = take_step(field, centre, offsets, 2 * float(left), 1e-15)
        arrived = left < step.length
        time = left if arrived else arb(min(step.length, float(left) / 2))
        tube.append(Piece(now, time, step.box))
        image, derivative = step.advance(time)
        moved = derivative * frame
        if arrived:
            return (column(image) + moved * box).entries(), tube
        centre, now, frame = [u.mid() for u in image], now + time, _turned(moved, box)
        inverse = frame.inv()
        box = (inverse * moved) * box + inverse * (column(image) - column(centre))
    raise ConvergenceError(
        f"not proved: the enclosure cannot be carried past t = {float(now):.4g}. The orbit may "
        "blow up, or be too sensitive or too stiff; ask for an earlier time"
    )


def _turned(moved: arb_mat, box: arb_mat) -> arb_mat:
    """Return a nearly orthogonal frame whose first axis follows the longest edge of the set."""
    edges = np.array([[float(entry) for entry in row] for row in moved.tolist()])
    lengths = np.linalg.norm(edges, axis=0) * [float(side.rad()) for side in box.entries()]
    return arb_mat(np.linalg.qr(edges[:, np.argsort(-lengths)])[0].tolist())
