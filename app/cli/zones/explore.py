"""`plotroom zones explore`."""

import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, suppress
from typing import Any

import click

from plotroom.api.target import as_drawn_by
from plotroom.api.writing import encode
from plotroom.cli.flags import choice, flag_set
from plotroom.cli.help import command
from plotroom.cli.messages import say
from plotroom.cli.sheets import style_flags
from plotroom.cli.tables import print_lines
from plotroom.cli.zones.session import Screen, Session
from plotroom.cli.zones.source import (
    THEME_FLAGS,
    ZONE_STYLE_FLAGS,
    ZoneSource,
    with_layers,
    zone_flags,
)
from plotroom.devices.options import WriteOptions
from plotroom.devices.profile_files import load_profile
from plotroom.devices.tektronix.crosshair import ask_crosshair
from plotroom.devices.tektronix.port import raw_terminal
from plotroom.devices.tektronix.window import tektronix_mode
from plotroom.display.drawing import Drawing
from plotroom.display.errors import InputError, PlotroomError, collect_warnings
from plotroom.display.polylines import Point

_EXAMPLE = "zones explore counties.shp --z income"
_TUBE = "tek4014"


class _Xterm(Screen):
    def show(self, drawing: Drawing) -> None:
        with raw_terminal() as port, tektronix_mode(port):
            port.write(encode(drawing, "tek"))

    def pick(self) -> Point:
        return ask_crosshair(timeout=600)[1:]


class _LivePage(Screen):
    def __init__(self, stack: ExitStack) -> None:
        from plotroom.viewer import Viewer

        self._viewer = stack.enter_context(Viewer(load_profile(_TUBE)))
        click.echo(self._viewer.url)

    def show(self, drawing: Drawing) -> None:
        self._viewer.show(as_drawn_by(load_profile(_TUBE), drawing, WriteOptions()).pages)


@command(_EXAMPLE)
@click.argument("path", metavar="FILE")
@click.option("--screen", type=choice("xterm", "page", "none"),
              help="Where to draw.  [xterm if this is one, or else a page]")  # fmt: skip
@flag_set("theme", dict, *THEME_FLAGS)
@zone_flags
@style_flags(*ZONE_STYLE_FLAGS)
def explore(
    path: str, screen: str | None, theme: dict[str, Any], source: ZoneSource, style: dict[str, Any]
) -> int:
    """Change a map at a prompt and see it redrawn. Type `help` there.

    Commands may be piped in; the first that fails then ends the run.
    """
    zones, projection = source.read(path)
    typed = sys.stdin.isatty()
    screen = screen or (
        "none" if not typed else "xterm" if "XTERM_VERSION" in os.environ else "page"
    )
    with ExitStack() as stack:
        shown = (
            _Xterm() if screen == "xterm" else _LivePage(stack) if screen == "page" else Screen()
        )
        session = Session(
            zones, with_layers(theme, zones, projection), style, shown, [path, source.table]
        )
        session.run("map")
        for number, line in enumerate(_lines(typed), 1):
            try:
                with collect_warnings() as remarks:
                    answer = session.run(line)
            except PlotroomError as error:
                if not typed:
                    raise type(error)(f"line {number}: {error}") from error
                say(str(error))
                continue
            for remark in remarks:
                say(f"warning: {remark}")
            if answer:
                print_lines(answer, err=False)
            if session.ended:
                break
    return 0


def _lines(typed: bool) -> Iterator[str]:
    with suppress(ImportError):
        __import__("readline") if typed else None
    while True:
        try:
            yield input("zones> " if typed else "")
        except EOFError:
            return
        except UnicodeDecodeError:
            raise InputError(
                "the commands are not text in this terminal's character code"
            ) from None
