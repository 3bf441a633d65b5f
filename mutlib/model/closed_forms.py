"""Keeping a paper's closed forms from a subclass that changes the equations.

Every public method and property of a paper's class counts as a closed form of its equations,
unless it is marked with `for_any_equations`. So a new one is safe without its author's help.
"""

import inspect
from collections.abc import Callable, Iterator
from contextvars import ContextVar
from functools import cached_property, wraps
from typing import Any, TypeVar

from mutlib.errors import InputError

_Method = TypeVar("_Method", bound=Callable[..., Any])

#: The model whose own code is running. That code may build on the parent's closed forms.
_trusted: ContextVar[Any] = ContextVar("trusted", default=None)


def for_any_equations(method: _Method) -> _Method:
    """Mark a method of a paper's class that stays right when a subclass changes `growth`."""
    vars(method)["for_any_equations"] = True
    return method


def withhold(cls: Any, root: Any) -> None:
    """Guard each closed form that `cls` inherits from a class with other equations.

    `root` is the base class of all models, whose methods hold for any equations.
    """
    parents = [
        parent
        for parent in cls.__mro__[1:]
        if issubclass(parent, root) and parent.growth not in (root.growth, cls.growth)
    ]
    if not parents:
        return
    names = {name for parent in parents for name in _closed_forms(parent, root)}
    for name in (*names, "solve_equilibria"):
        member = inspect.getattr_static(cls, name)
        stale = [parent for parent in parents if inspect.getattr_static(parent, name, 0) is member]
        if name in vars(cls) or not stale:
            if member is not root.solve_equilibria and not hasattr(_function(member), "withheld"):
                setattr(cls, name, _wrapped(member, _trusting, cls, name))
        elif name == "solve_equilibria":
            cls.solve_equilibria = root.solve_equilibria  # so `equilibria` solves the new equations
        else:
            setattr(cls, name, _wrapped(member, _guard(name, stale[-1]), cls, name))
    if names and "growth" in vars(cls):
        cls.growth = _trusting(cls.growth)


def _closed_forms(parent: type, root: type) -> Iterator[str]:
    # A user's own class is passed over: its methods are as likely to be parts of its `growth`.
    for owner in parent.__mro__:
        if owner.__module__.startswith("mutlib.papers."):
            for name, member in vars(owner).items():
                function = _function(member)
                is_general = hasattr(root, name) or hasattr(function, "for_any_equations")
                if function and not is_general and not name.startswith("_"):
                    yield name


def _function(member: Any) -> Any:
    """Return the function behind a method or a property, and None for anything else."""
    if isinstance(member, property):
        return member.fget
    if isinstance(member, cached_property):
        return member.func
    return member if inspect.isfunction(member) else None


def _wrapped(member: Any, wrap: Callable[[Any], Any], cls: type, name: str) -> Any:
    """Return a method or a property like `member`, with its function passed through `wrap`."""
    if not (function := _function(member)):
        return member
    if inspect.isfunction(member):
        return wrap(function)
    # A guard must not keep a value that it gave to trusted code.
    if isinstance(member, property) or wrap is not _trusting:
        return property(wrap(function))
    cached = cached_property(wrap(function))
    cached.__set_name__(cls, name)
    return cached


def _trusting(function: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(function)
    def trusting(self: Any, /, *arguments: Any, **named: Any) -> Any:
        token = _trusted.set(self)
        try:
            result = function(self, *arguments, **named)
            # A generator would run later, when the trust has ended.
            return iter(list(result)) if isinstance(result, Iterator) else result
        finally:
            _trusted.reset(token)

    return trusting


def _guard(name: str, parent: type) -> Callable[[Any], Any]:
    def wrap(function: Callable[..., Any]) -> Callable[..., Any]:
        @wraps(function)
        def guarded(self: Any, /, *arguments: Any, **named: Any) -> Any:
            if _trusted.get() is not self:
                raise InputError(
                    f"{name} is a closed form of {parent.__name__}'s equations, which "
                    f"{type(self).__name__} changes. Use mutlib.equilibria(model), model.rates(x) "
                    "or mutlib.bifurcations(model, ...), which work from the new equations. If it "
                    f"still holds, write {name} = {parent.__name__}.{name} in the class"
                )
            return function(self, *arguments, **named)

        vars(guarded)["withheld"] = True
        return guarded

    return wrap
