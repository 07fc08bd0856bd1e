"""`plotroom emulate`."""

import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, suppress

import click

from plotroom.cli.flags import flag_set
from plotroom.cli.help import command
from plotroom.cli.messages import say, stopping_on_terminate
from plotroom.cli.outputs import FILE_FLAGS, PICTURE_FLAGS, Outputs
from plotroom.devices.emulator import Emulator
from plotroom.devices.line.ends import Caller, End, Listener, PseudoTerminal, SerialPort
from plotroom.devices.line.port import DEFAULT_BAUD
from plotroom.devices.line.serving import Moment, serve
from plotroom.devices.profile import Profile
from plotroom.devices.profile_files import load_profile
from plotroom.display.drawing import Page
from plotroom.display.errors import InputError, warn

_SAVE_AFTER, _SHOW_EVERY = 2.0, 0.25


@command("emulate hp7475a --pty --speed 0 -o sheet.png")
@click.argument("device")
@click.option("--pty", is_flag=True, help="Wait on a new pseudo-terminal, and print its path.")
@click.option("--listen", metavar="[HOST:]PORT", help="Wait on a TCP port.  [on loopback]")
@click.option("--connect", metavar="[HOST:]PORT", help="Connect to a simulator's line.")
@click.option("--port", metavar="PORT", help="Wait on a real serial port.")
@click.option("--paper", metavar="NAME", help="One of the device's papers, such as A3.")
@click.option("--speed", default=1.0, metavar="N", help="Times real speed; 0 for no delays.  [1]")
@click.option("--baud", type=click.IntRange(50, 4_000_000), metavar="N",
              help="The speed of the serial line.  [the client's, or 9600]")  # fmt: skip
@click.option("--adapter-queue", type=click.IntRange(0), default=0, metavar="BYTES",
              help="What an adapter still sends when told to stop.  [0]")  # fmt: skip
@click.option("--silence", type=click.FloatRange(0.1), default=10.0, metavar="S",
              help="On a real port, the silence that ends a job.  [10]")  # fmt: skip
@click.option("--once", is_flag=True, help="End when the first client has finished.")
@click.option("--view", is_flag=True, help="Show the drawing live in a browser.")
@flag_set("outputs", Outputs, *FILE_FLAGS, *PICTURE_FLAGS)
def emulate(
    device: str,
    pty: bool,
    listen: str | None,
    connect: str | None,
    port: str | None,
    paper: str | None,
    speed: float,
    baud: int | None,
    adapter_queue: int,
    silence: float,
    once: bool,
    view: bool,
    outputs: Outputs,
) -> None:
    """Be a plotter, terminal or printer that any program or instrument can draw on.

    Each sheet is saved as it ends. The first line printed is what a client connects to.
    """
    if sum(map(bool, (pty, listen, connect, port))) != 1:
        raise click.UsageError(
            "Give one of --pty, --listen, --connect and --port.", click.get_current_context()
        )
    if not view:
        outputs.require()
    if outputs.use_standard_output:
        raise InputError("standard output carries the port's name; write the pictures to files")
    outputs.check_folders()
    profile = load_profile(device, paper)
    emulator = profile.emulator()
    with ExitStack() as stack:
        end = stack.enter_context(
            closing(_end(listen, connect, port, baud or DEFAULT_BAUD, silence))
        )
        moments = serve(emulator, end, speed=speed, baud=baud, adapter_queue=adapter_queue)
        stack.enter_context(stopping_on_terminate())
        show = None
        if view:
            from plotroom.viewer import Viewer

            viewer = stack.enter_context(Viewer(profile))
            show = viewer.show
        click.echo(end.name)
        if view:
            click.echo(viewer.url)
        _Tray(emulator, profile, outputs, show).follow(moments, once=once)


def _end(
    listen: str | None, connect: str | None, port: str | None, baud: int, silence: float
) -> End:
    if listen:
        return Listener(listen)
    if connect:
        return Caller(connect)
    return SerialPort(port, baud, silence) if port else PseudoTerminal(baud)


class _Tray:
    """Where the device's sheets come out: they are saved, and shown if there is a viewer."""

    def __init__(
        self,
        emulator: Emulator,
        profile: Profile,
        outputs: Outputs,
        show: Callable[[list[Page]], None] | None,
    ) -> None:
        self._emulator, self._profile, self._outputs, self._show = emulator, profile, outputs, show
        self._ended: list[Page] = []
        self._saved: list[Page] = []

    def follow(self, moments: Iterator[Moment], *, once: bool) -> None:
        changed = shown = 0.0
        unsaved = False
        try:
            with suppress(KeyboardInterrupt):
                for moment in moments:
                    now = time.monotonic()
                    if moment == "finished" and once:
                        break
                    if moment == "working":
                        changed, unsaved = now, True
                    ended = self._emulator.take_pages()
                    self._ended += ended
                    if self._show and changed >= shown and now - shown > _SHOW_EVERY:
                        self._show(self._pages())
                        shown = now
                    if moment == "finished" or (unsaved and now - changed > _SAVE_AFTER):
                        self._save(self._pages())
                        unsaved = False
                    elif ended:
                        self._save(self._ended)
        finally:
            self._emulator.finish()
            self._ended += self._emulator.take_pages()
            if not self._ended:
                warn("nothing was drawn, so nothing was saved")
            self._save(self._ended)

    def _pages(self) -> list[Page]:
        current = self._emulator.current_page()
        return [*self._ended, current] if current.items else list(self._ended)

    def _save(self, pages: list[Page]) -> None:
        pairs = enumerate(zip(pages, self._saved, strict=False))
        same = next(
            (n for n, (new, old) in pairs if new is not old and new != old), len(self._saved)
        )
        if same < len(pages) and self._outputs.paths:
            self._outputs.write_drawn(pages, self._profile, unchanged=same)
            self._saved = list(pages)
            say(f"saved sheet {len(pages)}")
