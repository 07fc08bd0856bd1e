"""The flags that say how a sheet is laid out."""

import click

from plotroom.cli.flags import Decorator, flag, flag_set
from plotroom.cli.tables import TITLE_FLAG, UNITS_FLAG, numbers_of


def _scale(_context: object, _flag: object, text: str | None) -> float | None:
    try:
        return (
            None
            if text is None
            else float(text.removeprefix("1:").replace(",", "").replace(" ", ""))
        )
    except ValueError:
        raise click.BadParameter(f"{text!r} is not a scale such as 1:2500.") from None


WINDOW_FLAG = flag(
    "--window", metavar="W,S,E,N", callback=numbers_of(4), help="The ground to cover."
)
SHEET_FLAGS = (
    TITLE_FLAG,
    UNITS_FLAG,
    flag("--portrait/--landscape", help="Stand the sheet on its shorter side.  [landscape]"),
)
SCALE_FLAGS = (
    flag("--scale", metavar="1:N", callback=_scale, help="The scale.  [the largest usual one]"),
    flag("--number", metavar="TEXT", help="The sheet's number, for the title block."),
)
PLAN_FLAGS = (*SHEET_FLAGS, *SCALE_FLAGS, WINDOW_FLAG)


def style_flags(*flags: click.Parameter) -> Decorator:
    """Return flags that reach the command as `style`, the keywords of a `draw` method."""
    return flag_set("style", dict, *flags)
