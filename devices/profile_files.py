"""Profiles from TOML: the built-in ones, and the user's own."""

import os
from functools import cache
from pathlib import Path
from typing import Any

import msgspec

from plotroom.devices.profile import Profile
from plotroom.devices.registry import profile_type
from plotroom.display.errors import InputError, about, unknown
from plotroom.display.files import parse_toml, read_bytes

VERSION = 1
MAX_PROFILE_BYTES = 2**20

_BUILT_IN = Path(__file__).parent / "profiles"

Device = str | os.PathLike[str] | Profile
"""A built-in profile's name, the path of a TOML file, or a profile already loaded."""


def profile_names() -> list[str]:
    """Return the names of the built-in profiles."""
    return sorted(path.stem for path in _BUILT_IN.glob("*.toml"))


def load_profile(device: Device, paper: str | None = None) -> Profile:
    """Return a device's profile, by name or from a TOML file, with `paper` loaded.

    >>> load_profile("hp7475a", "A3").sheet().size  # doctest: +ELLIPSIS
    (402.0..., 274.6...)
    """
    if isinstance(device, Profile):
        profile = device
    elif isinstance(device, str) and not device.lower().endswith(".toml"):
        profile = _built_in(device.lower())
    else:
        with about(os.fspath(device)):
            profile = _from_table(_table(Path(device)))
    return profile.with_paper(paper) if paper else profile


@cache
def _built_in(name: str) -> Profile:
    return _from_table(_table(_built_in_path(name)))


def _built_in_path(name: str) -> Path:
    if name not in profile_names():
        raise unknown("device", name, profile_names())
    return _BUILT_IN / f"{name}.toml"


def _table(path: Path) -> dict[str, Any]:
    """Return a file's settings, laid over those of the built-in profile it is based on."""
    table = parse_toml(read_bytes(path, limit=MAX_PROFILE_BYTES))
    if (version := table.pop("version", VERSION)) != VERSION:
        raise InputError(
            f"it is a version {version!r} profile; this plotroom reads version {VERSION}"
        )
    table.setdefault("name", path.stem)
    if base := table.pop("based_on", None):
        return _table(_built_in_path(str(base).lower())) | table
    return table


def _from_table(table: dict[str, Any]) -> Profile:
    if "kind" not in table:
        raise InputError('it needs a `kind`, or a line such as `based_on = "hp7475a"`')
    kind = profile_type(str(table.pop("kind")).lower())
    for key in table.keys() - set(kind.__struct_fields__):
        raise unknown("setting", key, kind.__struct_fields__)
    try:
        profile = msgspec.convert(table, kind)
    except msgspec.ValidationError as error:
        raise InputError(str(error).replace("`$.", "`")) from error
    papers = profile.paper_names()
    if papers and profile.paper_named(profile.paper) is None and len(papers) == 1:
        return profile.with_paper(papers[0])
    return profile.with_paper(profile.paper or papers[0]) if papers else profile
