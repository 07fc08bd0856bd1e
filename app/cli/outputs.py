"""The flags that say what to draw on and how, and the writing of a command's files."""

import sys
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from plotroom.api.target import Subject, plan
from plotroom.api.writing import numbered, output_format, page_path, single
from plotroom.cli.flags import choice, flag, flag_set, under
from plotroom.cli.messages import working
from plotroom.devices.codec import DeviceCodec
from plotroom.devices.options import WriteOptions
from plotroom.devices.profile import Profile
from plotroom.display.drawing import Drawing, Page
from plotroom.display.errors import InputError, about
from plotroom.display.files import write_whole

STANDARD_OUTPUT = Path("-")


class Outputs:
    """The pictures that the user asked for. They are checked before any work is done."""

    def __init__(
        self,
        *,
        output: Sequence[str] = (),
        to: str | None = None,
        device: str | None = None,
        paper: str | None = None,
        **options: Any,
    ) -> None:
        self.paths = [Path(name) for name in output]
        self._paper = paper
        self.options = WriteOptions.of(options)
        if self.use_standard_output and not to:
            raise InputError("standard output has no suffix to tell the format by; give --to")
        # Beside `-o -`, other outputs keep the formats of their suffixes.
        names = [
            to if path == STANDARD_OUTPUT or not self.use_standard_output else None
            for path in self.paths
        ]
        self.targets = plan(list(map(output_format, self.paths, names)), device, paper)

    @property
    def use_standard_output(self) -> bool:
        return STANDARD_OUTPUT in self.paths

    def prefer_paper(self, name: str) -> None:
        """Load a paper in each device that has it, unless the user chose one."""
        for index, target in enumerate(self.targets):
            if not self._paper and target.profile and target.profile.paper_named(name):
                self.targets[index] = replace(target, profile=target.profile.with_paper(name))

    def require(self) -> None:
        if not self.paths:
            raise click.UsageError("Name an output with -o.", click.get_current_context())

    def check_folders(self) -> None:
        """Refuse, before a long wait, outputs that have nowhere to go."""
        for path in self.paths:
            if not path.parent.is_dir():
                raise InputError(f"{path}: cannot write it: its folder does not exist")

    def write_drawn(self, pages: Sequence[Page], device: Profile, *, unchanged: int = 0) -> None:
        """Write what an emulated device has drawn. The first `unchanged` pages are on disk."""
        files = {}
        for path, target in zip(self.paths, self.targets, strict=True):
            codec = target.format.codec
            with about(path):
                if isinstance(codec, DeviceCodec):
                    own = replace(target, profile=device) if target.format.takes(device) else target
                    # The file is a record of what was drawn, so it keeps the order.
                    faithful = replace(self.options, optimize=False)
                    files[path] = single(own.encode(Drawing(pages), faithful))
                else:
                    first = unchanged if codec.one_page else 0
                    contents = target.picture(Drawing(pages[first:]), device, self.options)
                    files |= {
                        page_path(path, n): data for n, data in enumerate(contents, first + 1)
                    }
        write_whole(files)

    def write(self, subject: Subject, also: Mapping[Path, bytes] | None = None) -> None:
        """Write every picture, and any other files, or else none of them."""
        files, piped = dict(also or {}), b""
        for path, target in zip(self.paths, self.targets, strict=True):
            name = "standard output" if path == STANDARD_OUTPUT else path
            with about(name), working(f"drawing {name}"):
                contents = target.encode(subject, self.options)
                if path == STANDARD_OUTPUT:
                    piped += single(contents)
                else:
                    files |= numbered(path, contents)
        write_whole(files)
        if piped:
            write_standard_output(piped)


def write_standard_output(data: bytes) -> None:
    try:
        sys.stdout.buffer.write(data)
        sys.stdout.buffer.flush()
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot write to standard output: {error.strerror}") from error


def _magnification(_context: object, _flag: object, text: str | None) -> float | str | None:
    try:
        return text if text in (None, "fit") else float(text or "")
    except ValueError:
        raise click.BadParameter(f"{text!r} is neither a number nor 'fit'.") from None


def _pen_map(_context: object, _flag: object, texts: Sequence[str]) -> dict[int | str, int] | None:
    pairs = [pair.strip().partition("=") for text in texts for pair in text.split(",")]
    try:
        return {int(pen) if pen.isdigit() else pen: int(to) for pen, _, to in pairs} or None
    except ValueError:
        raise click.BadParameter("write each as PEN=N or COLOUR=N, such as red=2.") from None


def _pen_speeds(_context: object, _flag: object, texts: Sequence[str]) -> dict[int, float] | None:
    pairs = [pair.strip().rpartition("=") for text in texts for pair in text.split(",")]
    try:
        return {int(pen or 0): float(speed) for pen, _, speed in pairs} or None
    except ValueError:
        raise click.BadParameter("write each as SPEED or PEN=SPEED, such as 2=10.") from None


FILE_FLAGS = (
    flag("-o", "--output", multiple=True, metavar="FILE",
         help="A picture to write; the suffix picks the format. May be repeated."),
    flag("--to", metavar="FORMAT", help="The output's format, as for `-o -`."),
)  # fmt: skip
DEVICE_FLAGS = (
    flag("--device", metavar="NAME", help="A profile from `plotroom devices`, or a TOML file."),
    flag("--paper", metavar="NAME", help="One of the device's papers, such as A3."),
)
PICTURE_FLAGS = (
    flag("--dpi", type=float, metavar="N", help="The resolution.  [PNG 150, .turns 400]"),
    flag("--pixels", type=int, metavar="N", help="PNG: the longer side, instead of --dpi."),
    flag("--look", type=choice("plain", "tube", "greenbar"), help="Pictures: the paper or glass."),
)
DRAWING_FLAGS = under(
    "Drawing",
    flag("--magnify", metavar="N|fit", callback=_magnification,
         help="Scale by a factor, or as large as the paper allows."),
    flag("--centre/--no-centre", help="Move the ink to the middle of the paper.  [off]"),
    flag("--optimize/--no-optimize", help="Plotters: reorder strokes to save time.  [on]"),
    flag("--pen", "pens", multiple=True, metavar="FROM=N", callback=_pen_map,
         help="Plotters: draw a pen or colour of the drawing with pen N."),
    flag("--pen-speed", "pen_speeds", multiple=True, metavar="[N=]CM/S", callback=_pen_speeds,
         help="Plotters: the speed of every pen, or of pen N."),
    flag("--relative/--absolute", help="Plotters: relative moves take fewer bytes.  [absolute]"),
    flag("--smooth/--no-smooth", help="Coragraph: draw curves through the points.  [off]"),
    flag("--hardware/--no-hardware", help="Terminals: use their dashes and characters.  [on]"),
    flag("--baud", type=int, metavar="N", help="The speed of the serial line.  [9600]"),
    flag("--strips", type=int, metavar="N", help="Printers: spread over up to N paper widths."),
    flag("--ramp", type=choice("symap", "long"), help="Printers: the grey scale."),
    flag("--dither/--no-dither", help="Printers: diffuse tone errors.  [in photographs]"),
)  # fmt: skip

output_flags = flag_set(
    "outputs", Outputs, *FILE_FLAGS, *DEVICE_FLAGS, *PICTURE_FLAGS, *DRAWING_FLAGS
)
