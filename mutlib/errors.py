"""The failures that have a name."""


class InputError(ValueError):
    """An argument is not allowed. The message names it, its value and what is allowed."""


class UndefinedError(InputError):
    """With these values a model has no rates, as with K = 0 in x/K. A range may still end there."""


class TracingError(InputError):
    """A model's formulas are not to be had, or not to be trusted. Its numbers still are."""


class NoFormulasError(TracingError):
    """A model's `growth` does not run on symbols, as when it has a kink."""


class BlowUpError(ArithmeticError):
    """A density grows without bound.

    Attributes
    ----------
    time : float
        When the orbit left the range that can be followed.
    """

    def __init__(self, message: str, time: float) -> None:
        super().__init__(message)
        self.time = time

    def __reduce__(self) -> tuple[type, tuple[str, float]]:
        return type(self), (str(self), self.time)


class ConvergenceError(RuntimeError):
    """A numerical method gave up. The message says what to try next."""


class DepletionError(ConvergenceError):
    """A species is drained to 0, past which the equations would make it negative.

    Attributes
    ----------
    time : float
        When it runs out.
    """

    def __init__(self, message: str, time: float) -> None:
        super().__init__(message)
        self.time = time

    def __reduce__(self) -> tuple[type, tuple[str, float]]:
        return type(self), (str(self), self.time)


class IncompleteWarning(UserWarning):
    """A list of results may lack entries. The message says why, and what to try."""


class ClaimError(AssertionError):
    """A comparison with a text no longer gives the verdict on record."""


class ClaimWarning(UserWarning):
    """A page checks a claim as an earlier release did, and the record has since moved on."""


class BuildError(RuntimeError):
    """A notebook or the site could not be built."""


def is_named(error: BaseException) -> bool:
    """Return whether an error is one of these, whose messages are written for a user."""
    return any(kind.__module__ == __name__ for kind in type(error).__mro__)


def explained(error: BaseException) -> str:
    """Return an error's message, with its type if the message might not be clear by itself."""
    return str(error) if is_named(error) else f"{type(error).__name__}: {error}"
