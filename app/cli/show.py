"""`plotroom show`."""

import sys

import click

from plotroom.api.target import plan
from plotroom.cli.help import command
from plotroom.cli.messages import say, stopping_on_terminate, working
from plotroom.cli.outputs import write_standard_output
from plotroom.cli.source import Source, source_flags
from plotroom.devices.options import WriteOptions
from plotroom.devices.registry import format_named
from plotroom.devices.tektronix.port import raw_terminal
from plotroom.devices.tektronix.protocol import ENTER_XTERM
from plotroom.devices.tektronix.window import LEAVE, show_pages, tektronix_mode
from plotroom.display.errors import about, warn


@command("show map.hpgl")
@click.argument("name", metavar="IN")
@click.option("--device", metavar="NAME", help="The terminal's profile.  [tek4014]")
@click.option("--true-size", is_flag=True, help="Do not enlarge the drawing to fill the screen.")
@click.option("--hardware/--no-hardware", default=True, help="Use its dashes and characters.  [on]")
@click.option("--baud", type=int, metavar="N", help="Pad each erase for a real terminal's line.")
@click.option("--wait", is_flag=True, help="Wait for a key after the last page too.")
@click.option("--force", is_flag=True, help="Draw even if the terminal denies that it can.")
@source_flags
def show(
    name: str,
    device: str | None,
    true_size: bool,
    hardware: bool,
    baud: int | None,
    wait: bool,
    force: bool,
    source: Source,
) -> None:
    """Draw any picture or plot file in xterm's Tektronix window, and switch back.

    Any key turns the page, and q stops.
    """
    (target,) = plan([format_named("tek")], device, None)
    drawing = source.read(name, likely=target.profile)
    as_it_is = true_size or drawing.source == "tek"
    options = WriteOptions(magnify=None if as_it_is else "fit", hardware=hardware, baud=baud)
    with about(name), working(f"drawing {name}"):
        pages = [target.encode(page, options)[0] for page in drawing.pages]
    if not sys.stdout.isatty():
        if len(pages) > 1:
            warn("the output is not a terminal, so no key is waited for between pages; try --page")
        write_standard_output(ENTER_XTERM + b"".join(pages) + LEAVE)
        return
    if len(pages) > 1:
        say(f"{len(pages)} pages: any key turns the page, and q stops")
    with (
        stopping_on_terminate(),
        raw_terminal(sys.stdout.fileno()) as port,
        tektronix_mode(port, force=force),
    ):
        show_pages(port, pages, wait=wait)
