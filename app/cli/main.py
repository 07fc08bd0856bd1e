"""The entry point: the table of commands, and how errors and warnings reach the user."""

import gc
import os
import sys
import warnings
from typing import NoReturn

import click

from plotroom import __version__
from plotroom.cli.groups import LazyGroup
from plotroom.cli.messages import say
from plotroom.display.errors import DeviceError, PlotroomError, PlotWarning

PLOTS_DIFFER, BAD_INPUT, DEVICE_FAULT, INTERRUPTED = 1, 2, 3, 130

# Each command lives in the module of its name, which loads only when it is run.
_SECTIONS = {
    "Start here": {
        "demo": "Draw example maps on every device, with previews.",
        "devices": "List the device profiles.",
    },
    "Plot files": {
        "convert": "Convert any picture or plot file to any other.",
        "info": "Measure a plot and estimate its time.",
        "compare": "Find where two plots differ.",
        "scan": "Trace a scanned sheet into lines and polygons.",
    },
    "Devices": {
        "send": "Draw on a real plotter or terminal.",
        "show": "Draw in xterm's Tektronix window.",
        "emulate": "Be a plotter, terminal or printer for another program.",
    },
    "Statistical surfaces": {
        "trend": "Fit and map a trend surface.",
        "probability": "Map the chance of each category.",
        "origins": "Find the centres from which a value falls away.",
        "local": "Fit a model whose coefficients vary from place to place.",
    },
    "Maps": {
        "symap": "Run a SYMAP deck, or make its maps from a table.",
        "terrain": "Grid heights; draw contour sheets, profiles and block diagrams.",
        "zones": "Map, clean, join and check polygons and street files.",
        "points": "Measure, group and map patterns of points.",
        "matrix": "Map, smooth and forecast layers of cells.",
        "landuse": "Score sites and plans on a bank of layers.",
    },
}


@click.group(
    cls=LazyGroup,
    package="plotroom.cli",
    sections=_SECTIONS,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    epilog="Example: plotroom convert drawing.svg -o drawing.hpgl -o preview.png",
)
@click.version_option(__version__, message="plotroom %(version)s")
def _plotroom() -> None:
    """Maps and plots for pen plotters, Tektronix terminals and line printers."""


def run(arguments: list[str] | None = None) -> int:
    """Run a command line and return its exit status."""
    said: set[str] = set()

    def show_once(message: Warning | str, *_where: object) -> None:
        if str(message) not in said:
            said.add(str(message))
            say(f"warning: {message}")

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", PlotWarning)
            warnings.showwarning = show_once  # type: ignore[assignment]
            return _plotroom.main(arguments, "plotroom", standalone_mode=False) or 0
    except click.exceptions.NoArgsIsHelpError as error:
        click.echo(error.format_message())
        return BAD_INPUT
    except click.UsageError as error:
        command = error.ctx.command_path if error.ctx else "plotroom"
        say(f"{' '.join(error.format_message().split())} See `{command} --help`.")
        return BAD_INPUT
    except PlotroomError as error:
        say(str(error))
        return DEVICE_FAULT if isinstance(error, DeviceError) else BAD_INPUT
    except OSError as error:
        say(f"{error.filename or 'input or output failed'}: {error.strerror or error}")
        return BAD_INPUT
    except MemoryError:
        say("out of memory; try a smaller input or a lower resolution")
        return BAD_INPUT
    except (click.Abort, KeyboardInterrupt):
        say("interrupted")
        return INTERRUPTED


def main() -> NoReturn:
    if not _SECTIONS["Statistical surfaces"].keys() & sys.argv[1:2]:
        # Starting BLAS's threads costs more processor time than a small conversion does.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Imports make many objects and no garbage, and at the end there is no need to look for any.
    gc.set_threshold(50_000)
    status = run()
    gc.freeze()
    try:
        sys.stdout.flush()
    except OSError:
        # The fault has been reported, and Python would report it again on the way out.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        status = status or BAD_INPUT
    sys.exit(status)
