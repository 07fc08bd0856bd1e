"""A table of named columns, and the finding and converting of them."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, count, islice

import numpy as np

from plotroom.analysis.inputs.numbers import (
    DecimalMark,
    Unread,
    cell_text,
    is_number,
    marks_shown,
    parse_number,
)
from plotroom.display.errors import InputError, unknown, warn
from plotroom.display.polylines import Floats, Ints

DEGREE_NAMES = (
    ("longitude", "latitude"),
    ("lon", "lat"),
    ("long", "lat"),
    ("lng", "lat"),
    ("longitud", "latitud"),
    ("decimallongitude", "decimallatitude"),
)
COORDINATE_NAMES = (
    ("x", "y"),
    ("easting", "northing"),
    ("east", "north"),
    ("xcoord", "ycoord"),
    ("coordx", "coordy"),
    ("xutm", "yutm"),
    ("utmx", "utmy"),
    ("pointx", "pointy"),
    ("xm", "ym"),
    *DEGREE_NAMES,
    # Last, because these are also the usual names for the parts of a wind or a current.
    ("u", "v"),
)
MAX_CELLS = 50_000_000
_SAMPLE = 2000
# Fewer than for numbers: "none" and "-" may well be categories.
_NO_LABEL = frozenset(["", "na", "n/a", "#n/a", "nan", "null"])


def plain_name(name: str) -> str:
    """Return a column's name without case, punctuation or a unit in brackets."""
    return re.sub(r"(?<=.)[(\[].*|[\W_]", "", _folded(name))


def _folded(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


@dataclass(frozen=True)
class Table:
    """Columns of text, as they stood in the file. `lines` has each row's place there."""

    names: Sequence[str]
    columns: Sequence[Sequence[str]] = field(repr=False)
    lines: Sequence[int] = field(repr=False)
    decimal: DecimalMark | None = None
    """The decimal mark, if it was declared."""
    separator: str = ","
    unit: str = "line"
    """What `lines` counts: lines, rows, cards or features."""

    def __len__(self) -> int:
        return len(self.lines)

    def place(self, row: int) -> str:
        """Return where a row stands in the file, such as "line 12"."""
        return f"{self.unit} {self.lines[row]}"

    @classmethod
    def of(cls, columns: Mapping[str, Iterable[object]], unit: str = "row") -> "Table":
        """Return a table of numbers and strings that a program holds. None and NaN are missing."""
        cells = [list(map(cell_text, column)) for column in columns.values()]
        if len(set(map(len, cells))) != 1:
            raise InputError("a table needs columns, all of one length")
        return cls(list(columns), cells, range(1, len(cells[0]) + 1), None, "\t", unit)

    def take(self, rows: Ints) -> "Table":
        """Return some of the rows."""
        chosen = rows.tolist()
        columns = [[cells[row] for row in chosen] for cells in self.columns]
        return replace(self, columns=columns, lines=[self.lines[row] for row in chosen])

    def beside(self, other: "Table") -> "Table":
        """Return the table with another's columns too. A name that is taken gains a number."""
        names = list(self.names)
        for name in other.names:
            taken = set(map(_folded, names))
            names.append(
                next(n for k in count(1) if _folded(n := name + f"_{k}" * (k > 1)) not in taken)
            )
        return replace(self, names=names, columns=[*self.columns, *other.columns])

    def find(self, *names: str) -> str | None:
        """Return the table's spelling of the first of some names that it has."""
        plain = {plain_name(own): own for own in reversed(self.names)}
        return next((plain[key] for key in map(plain_name, names) if key in plain), None)

    def name_of(self, name: str) -> str:
        """Return the table's own spelling of a column's name."""
        for spell in (str, _folded, plain_name):
            wanted = spell(name.strip())
            found = [own for own in self.names if wanted and spell(own) == wanted]
            if len(found) == 1:
                return found[0]
            if found:
                raise InputError(f"{len(found)} columns are named {name!r}; rename all but one")
        raise unknown("column", name, self.names)

    def coordinate_names(self) -> tuple[str, str]:
        """Return the columns named x and y, or the like."""
        plain = {plain_name(name) for name in self.names}
        for x, y in COORDINATE_NAMES:
            if {x, y} <= plain:
                return self.name_of(x), self.name_of(y)
        listed = ", ".join(self.names[:30])
        raise InputError(
            f"no columns are named x and y; choose two with --x and --y from: {listed}"
        )

    def texts(self, name: str) -> Sequence[str]:
        return self.columns[list(self.names).index(self.name_of(name))]

    def labels(self, name: str) -> list[str]:
        """Return a column of categories, each spelt in one way, with "" for those missing."""
        cells = self.texts(name)
        counts = {c: n for c, n in Counter(cells).most_common() if _folded(c) not in _NO_LABEL}
        if all(map(is_number, counts)):
            values, codes = np.unique(self.numbers(name), return_inverse=True)
            written = ["" if np.isnan(value) else f"{value + 0:.15g}" for value in values]
            return [written[code] for code in codes.tolist()]
        usual: dict[str, str] = {}
        tidy = {cell: " ".join(cell.split()) for cell in counts}
        spelling = {
            cell: usual.setdefault(_folded(cell).rstrip("."), tidy[cell]) for cell in counts
        }
        if odd := [cell for cell in counts if spelling[cell] != tidy[cell]]:
            warn(
                f"{self.place(cells.index(odd[0]))}: took {odd[0]!r} for {spelling[odd[0]]!r};"
                f" {sum(counts[cell] for cell in odd)} in all differ only in case or a full stop"
            )
        return [spelling.get(cell, "") for cell in cells]

    def numbers(self, name: str) -> Floats:
        """Return a column's values, with NaN for those left blank or marked NA."""
        name, cells = self.name_of(name), self.texts(name)
        if isinstance(first := next(filter(None, cells), ""), Unread):
            raise InputError(first.why)
        mark = self.decimal or self._decimal_mark(name)
        try:
            if mark == "." and "_" not in "".join(cells):
                values = np.array(cells, dtype=np.float64)
                if not np.isinf(values).any():
                    return values
        except ValueError:
            pass
        parsed = [parse_number(cell, mark) for cell in cells]
        for line, cell, value in zip(self.lines, cells, parsed, strict=True):
            if value is None or abs(value) == np.inf:
                raise InputError(
                    f"{self.unit} {line}, column {name!r}: {cell[:40]!r} is not a number;"
                    " correct it, or leave it blank if it is missing"
                )
        return np.array(parsed, dtype=np.float64)

    def _decimal_mark(self, name: str) -> DecimalMark:
        """Tell the mark from the column, then from the rest of the table, then by convention."""
        cells = self.texts(name)
        marked = (cell for cell in cells if "," in cell or "." in cell)
        if self.separator == "," and "," not in "".join(cells):
            return "."
        if shown := marks_shown(islice(marked, _SAMPLE)):
            return "." if "." in shown else ","
        shown = marks_shown(chain.from_iterable(islice(c, _SAMPLE) for c in self.columns))
        if len(shown) == 1:
            return shown.pop()
        # Semicolons are what spreadsheets write where the comma is the decimal mark.
        usual: DecimalMark = "," if self.separator == ";" else "."
        other: DecimalMark = "." if usual == "," else ","
        for line, cell in zip(self.lines, cells, strict=True):
            if other in cell and parse_number(cell, usual) != parse_number(cell, other):
                raise InputError(
                    f"{self.unit} {line}, column {name!r}: in {cell!r}, {other!r} could mark"
                    " decimals or thousands; say which with --decimal point or --decimal comma"
                )
        return usual
