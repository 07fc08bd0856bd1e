"""The flags that say how a sheet is laid out."""

import click

from plotroom.cli.flags import Decorator, choice, flag, flag_set
from plotroom.cli.tables import TITLE_FLAG, UNITS_FLAG, number_list, numbers_of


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


CELL_FLAGS = (
    TITLE_FLAG,
    SHEET_FLAGS[-1],
    flag("--block", metavar="W,H", callback=numbers_of(2), help="Printers: a cell's characters."),
    flag("--numbers/--no-numbers", help="Number the rows and columns.  [on]"),
    flag("--first", metavar="COLUMN,ROW", callback=numbers_of(2), help="The top left's numbers."),
    flag("--dots/--no-dots", help="Show the k-th class by k dots.  [off]"),
    flag("--histogram/--no-histogram", help="Draw how many cells each class has.  [on]"),
)
CLASS_FLAGS = (
    flag("--classes", type=int, metavar="N", help="How many classes, up to 10."),
    flag("--classing", type=choice("equal", "quantile", "natural"), help="How to divide them."),
    flag("--levels", metavar="A,B,...", callback=number_list, help="Or their limits."),
)
BANDS_FLAG = flag(
    "--bands",
    type=choice("tones", "solid", "alternate", "lines"),
    help="Printers: how to show the bands.",
)
