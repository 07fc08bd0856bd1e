"""The entry point: the table of commands, and how errors and warnings reach the user."""

import os
import sys
import warnings
from importlib import import_module
from typing import NoReturn

import click

from plotroom import __version__
from plotroom.cli.messages import say
from plotroom.display.errors import DeviceError, PlotroomError, PlotWarning, unknown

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
}
_COMMANDS = [name for section in _SECTIONS.values() for name in section]
_ANALYSES = list(_SECTIONS["Statistical surfaces"])


class _LazyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return _COMMANDS

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command:
        if cmd_name not in _COMMANDS:
            raise unknown("command", cmd_name, _COMMANDS)
        if cmd_name not in _ANALYSES:
            # Starting BLAS's threads costs more processor time than a small conversion does.
            os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
        command: click.Command = getattr(import_module(f"plotroom.cli.{cmd_name}"), cmd_name)
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        for title, commands in _SECTIONS.items():
            with formatter.section(title):
                formatter.write_dl([(name.ljust(11), text) for name, text in commands.items()])


@click.group(
    cls=_LazyGroup,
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
    except MemoryError:
        say("out of memory; try a smaller input or a lower resolution")
        return BAD_INPUT
    except (click.Abort, KeyboardInterrupt):
        say("interrupted")
        return INTERRUPTED


def main() -> NoReturn:
    sys.exit(run())
