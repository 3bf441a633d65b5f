"""What the book's pages call, so that a page runs to its end after a reader changes its values.

At other values a saddle may be gone, or a claim no longer match. These functions then say so in
the cell's output, where `mutlib.show`, `mutlib.explore` and `mutlib.claims.check` would raise.
The book's build refuses a page with such an output, and so does nbval.
"""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sized
from html import escape
from typing import Any, NoReturn

from mutlib import claims, errors
from mutlib.claims.comparison import NOT_CHECKED, Finding, judge
from mutlib.claims.report import Report
from mutlib.errors import InputError
from mutlib.model import Model
from mutlib.widgets import explorer, figures
from mutlib.widgets.configuration import Preset

__all__ = ["Missing", "attempt", "by_name", "check", "explore", "needs", "show"]

#: No change of a value causes these, so they are raised as ever.
_SLIPS_IN_CODE = NameError, ImportError, SyntaxError


class Missing:
    """Stands in for a result that does not exist at the present values, and says why.

    It is false, and any other use of it raises an `InputError` with the same `reason`.
    """

    def __init__(self, error: Exception) -> None:
        self.reason = errors.explained(error)
        self.is_foreseen = errors.is_named(error)

    def __repr__(self) -> str:
        return f"Not available at these values: {self.reason}"

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        html = (
            '<p class="tex2jax_ignore mathjax_ignore">'
            f"<b>Not available at these values:</b> {escape(self.reason)}</p>"
        )
        note = {"missing": self.reason, "foreseen": self.is_foreseen}
        return {"text/plain": repr(self), "text/html": html}, {"mutlib": note}

    def __bool__(self) -> bool:
        return False

    def _refuse(self, *_: Any, **__: Any) -> NoReturn:
        raise InputError(self.reason)

    __getitem__ = __iter__ = __len__ = __array__ = __float__ = _refuse

    def __getattr__(self, name: str) -> NoReturn:
        if name.startswith("_"):  # Python and IPython ask for such names to learn what this is
            raise AttributeError(name)
        self._refuse()


def attempt(function: Callable[..., Any], /, *arguments: Any, **keywords: Any) -> Any:
    """Return what a call returns or, if it fails, a `Missing` that says why.

    Examples
    --------
    >>> attempt(needs, [], "a saddle")
    Not available at these values: this needs a saddle, and there is none
    """
    for given in (*arguments, *keywords.values()):
        if isinstance(given, Missing):
            return given
    try:
        return function(*arguments, **keywords)
    except _SLIPS_IN_CODE:
        raise
    except Exception as error:
        return Missing(error)


def needs(found: Any, what: str) -> Any:
    """Return `found`, or raise `InputError` if it is None, false or empty.

    `what` names it for the reader, as in "a saddle with both species".
    """
    if found is None or (len(found) == 0 if isinstance(found, Sized) else not found):
        raise InputError(f"this needs {what}, and there is none")
    return found


def by_name(pairs: Iterable[tuple[str, Any]]) -> dict[str, Any]:
    """Return panels or presets by their computed names. A name that recurs is numbered.

    Examples
    --------
    >>> by_name([("poor", 2), ("poor", 1)])
    {'poor': 2, 'poor, no. 2': 1}
    """
    seen: Counter[str] = Counter()
    found = {}
    for name, thing in pairs:
        seen[name] += 1
        found[name if seen[name] == 1 else f"{name}, no. {seen[name]}"] = thing
    return found


