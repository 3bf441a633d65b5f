"""The base class of all models, and what is derived from its one `growth` method."""

import copy
import dataclasses
import inspect
import reprlib
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from functools import cache, cached_property, wraps
from itertools import compress
from types import MethodType
from typing import TYPE_CHECKING, Any, ClassVar, Self, dataclass_transform

import numpy as np
from numpy.typing import ArrayLike

from mutlib import validation
from mutlib.errors import InputError, TracingError
from mutlib.model import closed_forms, complex_step, inflows
from mutlib.model.calling import CarefulGrowth
from mutlib.model.parameters import (
    Declaration,
    declaration,
    entries,
    per_link,
    per_species,
    scalar,
    setting,
)
from mutlib.names import ByName, known, respelled
from mutlib.validation import Array

if TYPE_CHECKING:
    from mutlib.model.equations import Equations

#: Larger communities are never traced with SymPy; they use `growth` on arrays alone.
MOST_TRACED_SPECIES = 12

_accepted_calls: set[tuple[Any, ...]] = set()


def _is_setting(field: dataclasses.Field) -> bool:
    return "setting" in field.metadata


@dataclass_transform(
    frozen_default=True, eq_default=False, field_specifiers=(scalar, per_species, per_link, setting)
)
class Model:
    """A population model, ``x_i' = x_i * g_i(x)``.

    A subclass lists its parameters as annotated fields, names its `species` and writes
    `growth`. It becomes a frozen dataclass; it needs no decorator. If a term lacks its own species
    as a factor, as the inflow of a chemostat does, write the whole derivatives as `rhs` instead.

    A subclass that changes a paper's equations does not inherit its closed forms: each raises
    `InputError`, and `mutlib.equilibria` solves the new equations. `variant` is a shorter way.

    Examples
    --------
    >>> class Logistic(Model):
    ...     r: float
    ...     K: float
    ...     species = ("N",)
    ...
    ...     def growth(self, x):
    ...         return [self.r * (1 - x[0] / self.K)]
    >>> Logistic(r=2, K=10).replace(K=4).rhs([1])
    array([1.5])
    """

    __dataclass_fields__: ClassVar[dict[str, Any]]
    __signature__: ClassVar[inspect.Signature]
    _declarations: ClassVar[list[tuple[str, Declaration]]]
    _settings: ClassVar[list[str]]

    def __init_subclass__(cls) -> None:
        dataclasses.dataclass(frozen=True, eq=False, repr=False)(cls)
        # Freezing is left to the base class, so that a subclass may still be decorated by hand.
        del cls.__setattr__, cls.__delattr__
        # Or else `help` and Jupyter would show the catch-all arguments of `__new__`.
        cls.__signature__ = inspect.signature(MethodType(cls.__init__, cls))
        _adopt_equations(cls)
        fields = dataclasses.fields(cls)
        cls._declarations = [(f.name, declaration(f)) for f in fields if not _is_setting(f)]
        cls._settings = [f.name for f in fields if _is_setting(f)]

    def __setattr__(self, name: str, value: Any = None) -> None:
        raise dataclasses.FrozenInstanceError(
            f"a model cannot be changed; model.replace({name}=...) makes a new one"
        )

    __delattr__ = __setattr__

    def __new__(cls, /, *values: Any, **named: Any) -> Self:
        # Python's own TypeError would name neither the right spelling nor the allowed names.
        # Copy and pickle come here with no arguments at all.
        if (values or named) and (cls, len(values), *named) not in _accepted_calls:
            fields = dataclasses.fields(cls)
            names = [field.name for field in fields]
            for name in named:
                if name not in names:
                    raise validation.unknown(f"{cls.__name__} parameter", name, names)
            missing = [
                field.name
                for field in fields[len(values) :]
                if field.name not in named and field.default is field.default_factory
            ]
            if missing:
                raise InputError(f"{cls.__name__} needs a value for {', '.join(missing)}")
            _accepted_calls.add((cls, len(values), *named))
        return super().__new__(cls)

    def __post_init__(self) -> None:
        length = None
        for name, declared, value in self._declared():
            checked = declared.check(name, value, length)
            if declared.dimensions:
                length = len(checked)
            object.__setattr__(self, name, checked)

    def growth(self, x: Any) -> Any:
        """Return the per-capita growth rates g(x), one for each species.

        `x` is one state, of shape (n,), or m states as the columns of an (n, m) array. If the
        method is right only for one state, as ``r + A @ x`` is, it gets them one at a time. The
        densities may be complex numbers or symbols, so use arithmetic and NumPy's functions.
        """
        raise NotImplementedError(
            f"{type(self).__name__} must define growth(self, x) or rhs(self, x)"
        )

    @property
    def species(self) -> tuple[str, ...]:
        """The name of each density, as in the text."""
        raise NotImplementedError(f"{type(self).__name__} must name its species")

    @property
    def n(self) -> int:
        """The number of species."""
        return len(self.species)

    @property
    def parameters(self) -> dict[str, float]:
        """Every parameter by its scalar name, such as ``a31`` or ``b12``."""
        return ByName(
            (entry, float(getattr(self, name)[index]) if index else getattr(self, name))
            for entry, name, index in self._entries()
        )

    def replace(self, /, **changes: Any) -> Self:
        """Return a new model with some fields, or single entries such as ``a31``, changed."""
        fields = {field.name: getattr(self, field.name) for field in dataclasses.fields(self)}
        places = {}
        if changes.keys() - fields.keys():
            places = {entry: (name, i) for entry, name, i in self._entries()}
            changes = respelled(changes, fields.keys() | places.keys())
        singles = {name: value for name, value in changes.items() if name not in fields}
        fields.update({name: value for name, value in changes.items() if name in fields})
        for entry, value in singles.items():
            name, index = places[known(f"{type(self).__name__} parameter", entry, places)]
            sign = declaration(self.__dataclass_fields__[name]).sign
            fields[name] = array = validation.floats(name, fields[name])
            array[index] = validation.number(entry, value, sign)
        return type(self)(**fields)

    def variant(self, text: str | None = None, /, **values: Any) -> "Model":
        """Return a typed model with these equations, changed by `text`.

        The text is read as `mutlib.from_equations` reads it. ``x' += ...`` and ``x' -= ...`` add
        terms to a derivative, and ``x' = ...`` replaces an equation or adds a species. The result
        keeps the values and the meanings of the symbols that it still uses, and none of this
        model's closed forms. It may have up to 12 species.

        Parameters
        ----------
        **values
            A value for each new parameter, and for any old one that is to change.

        Examples
        --------
        >>> from mutlib.papers.competition import Competition
        >>> harvested = Competition(2, 2, 1).variant("y' -= h y", h=0.25)
        >>> harvested.equations()
        x' = x*(-alpha*x - y + 1)
        y' = y*(-beta*y + gamma - h - x)
        """
        from mutlib.model.typed.variant import variant  # SymPy takes long to import

        return variant(self, text, values)

    def _origin(self) -> "Model | None":
        """Return the model from which this one takes its symbols and their meanings, if any."""
        return None

    def _is_users(self) -> bool:
        """Return whether `growth` runs code from outside the package, which no test has seen."""
        return not type(self).__module__.startswith("mutlib.")

    def _can_check_trace(self) -> bool:
        """Return whether `growth` gives numbers with which its trace is worth comparing."""
        return "_has_stand_ins" not in vars(self)

    def state(self, x: ArrayLike, name: str = "x0") -> Array:
        """Return `x` as a vector of densities, or raise `InputError` under the given name."""
        return validation.vector(name, x, self.n, "non-negative")

    @property
    def fed_species(self) -> tuple[str, ...]:
        """Those that something feeds or drains even while they are absent."""
        divided = self.split_equations()
        return tuple(compress(self.species, divided.fed)) if divided else ()

    def arriving(self, present: Iterable[int], varied: Iterable[str] = ()) -> list[str]:
        """Return the species that do not stay absent beside those `present`, given by position.

        Parameters that are `varied` count as other than 0.
        """
        if not (divided := self.split_equations()):
            return []
        idle = {name for name, value in self.active_parameters().items() if not value}
        return [self.species[i] for i in divided.arrivals(present, idle - set(varied))]

    def _divides(self) -> bool:
        return inflows.has_no_value_at_0(self.growth, self.n)

    def split_equations(self) -> "Equations | None":
        """Return the equations, split into rates and inflows, or None if no rate divides by 0."""
        if "_may_divide" not in vars(self):
            object.__setattr__(self, "_may_divide", self._divides())
        return inflows.divided_equations(self) if vars(self)["_may_divide"] else None

    def _values(self) -> Array:
        return np.array(list(self.active_parameters().values()))

    def rate_function(self) -> Callable[[Any], Any]:
        """Return a form of `growth` that is right near 0, and for densities of any shape."""
        divided = self.split_equations()
        if divided:
            return inflows.rate_function(divided, self._values())
        if not self._is_users() or "_has_stand_ins" in vars(self):
            return self.growth
        if "_careful_growth" not in vars(self):
            object.__setattr__(self, "_careful_growth", CarefulGrowth(self))
        return vars(self)["_careful_growth"]

    def rates(self, x: ArrayLike) -> Array:
        """Return the per-capita rates as an array of the shape of `x`.

        That of an absent species is infinite while something feeds or drains it.
        """
        points = self._points(x)
        return np.array(np.broadcast_arrays(points[0], *self.rate_function()(points))[1:])

    def _points(self, x: ArrayLike) -> Array:
        points = np.asarray(x)
        if points.shape[:1] != (self.n,):
            raise InputError(
                f"x must have {self.n} entries along its first axis; got shape {points.shape}"
            )
        return points * 1.0

    def rhs(self, x: ArrayLike) -> Array:
        """Return the time derivatives. That of an absent species is 0, unless it is fed."""
        if divided := self.split_equations():
            return divided.velocity(self._points(x), self._values())
        with np.errstate(divide="ignore", invalid="ignore"):
            return np.where(np.equal(x, 0), 0, np.asarray(x) * self.rates(x))

    def growth_jacobian(self, x: ArrayLike) -> Array:
        """Return the matrix of derivatives of g at one point."""
        point = validation.vector("x", x, self.n, "any")
        return np.array([complex_step.slope(self.rates, point, e) for e in np.eye(self.n)]).T

    def jacobian(self, x: ArrayLike) -> Array:
        """Return the Jacobian matrix of `rhs` at one point."""
        point = validation.vector("x", x, self.n, "any")
        if divided := self.split_equations():
            return inflows.jacobian(divided, point, self._values())
        return np.diag(self.rates(point)) + point[:, None] * self.growth_jacobian(point)

    def equations(self, *, exact: bool = False) -> "Equations":
        """Return the model in SymPy, with symbols for parameters or their `exact` fractions.

        A typed constant such as ``sqrt(2)`` stays exact. A float that a class's own code has
        computed is shown as a decimal, and no proof accepts it.
        """
        from mutlib.model.tracing import trace  # SymPy takes long to import

        if self.n > MOST_TRACED_SPECIES:
            raise InputError(
                f"model has {self.n} species; symbolic work is limited to {MOST_TRACED_SPECIES}. "
                "At any size, simulate and settle follow one orbit, model.jacobian(x) gives the "
                "linearisation, and bifurcations(..., start=x) follows the branch through an "
                "equilibrium x. model.restrict(...) keeps fewer species"
            )
        return trace(self, exact=exact)

    def restrict(self, *species: str) -> "Face":
        """Return the sub-model in which only the named species are present."""
        species = tuple(known("species", name, self.species) for name in species)
        if not species or len(set(species)) < len(species):
            raise InputError(f"species must be one or more different names; got {species}")
        present = tuple(self.species.index(name) for name in species)
        if fed := self.arriving(present):
            raise InputError(
                f"{fed[0]} is fed or drained even while it is absent, so it "
                "cannot be left out; keep it, or set its inflow to 0"
            )
        return Face(self, present)

    def solve_equilibria(self) -> Iterable[ArrayLike] | None:
        """Return every non-negative equilibrium, if the model has a way of its own to find them.

        An entry is a point, or a matrix whose rows are the corners of a flat continuum.
        With None, `mutlib.equilibria` solves the equations by elimination.
        """
        return None

    def structure(self) -> Hashable:
        """Return a key that two models share if they differ in parameter values alone."""
        arrays = [value for *_, value in self._declared() if isinstance(value, np.ndarray)]
        layout = [(a.shape, a.ndim > 1 and (a != 0).tobytes()) for a in arrays]
        return type(self), *layout, *(getattr(self, name) for name in self._settings)

    def active_parameters(self) -> dict[str, float]:
        """Return `parameters` without absent links, which appear in no equation."""
        return {
            entry: float(value)
            for entry, name, index in self._entries()
            if (value := getattr(self, name)[index] if index else getattr(self, name))
            or len(index) < 2
        }

    def with_values(self, convert: Callable[[str, float], Any]) -> Self:
        """Return an unchecked copy that holds ``convert(name, value)`` for each active parameter.

        This is how symbols, fractions or arrays of values get into `growth`.
        """
        twin = copy.copy(self)
        for name in vars(self):
            if isinstance(getattr(type(self), name, None), cached_property):
                del vars(twin)[name]  # it was computed from the values that are being replaced
        object.__setattr__(twin, "_may_divide", False)  # its values may be no numbers
        object.__setattr__(twin, "_has_stand_ins", True)
        active = self.active_parameters()
        for name, declared, value in self._declared():
            holder = np.zeros(np.shape(value), dtype=object)
            for entry, index in entries(name, declared, getattr(value, "shape", ())):
                if entry in active:
                    holder[index] = convert(entry, active[entry])
            object.__setattr__(twin, name, holder if holder.ndim else holder.item())
        return twin

    def _declared(self) -> list[tuple[str, Declaration, Any]]:
        return [(name, declared, getattr(self, name)) for name, declared in self._declarations]

    def _entries(self) -> Iterator[tuple[str, str, tuple[int, ...]]]:
        for name, declared, value in self._declared():
            for entry, index in entries(name, declared, getattr(value, "shape", ())):
                yield entry, name, index

    def _identity(self) -> tuple[Any, ...]:
        values = (getattr(self, field.name) for field in dataclasses.fields(self))
        return type(self), *(v.tobytes() if isinstance(v, np.ndarray) else v for v in values)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Model) and self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(self._identity())

    def __repr__(self) -> str:
        values = (f"{f.name}={_literal(getattr(self, f.name))}" for f in dataclasses.fields(self))
        return f"{type(self).__name__}({', '.join(values)})"

    def _repr_latex_(self) -> str | None:
        try:
            return self.equations()._repr_latex_() if self.n <= MOST_TRACED_SPECIES else None
        except TracingError:
            return None  # Jupyter then shows the plain `repr`


