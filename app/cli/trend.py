"""`plotroom trend`."""

from pathlib import Path
from typing import Any

import click

from plotroom.analysis.inputs.sites import complete_rows, coordinate_columns
from plotroom.analysis.surfaces import TrendFit, fit_trend
from plotroom.cli.messages import printable, working
from plotroom.cli.outputs import Outputs, output_flags
from plotroom.cli.tables import (
    Styled,
    TableSource,
    map_flags,
    print_table,
    report_file,
    report_flag,
    table_flags,
)
from plotroom.display.errors import about


@click.command(epilog="Example: plotroom trend wells.csv --z depth --order 2 -o wells.png")
@click.argument("path", metavar="TABLE")
@click.option("--z", default="z", metavar="COLUMN", help="The column of values.  [z]")
@click.option("--order", default=1, metavar="N", help="The order of the polynomial.  [1]")
@table_flags
@report_flag
@map_flags
@output_flags
def trend(
    path: str,
    z: str,
    order: int,
    report: Path | None,
    source: TableSource,
    style: dict[str, Any],
    outputs: Outputs,
) -> None:
    """Fit polynomial trend surfaces up to some order, test each, and map the last."""
    table = source.read(path)
    with about(path), working("fitting"):
        names = [*coordinate_columns(table, source.x, source.y), table.name_of(z)]
        x, y, values = complete_rows(table, names)
        fit = fit_trend(x, y, values, order=order, name=names[2])
    outputs.write(Styled(fit.draw, style), also=report_file(report, fit.report()))
    _print(fit, err=outputs.use_standard_output)


def _print(fit: TrendFit, *, err: bool) -> None:
    click.echo(printable(f"Trend surfaces of {fit.name}, from {fit.n:,} points") + "\n", err=err)
    rows = [
        [
            str(s.order),
            f"{s.r2:.3f}",
            f"{s.rss:.6g}",
            *(f"{s.f:.4g}", "{}, {}".format(*s.df), f"{s.p:.2g}"),
            *(f"{s.f_increment:.4g}", "{}, {}".format(*s.df_increment), f"{s.p_increment:.2g}"),
        ]
        for s in fit.surfaces
    ]
    print_table(["order", "R²", "residual SS", "F", "df", "p", "F added", "df", "p"], rows, err=err)
    last = fit.surfaces[-1]
    terms = [[term, f"{c:.12g}"] for term, c in zip(last.terms, last.coefficients, strict=True)]
    print_table(["term", f"coefficient, order {last.order}"], terms, err=err)
