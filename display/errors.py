"""What plotroom raises, and how it says that something deserves a look."""

import difflib
import sys
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager


class PlotroomError(Exception):
    """The base of every error that plotroom raises on purpose."""


class InputError(PlotroomError, ValueError):
    """A file, value or option cannot be used. The message is one line, fit to show a user."""


class DeviceError(PlotroomError):
    """A device, or the line to it, has failed."""


class PlotWarning(UserWarning):
    """The work was done, but something was skipped, substituted or scaled."""


def warn(message: str) -> None:
    """Issue a `PlotWarning`, as from the line that called into plotroom."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith(
        ("plotroom.", "contextlib")
    ):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, PlotWarning, stacklevel=level)


@contextmanager
def collect_warnings() -> Iterator[list[str]]:
    """Hold back plot warnings. The list has each of them, once, when the block ends."""
    messages: list[str] = []
    with warnings.catch_warnings():
        warnings.simplefilter("always", PlotWarning)
        show_other = warnings.showwarning

        def keep(message: Warning | str, category: type[Warning], *where: object) -> None:
            if not issubclass(category, PlotWarning):
                show_other(message, category, *where)  # type: ignore[arg-type]
            elif str(message) not in messages:
                messages.append(str(message))

        warnings.showwarning = keep  # type: ignore[assignment]
        yield messages


@contextmanager
def about(subject: object) -> Iterator[None]:
    """Put `subject`, usually a file name, before the input errors and warnings of a block."""
    messages: list[str] = []
    try:
        with collect_warnings() as messages:
            yield
    except InputError as error:
        raise InputError(f"{subject}: {error}") from error
    finally:
        for message in messages:
            warn(f"{subject}: {message}")


def unknown(what: str, name: str, known: Iterable[str]) -> InputError:
    """Return the error for a name that is not among `known`, with the likeliest correction.

    >>> print(unknown("paper", "a44", ["A4", "A3"]))
    there is no paper 'a44'; did you mean 'A4'? Choose from: A4, A3
    """
    names = {option.casefold(): option for option in known}
    close = difflib.get_close_matches(name.casefold(), names, n=1)
    lead = f"did you mean {names[close[0]]!r}? Choose" if close else "choose"
    listed = ", ".join(list(names.values())[:30]) + (", ..." if len(names) > 30 else "")
    return InputError(f"there is no {what} {name!r}; {lead} from: {listed}")
