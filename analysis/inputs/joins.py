"""Joining two tables by a key, however each has spelt it."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from plotroom.analysis.inputs.numbers import Exact, Unread
from plotroom.analysis.inputs.table import Table
from plotroom.analysis.reports import written
from plotroom.display.errors import InputError, warn

_MOST_TRIED = 40


def plain_key(cell: str) -> str:
    """Return a key without its case, accents, spacing or needless zeros.

    >>> plain_key(" San Luis  Potosí"), plain_key("007"), plain_key("7.0")
    ('san luis potosi', '7', '7')
    """
    bare = "".join(c for c in unicodedata.normalize("NFKD", cell) if not unicodedata.combining(c))
    key = " ".join(bare.casefold().split())
    return found[1] if (found := re.fullmatch(r"0*(\d+)(?:\.0*)?", key)) else key


def joined(own: Table, other: Table, on: Sequence[str] | None = None) -> Table:
    """Return a table with the columns of another. `on` names the key: once, or in each table.

    By default it is the pair of columns that match best. Keys with no partner are reported.
    """
    ours, theirs = (own.name_of(on[0]), other.name_of(on[-1])) if on else _best_pair(own, other)
    keys, rows = list(map(plain_key, own.texts(ours))), dict[str, int]()
    for row, key in enumerate(map(plain_key, other.texts(theirs))):
        if key and rows.setdefault(key, row) != row:
            raise InputError(
                f"{other.place(row)}: the key {key!r} is also on {other.place(rows[key])}"
            )
    if not rows.keys() & keys:
        raise InputError(f"no key in its column {theirs!r} is in the column {ours!r}")
    lonely = [cell for cell, key in zip(own.texts(ours), keys, strict=True) if key not in rows]
    unused = [
        other.texts(theirs)[rows[key]] for key in sorted(rows.keys() - keys, key=rows.__getitem__)
    ]
    for names, fault in (
        (lonely, f"of the {ours} keys have no row"),
        (unused, "of its rows match nothing"),
    ):
        if names:
            warn(f"{len(names)} {fault}: {written(names)}")
    kept = [name for name in other.names if name != theirs]
    # The two tables may differ in their decimal marks, so numbers cross over as numbers.
    columns = [
        [cells[rows[key]] if key in rows else "" for key in keys]
        for cells in (_settled(other, name) for name in kept)
    ]
    return own.beside(replace(own, names=kept, columns=columns))


def _settled(table: Table, name: str) -> Sequence[str]:
    cells = table.texts(name)
    try:
        numbers = table.numbers(name).tolist()
    except InputError as error:
        marked, why = list(map(Unread, cells)), f"in the joined table, {error}"
        for cell in marked:
            cell.why = why
        return marked
    return [
        cell if cell.isdigit() else Exact(n) if n == n else ""
        for cell, n in zip(cells, numbers, strict=True)
    ]


def _best_pair(own: Table, other: Table) -> tuple[str, str]:
    def keys_of(table: Table) -> dict[str, set[str]]:
        counts = {
            name: Counter(map(plain_key, cells))
            for name, cells in zip(table.names[:_MOST_TRIED], table.columns, strict=False)
        }
        return {
            name: found.keys() - {""}
            for name, found in counts.items()
            if 2 * len(found) > len(table)
        }

    ours, theirs = keys_of(own), keys_of(other)
    scores = {
        (a, b): (len(ours[a] & theirs[b]) + (plain_key(a) == plain_key(b)) * len(own))
        * bool(ours[a] & theirs[b])
        for a in ours
        for b in theirs
    }
    best = sorted(scores, key=scores.__getitem__, reverse=True)
    if not best or not scores[best[0]]:
        raise InputError("none of its columns holds the zones' keys; name them by --on")
    if plain_key(best[0][0]) != plain_key(best[0][1]):
        warn(f"joined its column {best[0][1]!r} to {best[0][0]!r}; --on chooses others")
    return best[0]
