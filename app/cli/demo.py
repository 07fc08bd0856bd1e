"""`plotroom demo`."""

from functools import cache
from pathlib import Path

import click

from plotroom.api.writing import write
from plotroom.cli.help import command
from plotroom.cli.messages import printable, working
from plotroom.cli.tables import Styled
from plotroom.display.errors import InputError
from plotroom.display.files import write_whole
from plotroom.examples import DATA, examples

# Each file's ending, and the device whose output it shows, if it is a preview of one.
_FILES = {
    ".hpgl": None,
    ".tek": None,
    ".prn": None,
    ".svg": None,
    ".png": None,
    "-plotter.png": "hp7475a",
    "-tube.png": "tek4014",
    "-printer.png": "ibm1403",
}


@command("demo -o maps")
@click.option("-o", "--output", "folder", type=Path, default="demo", metavar="DIR",
              help="The folder to draw into.  [demo]")  # fmt: skip
def demo(folder: Path) -> None:
    """Draw example maps for the plotter, the tube and the printer, with a preview of each."""
    try:
        (folder / "data").mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{folder}: cannot make the folder: {error.strerror}") from error
    # A file that is there already may have been edited.
    copies = {folder / "data" / file.name: file for file in DATA.iterdir()}
    write_whole({copy: file.read_bytes() for copy, file in copies.items() if not copy.exists()})
    click.echo(printable(f"{folder / 'data'}  the data that the manual's examples use"))
    for name, example in examples().items():
        with working(f"drawing {name}"):
            subject = Styled(cache(example()), {})
            for ending, device in _FILES.items():
                # The order of the strokes matters to a pen, but cannot be seen in a picture.
                write(
                    subject,
                    folder / f"{name}{ending}",
                    device=device,
                    optimize=ending == ".hpgl",
                    dpi=120,
                )
        click.echo(printable(f"{folder / name}  {'  '.join(_FILES)}"))
