"""The printed pages of one map: its tables, the map in its border, and what follows it."""

import textwrap

import numpy as np

from plotroom.analysis.reports import tabulated, written
from plotroom.analysis.symap.characters import Strikes, dot_share, strikes_of, values_on
from plotroom.analysis.symap.lattice import Lattice
from plotroom.analysis.symap.surface import HIGH, INVALID, LOW, Surface
from plotroom.analysis.symap.symbols import Symbols
from plotroom.display.drawing import Page, Sheet
from plotroom.display.listing import Lines, page_of, passes_of

_INCH = 25.4
_LONGEST_BAR = 40


def printed(surface: Surface, sheet: Sheet) -> list[Page]:
    assert sheet.cell
    width, height = sheet.cell
    columns, form = round(sheet.size[0] / width), round(sheet.size[1] / height)
    lattice = surface.lattice((_INCH / width, _INCH / height))
    tables = _plain(_tables(surface, lattice), columns)
    pages = [tables[start : start + form] for start in range(0, len(tables), form)]
    pages += _panels(strikes_of(surface, lattice), lattice, columns - 2)
    titles = [
        "",
        f"SYMAP {surface.kind.upper()} MAP",
        "",
        *surface.parts.titles,
        "",
        *surface.parts.electives.text,
    ]
    pages[-1] += _plain(titles, columns)
    if surface.kind != "base":
        pages[-1] += _key(surface, columns)
    if surface.parts.electives.value(21) and surface.kind != "base":
        rows = (
            f"ROW {n}  " + " ".join(map(written, row))
            for n, row in enumerate(values_on(surface, lattice).tolist(), 1)
        )
        values = _plain(
            ["VALUE AT EACH CHARACTER", "", *(row.replace("nan", "-") for row in rows)], columns
        )
        pages += [values[start : start + form] for start in range(0, len(values), form)]
    return [page_of(lines, sheet.cell, columns, form) for lines in pages]


def _plain(texts: list[str], columns: int) -> Lines:
    """Return lines of text, folded to the paper, with no character that could command a printer."""
    safe = ("".join(c if c.isprintable() else "?" for c in text) for text in texts)
    return [
        passes_of(line)
        for text in safe
        for line in ([text] if len(text) <= columns else textwrap.wrap(text, columns))
    ]


def _tables(surface: Surface, lattice: Lattice) -> list[str]:
    parts, (rows, columns) = surface.parts, lattice.shape
    lines = [line for name, cards in parts.echoes for line in (name, "-" * len(name), *cards, "")]
    lines += [
        f"MAP SCALE = {surface.window.scale:.6g} INCHES TO A UNIT; {rows} ROWS BY {columns} COLUMNS"
    ]
    if surface.kind in ("contour", "proximal", "residual"):
        lines.append(f"FIRST SEARCH RADIUS = {surface.radius:.6g}")
    if surface.kind in ("trend", "residual"):
        lines += ["", *surface.trend.summary().replace("²", "2").upper().split("\n")]
    if 17 in parts.electives or not len(surface.sites):
        return lines
    names = parts.zone_names if parts.conformant else map(str, range(1, len(surface.sites) + 1))
    header = ["ZONE" if parts.conformant else "POINT", "ROW", "COLUMN", "VALUE", "LEVEL"]
    table = [
        [
            name,
            str(row),
            str(column),
            written(value),
            {LOW: "L", HIGH: "H", INVALID: "M"}.get(level, str(level + 1)),
        ]
        for name, (row, column), value, level in zip(
            names,
            lattice.cells(surface.sites).tolist(),
            surface.data.tolist(),
            surface.site_levels.tolist(),
            strict=True,
        )
    ]
    used = 3 if surface.kind == "base" else 5
    return [*lines, "", *tabulated(header[:used], [row[:used] for row in table]).split("\n")]


