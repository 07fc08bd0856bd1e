"""What commands print besides their results: notes, durations and signs of life."""

import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

import click

_PATIENCE = 1.0
_CLEAR_LINE = "\r\x1b[K"


def printable(text: str) -> str:
    """Return text with its control characters spelt out, so that it cannot command a terminal."""
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def say(message: str) -> None:
    """Print one line on standard error."""
    lead = _CLEAR_LINE if sys.stderr.isatty() else ""
    click.echo(f"{lead}plotroom: {printable(message)}", err=True)


def duration(seconds: float) -> str:
    """Return a time as people say it.

    >>> duration(42.4), duration(600), duration(4000)
    ('42 s', '10 min 0 s', '1 h 6 min')
    """
    minutes, whole = divmod(round(seconds), 60)
    if minutes >= 60:
        return f"{minutes // 60} h {minutes % 60} min"
    return f"{minutes} min {whole} s" if minutes else f"{whole} s"


@contextmanager
def working(task: str) -> Iterator[None]:
    """On a terminal, show the task and the time spent once it has lasted a second."""
    if not sys.stderr.isatty():
        yield
        return
    done, start = threading.Event(), time.monotonic()

    def tick() -> None:
        while not done.wait(_PATIENCE):
            spent = duration(time.monotonic() - start)
            click.echo(f"{_CLEAR_LINE}{printable(task)}... {spent}", err=True, nl=False)

    ticker = threading.Thread(target=tick, daemon=True)
    ticker.start()
    try:
        yield
    finally:
        done.set()
        ticker.join()
        click.echo(_CLEAR_LINE, err=True, nl=False)


@contextmanager
def stopping_on_terminate() -> Iterator[None]:
    """Treat a request to terminate as Ctrl-C, so that a device is left in good order then too."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    stops = [signal.SIGINT, signal.SIGTERM]
    # Under nohup a hang-up is meant to be survived.
    if hasattr(signal, "SIGHUP") and signal.getsignal(signal.SIGHUP) is not signal.SIG_IGN:
        stops.append(signal.SIGHUP)
    earlier = {stop: signal.signal(stop, signal.default_int_handler) for stop in stops}
    try:
        yield
    finally:
        for stop, handler in earlier.items():
            signal.signal(stop, handler)