def check(paper: str, /, **computed: Any) -> Report:
    """Like `mutlib.claims.check`, but a claim that follows the values is given as a function.

    If such a function fails, or misses the verdict on record, its row says that the claim was not
    checked at the published values. Any other value is checked strictly. So must a fault of a
    text be, at the printed values: a reader's own would be no evidence against it.

    Examples
    --------
    >>> check("guild", fig1_fold=lambda: 2.7).rows[0][-1]
    'not checked at the published values'
    """
    on_record = claims.published(paper)
    unchecked = {}
    for key, value in computed.items():
        if key in on_record and callable(value):
            claim = on_record[key]
            if claim.is_error:
                raise InputError(f"{key} is a fault of the text; check it at the printed values")
            found = computed[key] = attempt(judge, claim, attempt(value))
            if isinstance(found, Missing):
                unchecked[key] = claim, Finding(NOT_CHECKED, found.reason)
            elif found.verdict != claim.verdict:
                unchecked[key] = claim, Finding(NOT_CHECKED, found.computed)
    others = {key: value for key, value in computed.items() if key not in unchecked}
    rows = dict(zip(others, claims.check(paper, **others).checked, strict=True)) | unchecked
    return Report([rows[key] for key in computed])


def show(
    draw: Callable[..., Any],
    name: str | None = None,
    *,
    alt: str,
    values: Mapping[str, Any] | None = None,
    controls: Mapping[str, Any] | None = None,
) -> Any:
    """Like `mutlib.show`, but controls stretch to hold their values, and a failure is `Missing`."""
    starts = figures.starting_values(draw, values or {})
    stretched = {
        key: _holding(choices, starts[key]) if key in starts else choices
        for key, choices in (controls or {}).items()
    }
    shown = attempt(figures.show, draw, name, alt=alt, values=values, controls=stretched)
    if shown and name:
        shown.reset.description += " (or yours, if you edited them)"
    return shown


def explore(model: Model | Missing, **options: Any) -> Any:
    """Like `mutlib.explore`, but sliders stretch to hold their values, and a failure is `Missing`.

    A mark, a preset or a diagram that is missing is left out. So is the slider of a link that has
    been set to zero, and a preset with other links, since a link of zero is in no equation.
    """
    if isinstance(model, Missing):
        return model
    values = model.active_parameters()
    absent = model.parameters.keys() - values.keys()
    link = {
        name: [parameter for parameter in sets if parameter not in absent]
        for name, sets in options.get("link", {}).items()
    }
    absent |= {name for name, sets in link.items() if not sets}
    options["link"] = {name: sets for name, sets in link.items() if sets}
    if "sliders" in options:
        options["sliders"] = {
            name: _holding(span, values.get(link.get(name, [name])[0]))
            for name, span in options["sliders"].items()
            if name not in absent
        }
    options["meanings"] = _without(absent, options.get("meanings", {}))
    marks = options.get("marks")
    options["marks"] = lambda each: _existing(
        _without(absent, (attempt(marks, each) if callable(marks) else marks) or {})
    )
    options["presets"] = {
        name: preset
        for name, preset in options.get("presets", {}).items()
        if _fits(preset.model if isinstance(preset, Preset) else preset, model)
    }
    options["diagram"] = options.get("diagram") or None
    return attempt(explorer.explore, model, **options)


def _fits(other: Model | Missing | None, model: Model) -> bool:
    return isinstance(other, Model) and other.structure() == model.structure()


def _without(names: set[str], entries: Mapping[str, Any]) -> dict[str, Any]:
    return {name: entry for name, entry in entries.items() if name not in names}


def _holding(choices: Any, value: Any) -> Any:
    """Return the range or the list of a control, extended to hold a value."""
    if isinstance(choices, list):
        return choices if value in choices else [*choices, value]
    if choices is None or not isinstance(value, int | float):
        return choices
    low, high = min(choices[0], value), max(choices[1], value)
    return (low, high, *choices[2:]) if low > 0 else (low, high)


def _existing(marks: Any) -> dict[str, dict[str, float]]:
    """Return the marks of an explorer, without those that have no value."""
    return {
        slider: {text: value for text, value in (own or {}).items() if _is_number(value)}
        for slider, own in marks.items()
    }


def _is_number(value: Any) -> bool:
    return value is not None and not isinstance(value, Missing) and math.isfinite(value)
