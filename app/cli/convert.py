"""`plotroom convert`."""

import click

from plotroom.cli.help import command
from plotroom.cli.outputs import Outputs, output_flags
from plotroom.cli.source import Source, source_flags


@command("convert map.svg --paper A3 -o map.hpgl -o map.pdf")
@click.argument("name", metavar="IN")
@output_flags
@source_flags
def convert(name: str, source: Source, outputs: Outputs) -> None:
    """Convert any picture or plot file to any other.

    True size is kept where it fits the paper; otherwise the drawing is scaled down, with a
    warning. With a picture as output, --device shows what that device would draw.
    """
    outputs.require()
    outputs.write(source.read(name))
