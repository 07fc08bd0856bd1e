"""`plotroom landuse`."""

from collections.abc import Callable

import click

from plotroom.analysis.inputs.grid_writing import GRID_SUFFIXES
from plotroom.analysis.landuse.study import Findings, Study
from plotroom.analysis.landuse.study_files import read_study
from plotroom.cli.handover import Ending, ending_flags
from plotroom.cli.help import command
from plotroom.cli.messages import working
from plotroom.cli.sheets import CELL_FLAGS
from plotroom.display.errors import about


@click.group(epilog="Example: plotroom landuse score valley.toml cautious -o scores.pdf")
def landuse() -> None:
    """Score sites and plans on a bank of layers. One TOML file describes the study."""


def _add(name: str, ask: Callable[..., Findings], names: str, example: str, words: str) -> None:
    @landuse.add_command
    @command(f"landuse {name} valley.toml {example} -o {name}.pdf", name=name, help=words)
    @click.argument("path", metavar="STUDY")
    @click.argument("chosen", metavar=names, nargs=-1)
    @ending_flags("each map's grid", *GRID_SUFFIXES, style=CELL_FLAGS)
    def run(path: str, chosen: tuple[str, ...], ending: Ending) -> int:
        if chosen[1:] and not names.endswith("..."):
            raise click.UsageError("Name one plan.", click.get_current_context())
        ending.check(path)
        with working(f"reading {path}"):
            study = read_study(path)
        with about(path), working("scoring"):
            findings = ask(study, *chosen)
        ending.hand_over(findings)
        return int(bool(findings.report().get("faults")))


_add("layers", Study.bank, "[LAYER]...", "slope", "Count and map the layers' categories.")
_add("attractiveness", Study.attractiveness, "[USE]...", "stables", "Score each cell for a use.")
_add("impact", Study.impact, "[SYSTEM]...", "erosion", "Grade the harm that uses would do.")
_add("check", Study.check, "[PLAN]", "cautious", "Map a plan; exit with 1 if it has faults.")
_add("score", Study.score, "[PLAN]", "cautious", "Score a plan's attractiveness and impact.")
