"""PLOTS, PLOT, FACTOR, WHERE and NEWPEN."""

from contextvars import ContextVar

from plotroom.devices.calcomp.library.job import Job, Paper
from plotroom.display.errors import InputError
from plotroom.display.style import Pen, check_range

_END = 999

_PAPER: ContextVar[Paper | None] = ContextVar("paper", default=None)


def loaded_paper() -> Paper:
    if (paper := _PAPER.get()) is None:
        raise InputError("no plot is open: call plots() first, and again after plot(x, y, 999)")
    return paper


def whole(name: str, value: float) -> int:
    """Return an argument that FORTRAN would have had as an INTEGER."""
    if isinstance(value, str) or not float(value).is_integer():
        raise InputError(f"{name} must be a whole number, not {value!r}")
    return int(value)


def plots(ibuf: object = 0, nloc: int = 0, ldev: int = 0) -> Job:
    """Open a plot for this thread, and return it. The buffer, its length and the unit are unused.

    >>> job = plots()
    >>> plot(2, 1, 2)
    >>> job.draw().pages[0].bounds
    Box(x0=0.0, y0=0.0, x1=50.8, y1=25.4)
    """
    paper = Paper()
    _PAPER.set(paper)
    return Job(paper)


def plot(x: float, y: float, ipen: int) -> None:
    """Draw to a point if `ipen` is 2, or move there if it is 3.

    With -2 or -3 the point then becomes the origin. 999 ends the plot.
    """
    paper = loaded_paper()
    if ipen == _END:
        _PAPER.set(None)
        return
    if ipen not in (2, 3, -2, -3):
        raise InputError(f"plot's ipen is 2, 3, -2, -3 or {_END}, not {ipen!r}")
    paper.go(x, y, down=abs(ipen) == 2)
    if ipen < 0:
        paper.origin = paper.position


def factor(fact: float) -> None:
    """Draw all that follows at this multiple of normal size, about the origin."""
    check_range("the factor", fact, 1e-9, 1e9)
    loaded_paper().factor = float(fact)


def where() -> tuple[float, float, float]:
    """Return the pen's x and y, as `plot` would take them, and the factor."""
    paper = loaded_paper()
    return (*paper.inches(paper.position), paper.factor)


def newpen(ipen: int) -> None:
    """Take another pen. A plot starts with pen 1."""
    check_range("newpen's pen", whole("newpen's pen", ipen), 1, 255)
    loaded_paper().take(Pen(int(ipen)))
