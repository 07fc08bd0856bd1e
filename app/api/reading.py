"""From a file, or its bytes, to a display list."""

import os
from dataclasses import replace
from pathlib import Path
from typing import Any

from plotroom.devices.codec import DeviceCodec
from plotroom.devices.options import ReadOptions
from plotroom.devices.profile import Profile
from plotroom.devices.profile_files import Device, load_profile
from plotroom.devices.registry import Format, detect_format, format_named
from plotroom.display.drawing import Drawing
from plotroom.display.errors import InputError, about
from plotroom.display.files import read_bytes


def read(
    source: str | os.PathLike[str] | bytes,
    *,
    format: str | None = None,
    device: Device | None = None,
    paper: str | None = None,
    **options: Any,
) -> Drawing:
    """Return the drawing in a file, given its path or its bytes.

    The format is told by content, then by suffix, unless `format` names it. `device` and `paper`
    say what a device's stream was meant for, where the stream itself does not show it.
    `docs/library.md` lists the options.

    >>> read(b"IN;SP1;PU0,0;PD400,0;", device="hp7550a").pages[0].bounds
    Box(x0=0.0, y0=0.0, x1=10.0, y1=0.0)
    """
    choices = ReadOptions.of(options)
    profile = load_profile(device, paper) if device else None
    if isinstance(source, bytes):
        return _decode(source, input_format(source, None, format), profile, paper, choices)
    with about(os.fspath(source)):
        data = read_bytes(source)
        return _decode(data, input_format(data, Path(source), format), profile, paper, choices)


def input_format(data: bytes, path: Path | None, name: str | None = None) -> Format:
    """Return the format that is named, or else the one that the content or the suffix shows."""
    if not data:
        raise InputError("the file is empty")
    return format_named(name) if name else detect_format(data, path)


def _decode(
    data: bytes, format: Format, profile: Profile | None, paper: str | None, options: ReadOptions
) -> Drawing:
    codec = format.codec
    if isinstance(codec, DeviceCodec):
        if profile is None and paper:
            profile = load_profile(codec.default_device, paper)
        if profile is not None and not format.takes(profile):
            raise InputError(f"it is {format.name}, which the {profile.name} does not take")
        drawing = codec.decode(data, profile, options)
    elif codec.decode:
        drawing = codec.decode(data, options)
    elif format.name == "png":
        raise InputError("it does not start as a PNG file does")
    else:
        raise InputError(f"plotroom writes {format.name} but does not read it")
    return replace(drawing, source=format.name)


def source_device(drawing: Drawing) -> Profile | None:
    """Return the usual device for the language that a drawing was read from, if it was."""
    codec = format_named(drawing.source).codec if drawing.source else None
    return load_profile(codec.default_device) if isinstance(codec, DeviceCodec) else None
