"""`plotroom send`."""

import sys
from pathlib import Path
from typing import Any

import click
from rich.console import Console
from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn

from plotroom.api import sending
from plotroom.api.reading import input_format
from plotroom.cli.flags import flag_set
from plotroom.cli.help import command
from plotroom.cli.messages import duration, say, stopping_on_terminate
from plotroom.cli.outputs import DEVICE_FLAGS, DRAWING_FLAGS
from plotroom.cli.source import Source, content_of, source_flags
from plotroom.devices.codec import DeviceCodec
from plotroom.devices.line.operator import Operator
from plotroom.devices.line.port import port_names
from plotroom.devices.plotter.reader import as_plotted
from plotroom.devices.plotter.sending.handshakes import PACED, handshake_named
from plotroom.devices.plotter.sending.journal import journal_for
from plotroom.devices.profile_files import load_profile
from plotroom.display.errors import InputError, about


class _AtKeyboard(Operator):
    def __init__(self, bar: Progress, *, prompts: bool) -> None:
        self.present = prompts
        self._bar, self._task = bar, bar.add_task("", total=1)

    def ask(self, request: str) -> None:
        if not self.present:
            return
        self._bar.stop()
        say(f"{request}, then press Enter")
        if not sys.stdin.readline():
            raise InputError("nobody answered; go on with --resume at a keyboard, or add --yes")

    def tell(self, news: str) -> None:
        say(news)

    def progress(self, share: float, seconds_left: float) -> None:
        self._bar.start()
        self._bar.update(self._task, completed=share, description=f"{duration(seconds_left)} left")


@command("send map.hpgl --port /dev/ttyUSB0 --baud 9600")
@click.argument("name", metavar="IN", required=False)
@click.option("--port", metavar="PORT", help="A serial port, socket://HOST:N or rfc2217://HOST:N.")
@click.option("--handshake", default="poll", metavar="H",
              help="poll, xonxoff, enqack, hardwire, or paced for no answers.  [poll]")  # fmt: skip
@click.option("--raw", is_flag=True, help="Send the file's own bytes, without redrawing it.")
@click.option("--resume", is_flag=True, help="Go on with a plot that was cut short.")
@click.option("--yes", is_flag=True, help="Never pause for pens or paper.")
@click.option("--timeout", default=5.0, metavar="S", help="How long to wait for an answer.  [5]")
@click.option("--journal", type=Path, metavar="FILE", help="Where to keep the plot's progress.")
@flag_set("settings", dict, *DEVICE_FLAGS, *DRAWING_FLAGS)
@source_flags
def send(
    name: str | None,
    port: str | None,
    handshake: str,
    raw: bool,
    resume: bool,
    yes: bool,
    timeout: float,
    journal: Path | None,
    settings: dict[str, Any],
    source: Source,
) -> None:
    """Draw any picture on a real plotter, or with --device on a terminal or printer.

    The plotter is asked what it is and what paper it holds. Ctrl-C stops it cleanly, and --resume
    goes on from the last stroke that it confirmed. With no --port, the ports are listed.
    """
    if not port:
        click.echo("\n".join(port_names()) or "No serial ports were found.")
        if name:
            raise InputError("name the port with --port")
        return
    if not name:
        raise click.UsageError("Name the file to send.", click.get_current_context())
    with about(name):
        content = content_of(name)
        subject = _raw(content, name, source, settings) if raw else b""
    journal = journal or journal_for(content)
    columns = BarColumn(), TaskProgressColumn(), TextColumn("{task.description}")
    bar = Progress(
        *columns, console=Console(stderr=True), disable=not sys.stderr.isatty(), transient=True
    )
    operator = _AtKeyboard(bar, prompts=not yes)
    if journal.exists() and not resume and sys.stdin.isatty():
        operator.ask(
            "A plot of this file is unfinished. Stop and use --resume, or load a fresh sheet"
        )
    drawing = subject if raw or resume else source.read(name, content=content)
    try:
        with stopping_on_terminate():
            sending.send(drawing, port, handshake=handshake, timeout=timeout, journal=journal,
                         resume=resume, operator=operator, **settings)  # fmt: skip
    except KeyboardInterrupt:
        if journal.exists():
            say("the pen is up; leave the sheet in place, and go on with --resume")
        raise
    finally:
        if bar.live.is_started:
            bar.stop()
    say("sent; the device cannot confirm it" if handshake_named(handshake) == PACED else "done")


def _raw(content: bytes, name: str, source: Source, settings: dict[str, Any]) -> bytes:
    """Return a file's bytes for the device that speaks its language."""
    format = input_format(content, Path(name), source.settings["format"])
    codec = format.codec
    if isinstance(codec, DeviceCodec) and format.name != "hpgl":
        settings.setdefault("device", codec.default_device)
    profile = load_profile(settings.get("device", "hp7475a"))
    if format.name != profile.native_format:
        raise InputError(
            f"it is {format.name}, which cannot go to the {profile.name} as it is; leave out --raw"
        )
    return as_plotted(content) if format.name == "hpgl" else content