def _adopt_equations(cls: Any) -> None:
    """Make a new class's `growth`, `rhs` and closed forms agree, whichever of them it wrote."""

    def wrote_rhs(owner: type) -> bool:
        return "rhs" in vars(owner) and not hasattr(vars(owner)["rhs"], "derived")

    author = next(owner for owner in cls.__mro__ if "growth" in vars(owner) or wrote_rhs(owner))
    wrote_both = "growth" in vars(author) and wrote_rhs(author)
    if "growth" not in vars(author):
        cls.growth = inflows.divided(vars(author)["rhs"])
    closed_forms.withhold(cls, Model)
    if not wrote_both and (author is cls or not issubclass(author, Model)):
        cls.rhs = _derived_rhs(cls.growth)


def _derived_rhs(growth: Callable[[Any, Any], Any]) -> Callable[[Any, Any], Any]:
    """Return the `rhs` of a class, which a subclass may also reach as ``super().rhs(x)``."""

    @wraps(Model.rhs)
    def rhs(self: Model, x: Any) -> Any:
        if type(self).growth is growth:
            return Model.rhs(self, x)
        return inflows.derivatives(growth, self, x)

    vars(rhs)["derived"] = True
    return rhs


class Face(Model):
    """A model with some of its species absent. Made by `Model.restrict`."""

    whole: Model = setting()
    present: tuple[int, ...] = setting()

    @property
    def species(self) -> tuple[str, ...]:
        return tuple(self.whole.species[i] for i in self.present)

    def growth(self, x: Any) -> Any:
        padded = [0 * x[0]] * self.whole.n
        for i, density in zip(self.present, x, strict=True):
            padded[i] = density
        rates = self.whole.growth(np.array(padded))
        return [rates[i] for i in self.present]

    def _origin(self) -> Model:
        return self.whole

    def _is_users(self) -> bool:
        return self.whole._is_users()

    def _can_check_trace(self) -> bool:
        return self.whole._can_check_trace()

    @property
    def parameters(self) -> dict[str, float]:
        return self.whole.parameters

    def active_parameters(self) -> dict[str, float]:
        return self.whole.active_parameters()

    def replace(self, /, **changes: Any) -> Self:
        return type(self)(self.whole.replace(**changes), self.present)

    def with_values(self, convert: Callable[[str, float], Any]) -> Self:
        twin = type(self)(self.whole.with_values(convert), self.present)
        object.__setattr__(twin, "_has_stand_ins", True)
        return twin

    def structure(self) -> Hashable:
        return self.whole.structure(), self.present

    def solve_equilibria(self) -> Iterable[ArrayLike] | None:
        found = self.whole.solve_equilibria()
        if found is None:
            return None
        present = list(self.present)
        kept: dict[bytes, Array] = {}
        for corners in map(np.atleast_2d, found):
            inside = corners[~np.delete(corners, present, axis=1).any(axis=1)][:, present]
            if len(inside):
                kept[inside.tobytes()] = inside
        return list(kept.values())

    def __repr__(self) -> str:
        return f"{self.whole!r}.restrict({', '.join(map(repr, self.species))})"


def require_model(model: Any, n: int | None = None) -> None:
    """Raise `InputError` unless `model` is a model, of `n` species if that is given."""
    if not isinstance(model, Model):
        raise InputError(
            "model must be a model with values, such as mutlib.from_equations(...) "
            f"returns; got {reprlib.repr(model)}"
        )
    if n not in (None, model.n):
        hint = "; model.restrict(...) keeps only those named" if model.n > (n or 0) else ""
        raise InputError(f"model must have {n} species, and this one has {model.n}{hint}")


@cache
def numbered(letter: str, n: int) -> tuple[str, ...]:
    """Return the names x1, x2, ... for the given letter."""
    return tuple(f"{letter}{i + 1}" for i in range(n))


def _literal(value: Any) -> str:
    if isinstance(value, np.ndarray):
        if value.size > MOST_TRACED_SPECIES**2:
            return f"<array of shape {value.shape}>"
        value = value.tolist()
    if isinstance(value, Sequence) and not isinstance(value, str):
        return "[" + ", ".join(map(_literal, value)) + "]"
    return repr(value).removesuffix(".0")
