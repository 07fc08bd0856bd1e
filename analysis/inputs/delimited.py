"""Tables in text: finding the separator and the header, whatever surrounds them."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from plotroom.analysis.inputs.numbers import DecimalMark, is_missing, is_number
from plotroom.analysis.inputs.table import COORDINATE_NAMES, MAX_CELLS, Table, plain_name
from plotroom.display.errors import InputError, warn

Row = tuple[int, list[str]]
"""A line number, and the cells there without any empty ones at the end."""

_SEPARATORS = ("\t", ";", "|", ",", " ")
_WORD = re.compile(r'"([^"]*)"|(\S+)')
_SAMPLE = 200
_TOTALS = frozenset(["total", "totals", "grandtotal", "sum", "suma", "summe", "mean", "average"])


def parse_delimited(lines: list[str], decimal: DecimalMark | None) -> Table:
    if declared := re.fullmatch(r'"?sep=(.)"?\s*', lines[0], re.IGNORECASE):
        separator, lines[0] = declared[1], ""
    else:
        separator = max(_SEPARATORS, key=lambda each: _regularity(lines, each))
    return table_of_rows(list(_rows(lines, separator)), decimal, separator)


def _rows(lines: Sequence[str], separator: str) -> Iterator[Row]:
    source: Iterable[Row]
    if separator == " ":
        source = ((n, [a or b for a, b in _WORD.findall(line)]) for n, line in enumerate(lines, 1))
    else:
        source = _csv_rows(lines, separator)
    for number, cells in source:
        while cells and not cells[-1]:
            cells.pop()
        if cells and cells[0].startswith(("#", "```")):
            cells = _uncommented(cells, separator)
        if cells:
            yield number, cells


def _uncommented(cells: list[str], separator: str) -> list[str]:
    """Return nothing for a remark, but keep a header behind a #, and a row such as "#3, 1, 2"."""
    first, *rest = cells
    if _has_coordinates(cells):
        bare = first.lstrip("# ")
        return rest if separator == " " and not bare else [bare or first, *rest]
    is_row = rest and first.strip("#") and not first.startswith(("# ", "##", "```"))
    return cells if is_row and (" " not in first or sum(map(is_number, rest)) > 1) else []


def _has_coordinates(cells: Sequence[str]) -> bool:
    plain = set(map(plain_name, cells))
    return any({x, y} <= plain for x, y in COORDINATE_NAMES)


def _csv_rows(lines: Sequence[str], separator: str) -> Iterator[Row]:
    reader = csv.reader((line + "\n" for line in lines), delimiter=separator, skipinitialspace=True)
    number = 1
    try:
        for cells in reader:
            if reader.line_num > number and reader.line_num == len(lines) > number + 1:
                raise InputError(f"line {number}: a quotation mark is never closed")
            yield number, [cell.strip() for cell in cells]
            number = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"line {number}: {error}; is a quotation mark left open?") from error


def _regularity(lines: Sequence[str], separator: str) -> float:
    """Score a separator by how many rows it splits into cells that are whole numbers or words."""
    sample = list(islice((line for line in lines if line.strip()), _SAMPLE))
    score, widths, headers = 0.0, Counter[int](), set()
    for line in sample:
        try:
            cells = next(_rows([line], separator), (0, []))[1]
        except InputError:
            continue
        widths[len(cells)] += 1
        headers |= {len(cells)} if len(cells) > 1 and not any(map(is_number, cells)) else set()
        if len(cells) > 1 and any(c.count("(") != c.count(")") or c.count('"') % 2 for c in cells):
            # It has cut through brackets or a quotation, such as a polygon in well-known text.
            score += 0.5
        elif len(cells) > 1:
            # A wrong separator leaves the right one inside cells, which are then no numbers.
            score += 1 + sum(is_number(cell) and cell[-1] != "," for cell in cells) / len(cells)
    # Spaces part an address into numbers and words too, but not into as many as the header has.
    return score * (1.5 if widths and widths.most_common(1)[0][0] in headers else 1)


def table_of_rows(
    rows: Sequence[Row], decimal: DecimalMark | None, separator: str, unit: str = "line"
) -> Table:
    """Return the table in rows that may have a title above them, or no header."""
    if not rows:
        raise InputError("the table is empty")
    widths = Counter(len(cells) for _, cells in rows[:_SAMPLE])
    width = max(widths, key=lambda each: (widths[each], each))
    names, body = _header(rows, width)
    if not body:
        raise InputError("the table has a header but no rows")
    body, width = without_totals(body, unit), len(names)
    if width * len(body) > MAX_CELLS:
        raise InputError(f"the table passes the limit of {MAX_CELLS:,} cells")
    for line, cells in body:
        if len(cells) > width or (len(cells) < width and separator == " "):
            hint = "; are there unquoted decimal commas?" if separator == "," else ""
            raise InputError(f"{unit} {line} has {len(cells)} cells and the header {width}{hint}")
        cells += [""] * (width - len(cells))
    columns = list(zip(*(cells for _, cells in body), strict=True))
    return Table(names, columns, [line for line, _ in body], decimal, separator, unit)


def without_totals(body: Sequence[Row], unit: str) -> Sequence[Row]:
    """Drop the sums at the foot of a spreadsheet, which would pass for one more site."""
    while len(body) > 1:
        line, cells = body[-1]
        word = next((cell for cell in cells if plain_name(cell) in _TOTALS), None)
        if word is None or any(word in others for _, others in body[:-1]):
            break
        warn(f"left out {unit} {line}, which is marked {word!r}")
        body = body[:-1]
    return body


def _header(rows: Sequence[Row], width: int) -> tuple[list[str], Sequence[Row]]:
    """Return the names of the columns, and the rows below them."""
    for index, (_, cells) in enumerate(rows[:_SAMPLE]):
        if len(cells) >= width - 1 and _has_coordinates(cells):
            return _named(cells), rows[index + 1 :]
    full = [index for index, (_, cells) in enumerate(rows[:_SAMPLE]) if len(cells) >= width]
    first = next((index for index in full if any(map(is_number, rows[index][1]))), None)
    if first is None:
        return _named(rows[full[0]][1]), rows[full[0] + 1 :]
    first = _first_record(rows, first, width)
    if first and len(rows[first - 1][1]) > 1 and not any(map(is_number, rows[first - 1][1])):
        return _named(rows[first - 1][1]), rows[first:]
    if above := [index for index in full if index < first]:
        return _named(rows[above[-1]][1]), rows[above[-1] + 1 :]
    top, *below = ([*map(is_number, cells)] for _, cells in rows[first : first + 2])
    if all(top) or (below == [top] and sum(top) > 1):
        # With more columns than three, there is no telling which are the coordinates.
        return _named(["x", "y", "z"][:width] if width <= 3 else [""] * width), rows[first:]
    return _named(rows[first][1]), rows[first + 1 :]


def _first_record(rows: Sequence[Row], first: int, width: int) -> int:
    """Step back from the first full row of numbers, over any that lack some or all of theirs."""
    numeric = [k for k, cell in enumerate(rows[first][1]) if is_number(cell)]
    for index in reversed(range(first)):
        cells = rows[index][1]
        if not all(is_missing(cells[k]) or is_number(cells[k]) for k in numeric if k < len(cells)):
            return index + 1 if len(cells) >= width else first
    return first


def _named(cells: Sequence[str]) -> list[str]:
    return [cell or str(number) for number, cell in enumerate(cells, 1)]
