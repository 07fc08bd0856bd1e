"""The end of every analysis: its files are written, all or none, and its summary is printed."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial, wraps
from pathlib import Path
from typing import Any

import click

from plotroom.analysis.inputs.projection import Projection
from plotroom.analysis.products import Product
from plotroom.api.target import Subject
from plotroom.cli.flags import Command, Decorator, flag, flag_set
from plotroom.cli.messages import working
from plotroom.cli.outputs import Outputs, output_flags
from plotroom.cli.sheets import style_flags
from plotroom.cli.tables import Styled, print_lines, report_file
from plotroom.display.errors import InputError, about

REPORT_FLAG = flag(
    "--report", type=Path, metavar="FILE.json", help="Write every statistic as JSON."
)


@dataclass(frozen=True)
class Handover:
    """What the user asked for besides pictures. `suffixes` are those that can be saved."""

    suffixes: Sequence[str] = ()
    report: Path | None = None
    save: Sequence[Path] = ()

    def check(self, outputs: Outputs, *inputs: str | None) -> None:
        """Refuse files that cannot be written, before any work is done."""
        for path in self.save:
            if path.suffix.lower() not in self.suffixes:
                listed = ", ".join(self.suffixes)
                raise InputError(f"{path}: --save writes {listed}; use one of those")
        taken = {Path(name).resolve(): "read" for name in inputs if name}
        for path in filter(None, (self.report, *self.save, *outputs.paths)):
            if use := taken.get(path.resolve()):
                raise InputError(f"{path}: it is already being {use}; choose another name")
            if not path.parent.is_dir():
                raise InputError(f"{path}: cannot write it: its folder does not exist")
            taken[path.resolve()] = "written"

    def hand_over_product(
        self,
        outputs: Outputs,
        product: Product,
        style: Mapping[str, Any] | None = None,
        projection: Projection | None = None,
    ) -> None:
        """Hand over a product. If degrees were laid flat by a `projection`, say so and undo it."""
        told = {"projection": projection.definition} if projection else {}
        plane = (
            f"\n\nx and y are {projection.units} in {projection.definition}." if projection else ""
        )
        with working("measuring"):
            summary = product.summary() + plane
        self.hand_over(
            outputs,
            Styled(product.draw, dict(style or {})),
            summary,
            report=lambda: product.report() | told,
            files=lambda path: product.files(path, projection),
        )

    def hand_over(
        self,
        outputs: Outputs,
        picture: Subject,
        summary: str,
        *,
        report: Callable[[], dict[str, Any]],
        files: Callable[[Path], Mapping[Path, bytes]] = lambda path: {},
    ) -> None:
        """Write and print. `files` gives what is saved under a name, with any that go beside it."""
        contents = report_file(self.report, report() if self.report else {})
        for path in self.save:
            with about(path), working(f"saving {path}"):
                contents |= files(path)
        outputs.write(picture, also=contents)
        print_lines(summary, err=outputs.use_standard_output)


def handover_flags(saved: str = "", *suffixes: str) -> Decorator:
    """Return the flag --report and, if something is `saved`, the flag --save."""
    words = f"Write {saved} as {', '.join(suffixes)}. May be repeated."
    save = flag("--save", type=Path, multiple=True, metavar="FILE", help=words)
    return flag_set("handover", partial(Handover, suffixes), REPORT_FLAG, *[save] * bool(saved))


@dataclass(frozen=True)
class Ending:
    """All that is to be done with a product: its files, its style and its pictures."""

    handover: Handover
    style: dict[str, Any]
    outputs: Outputs

    def check(self, *inputs: str | None) -> None:
        self.handover.check(self.outputs, *inputs)

    def hand_over(self, product: Product, projection: Projection | None = None) -> None:
        self.handover.hand_over_product(self.outputs, product, self.style, projection)


def ending_flags(*saved: str, style: Sequence[click.Parameter]) -> Decorator:
    """Return the flags of an `Ending`. `saved` is what --save writes, and then its suffixes."""

    def decorate(command: Command) -> Command:
        @wraps(command)
        def gathered(
            handover: Handover, style: dict[str, Any], outputs: Outputs, **rest: Any
        ) -> Any:
            return command(**rest, ending=Ending(handover, style, outputs))

        return handover_flags(*saved)(style_flags(*style)(output_flags(gathered)))

    return decorate
