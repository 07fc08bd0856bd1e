"""Sets of flags that several commands share, each handed to the command as one object."""

import functools
from collections.abc import Callable
from typing import Any

import click

Command = Callable[..., Any]
Decorator = Callable[[Command], Command]

HEADINGS = ("Options", "Reading", "Results", "The sheet", "Pictures", "Drawing")
_HEADING_OF = {
    "source": "Reading",
    "handover": "Results",
    "delivery": "Results",
    "style": "The sheet",
    "outputs": "Pictures",
}


def under(heading: str, *flags: click.Parameter) -> tuple[click.Parameter, ...]:
    """Return flags that the help lists under a heading, unless they have one already."""
    for each in flags:
        vars(each).setdefault("heading", heading)
    return flags


def flag_set(name: str, build: Callable[..., object], *flags: click.Parameter) -> Decorator:
    """Return a decorator that adds the flags, and passes `name=build(**their_values)` instead.

    Flags that were not given are left out, so the library's own defaults are the only ones.
    """
    under(_HEADING_OF.get(name, HEADINGS[0]), *flags)

    def decorate(command: Command) -> Command:
        @functools.wraps(command)
        def gathered(**values: Any) -> Any:
            own = {flag.name: values.pop(flag.name) for flag in flags if flag.name}
            given = {key: value for key, value in own.items() if value not in (None, ())}
            return command(**values, **{name: build(**given)})

        # This is where click's own decorators leave their parameters, last first.
        earlier = getattr(command, "__click_params__", [])
        gathered.__click_params__ = [*earlier, *reversed(flags)]  # type: ignore[attr-defined]
        return gathered

    return decorate


def flag(*names: str, **settings: Any) -> click.Option:
    """Return an option whose value is None unless it is given."""
    if settings.get("required"):
        return click.Option(names, **settings)
    return click.Option(names, default=() if settings.get("multiple") else None, **settings)


def choice(*values: str) -> "click.Choice[str]":
    return click.Choice(values, case_sensitive=False)
