"""The small files that lie beside a grid or a shapefile and say how to read it."""

from pathlib import Path

from plotroom.display.errors import about
from plotroom.display.files import decode_text, read_bytes


def beside(path: Path, suffix: str) -> bytes | None:
    """Return the file of the same name with another suffix, in either case, if there is one."""
    for each in (suffix, suffix.upper()):
        if path.name and (other := path.with_suffix(each)).is_file():
            with about(other.name):
                return read_bytes(other)
    return None


def system_beside(path: Path) -> str | None:
    """Return the coordinate system in a `.prj` file."""
    return decode_text(beside(path, ".prj") or b"").strip() or None
