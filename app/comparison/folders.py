"""Comparing two folders, file by file."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, Literal

from plotroom.comparison.readings import Fills, Judge, Judged, read_and_judge
from plotroom.comparison.result import Comparison
from plotroom.devices.registry import format_by_suffix
from plotroom.display.drawing import Drawing
from plotroom.display.errors import InputError

Status = Literal["equal", "different", "missing", "extra", "unreadable"]

_NEVER_READ = ("pdf", "html")


@dataclass(frozen=True)
class Pair:
    """The plots of one name in two folders. One is "missing" if only the first folder has it."""

    name: str
    status: Status
    expected: Drawing | None = None
    actual: Drawing | None = None
    comparison: Comparison | None = None
    error: str | None = None

    @classmethod
    def of(cls, name: str, judged: Judged) -> "Pair":
        return cls(name, "equal" if judged.comparison else "different", *judged)

    def __str__(self) -> str:
        if self.comparison is not None:
            return str(self.comparison)
        return (
            self.error or f"only in the {'first' if self.status == 'missing' else 'second'} folder"
        )

    def as_dict(self) -> dict[str, Any]:
        found = {"equal": False} if self.comparison is None else self.comparison.as_dict()
        return {"name": self.name, "status": self.status, "error": self.error} | found


def compare_folders(
    first: Path,
    second: Path,
    read: Callable[[str, Fills], Drawing],
    judge: Judge,
) -> Iterator[Pair]:
    """Yield the plots of two folders and their subfolders, compared, one pair at a time."""
    pairs = _paired(_plots_in(first), _plots_in(second))
    if not pairs:
        raise InputError(f"neither {first} nor {second} holds a file with a plot's suffix")
    for ours, theirs in pairs:
        name = " and ".join(path.as_posix() for path in dict.fromkeys([ours, theirs]) if path)
        try:
            a = partial(read, str(first / (ours or "")))
            b = partial(read, str(second / (theirs or "")))
            if ours and theirs:
                pair = Pair.of(name, read_and_judge(a, b, judge))
            elif ours:
                pair = Pair(name, "missing", expected=a("hatch"))
            else:
                pair = Pair(name, "extra", actual=b("hatch"))
        except InputError as error:
            pair = Pair(name, "unreadable", error=str(error))
        yield pair


def _plots_in(folder: Path) -> set[Path]:
    paths = (path.relative_to(folder) for path in folder.rglob("*") if path.is_file())
    return {
        path
        for path in paths
        if (format := format_by_suffix(path))
        and format.name not in _NEVER_READ
        and not any(part.startswith(".") for part in path.parts)
    }


def _paired(ours: set[Path], theirs: set[Path]) -> list[tuple[Path | None, Path | None]]:
    """Pair files by name, and those left by name without the suffix if that leaves no doubt."""
    pairs: list[tuple[Path | None, Path | None]] = [(path, path) for path in ours & theirs]
    left: dict[Path, tuple[list[Path], list[Path]]] = {}
    for path in ours ^ theirs:
        left.setdefault(path.with_suffix(""), ([], []))[path in theirs].append(path)
    for firsts, seconds in left.values():
        if len(firsts) == len(seconds) == 1:
            pairs.append((firsts[0], seconds[0]))
        else:
            pairs += [(path, None) for path in firsts] + [(None, path) for path in seconds]
    return sorted(pairs, key=lambda pair: str(pair[0] or pair[1]))