def _ruler(first: int, last: int, per_inch: float, plain: str) -> list[str]:
    """Return a border's characters: the last figure of each inch, and a plus at each half."""
    marks = {
        round(half * per_inch / 2): "+" if half % 2 else str(half // 2 % 10)
        for half in range(1, int(2 * last / per_inch) + 2)
    }
    return [marks.get(step, plain) for step in range(first, last + 1)]


def _panels(strikes: Strikes, lattice: Lattice, width: int) -> list[Lines]:
    rows, columns = strikes.shape
    side, starts = _ruler(1, rows, lattice.per_inch[1], "I"), range(0, columns, width)
    panels = []
    for number, start in enumerate(starts, 1):
        top = passes_of(
            ["+", *_ruler(start + 1, min(start + width, columns), lattice.per_inch[0], "-"), "+"]
        )
        body = [
            passes_of([edge, *row, edge])
            for edge, row in zip(side, strikes[:, start : start + width].tolist(), strict=True)
        ]
        heading = [[f"PANEL {number} OF {len(starts)}"], []] * (len(starts) > 1)
        panels.append([*heading, top, *body, top])
    return panels


def _key(surface: Surface, columns: int) -> Lines:
    given, limits, counts = surface.parts.electives, surface.limits, surface.frequencies
    symbols = Symbols.of(len(limits) - 1, given.symbols)
    kinds = [
        *[LOW] * bool(counts[LOW] or surface.kind == "trend"),
        *range(len(limits) - 1),
        *[HIGH] * bool(counts[HIGH] or surface.kind == "trend"),
    ]
    width = min(12, (columns - 10) // len(kinds))

    def row(name: str, cells: list[str]) -> str:
        return name.ljust(10) + "".join(cell.rjust(width - 1) + " " for cell in cells)

    def by_level(values: np.ndarray) -> list[str]:
        return [_fitted(values[kind], width - 1) if kind < 10 else "" for kind in kinds]

    data, lines = surface.data[surface.valid], [""]
    if 24 not in given:
        lines += [
            f"DATA VALUE EXTREMES ARE {written(float(data.min()))} AND {written(float(data.max()))}"
        ]
        lines += [f"{counts[INVALID]} VALUES ARE INVALID"] * bool(counts[INVALID])
        lines += ["", "VALUE RANGE OF EACH LEVEL (THE MAXIMUM BELONGS TO THE HIGHEST LEVEL ONLY)"]
        lines += [row("MINIMUM", by_level(limits[:-1])), row("MAXIMUM", by_level(limits[1:]))]
        lines += [
            row("PER CENT", by_level((100 * np.diff(limits) / (np.ptp(limits) or 1)).round(2))),
            "",
        ]
    names = [{LOW: "L", HIGH: "H"}.get(kind, str(kind + 1)) for kind in kinds]
    key = _plain([*lines, "FREQUENCY DISTRIBUTION OF THE DATA", row("LEVEL", names)], columns)

    def swatches(name: str, middle: dict[int, str], shown: list[bool]) -> list[str]:
        cells = list(name.ljust(10))
        for kind, on in zip(kinds, shown, strict=True):
            swatch = [symbols.ground[kind] * on] * (width - 2)
            if 28 in given and kind < 10:
                dots = round(float(dot_share(np.array(kind), len(limits) - 1)) * len(swatch))
                swatch = ["*" * (on and k < dots) for k in range(len(swatch))]
            swatch[len(swatch) // 2 : len(swatch) // 2 + 1] = (
                [middle.get(kind, swatch[len(swatch) // 2])] if swatch else []
            )
            cells += ["", *swatch, ""]
        return passes_of(cells)

    every = [True] * len(kinds)
    key += [
        swatches("", {}, every),
        swatches("SYMBOLS", symbols.points, every),
        swatches("", {}, every),
    ]
    key += _plain([row("FREQUENCY", [str(counts[kind]) for kind in kinds]), ""], columns)
    step = -(-int(counts[kinds].max()) // _LONGEST_BAR) or 1
    bars = range(step, int(counts[kinds].max()) + step, step) if 9 not in given else ()
    return key + [
        swatches(f"{count:9}", {}, (counts[kinds] > count - step).tolist()) for count in bars
    ]


def _fitted(value: float, room: int) -> str:
    """Write a number as exactly as its room allows."""
    spellings = (f"{value + 0:.{digits}g}" for digits in range(9, 0, -1))
    return next(
        (each for each in spellings if len(each) <= min(room, 9 if "." in each else 10)), "*"
    )
