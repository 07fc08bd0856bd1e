"""From a display list, or a result that draws one, to bytes and files."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from plotroom.api.target import Subject, plan
from plotroom.devices.options import WriteOptions
from plotroom.devices.profile_files import Device
from plotroom.devices.registry import FORMATS, Format, format_by_suffix, format_named
from plotroom.display.errors import InputError, about, warn
from plotroom.display.files import write_whole


def write(
    subject: Subject,
    path: str | os.PathLike[str],
    *,
    format: str | None = None,
    device: Device | None = None,
    paper: str | None = None,
    **options: Any,
) -> list[Path]:
    """Write a drawing to a file, whole or not at all, and return the paths written.

    The suffix picks the format unless `format` does. An analysis result is laid out afresh to suit
    the device. With a picture format, `device` shows what that device would draw. A PNG or SVG
    file holds one page, so later pages go to `name-2.png` and so on. `docs/library.md` lists the
    options.
    """
    path = Path(path)
    (target,) = plan([output_format(path, format)], device, paper)
    choices = WriteOptions.of(options)
    with about(path):
        files = numbered(path, target.encode(subject, choices))
    write_whole(files)
    return list(files)


def encode(
    subject: Subject,
    format: str,
    *,
    device: Device | None = None,
    paper: str | None = None,
    **options: Any,
) -> bytes:
    """Return the bytes that `write` would put in a file."""
    (target,) = plan([format_named(format)], device, paper)
    return single(target.encode(subject, WriteOptions.of(options)))


def output_format(path: Path, name: str | None = None) -> Format:
    """Return the format that is named, or else the one that the path's suffix stands for."""
    if found := format_named(name) if name else format_by_suffix(path):
        return found
    usual = " ".join(each.suffixes.split()[0] for each in FORMATS if each.suffixes)
    raise InputError(f"{path}: its suffix names no format; use one of {usual}, or give --to")


def page_path(path: Path, number: int) -> Path:
    """Return the file for one page, in a format that holds only one."""
    return path if number == 1 else path.with_stem(f"{path.stem}-{number}")


def numbered(path: Path, contents: Sequence[bytes]) -> dict[Path, bytes]:
    """Give the first content the path itself, and number the rest from 2."""
    later = [page_path(path, number) for number in range(2, len(contents) + 1)]
    if later:
        span = later[0].name if len(later) == 1 else f"{later[0].name} to {later[-1].name}"
        warn(f"there are {len(contents)} pages and the format holds one; the rest are in {span}")
    return dict(zip([path, *later], contents, strict=True))


def single(contents: Sequence[bytes]) -> bytes:
    """Return the one content there is, where files cannot be numbered."""
    if len(contents) != 1:
        raise InputError(f"there are {len(contents)} pages and the format holds one; choose a page")
    return contents[0]
