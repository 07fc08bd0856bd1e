"""What the `golden` fixture gives a test."""

import glob
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pytest

from plotroom.api.reading import read
from plotroom.api.target import Subject, Target, plan
from plotroom.api.writing import numbered, single
from plotroom.comparison.compare import Comparison, Regions, compare
from plotroom.devices.options import WriteOptions
from plotroom.devices.profile_files import Device, load_profile
from plotroom.devices.registry import format_named
from plotroom.display.drawing import Drawing
from plotroom.display.errors import InputError, collect_warnings
from plotroom.display.files import read_bytes, write_whole
from plotroom.golden.naming import slug

_DEFAULT_DEVICE = "hp7475a"
_ROLES = ("expected", "actual", "difference")


@dataclass
class Golden:
    """One test's golden plots. The paths of its references and failures begin as given."""

    _references: Path
    _failures: Path
    update: bool = field(kw_only=True)
    on_write: Callable[[str], None] = field(kw_only=True, repr=False)
    _used: set[str] = field(default_factory=set, init=False)

    def check(
        self,
        subject: Subject,
        *,
        device: Device | None = None,
        paper: str | None = None,
        name: str | None = None,
        format: str | None = None,
        tolerance: float | None = None,
        ignore: Regions = (),
        **options: Any,
    ) -> None:
        """Fail unless the device's bytes for a drawing or result draw what the reference does.

        `name` tells apart several checks of one test on one device. `format` stores something
        other than the device's own language, and `options` are those of `plotroom.write`.
        """
        __tracebackhide__ = True
        if not format:
            device = device or _DEFAULT_DEVICE
            format = load_profile(device).native_format
        (target,) = plan([format_named(format)], device, paper)
        ending = _ending(target, name, paper)
        reference = self._references.with_name(self._references.name + ending)
        failure = self._failures.with_name(self._failures.name + ending)
        if ending in self._used:
            pytest.fail(f"this test has already checked {reference}; give each check a name=")
        self._used.add(ending)

        data = single(target.encode(subject, WriteOptions.of(options)))
        actual = _read_back(data, target)
        _clear(failure)
        shown: dict[str, Drawing | Comparison] = {"actual": actual}
        try:
            with collect_warnings():
                shown["expected"] = expected = _read_back(read_bytes(reference), target)
        except InputError as error:
            trouble = f"cannot be used: {error}" if reference.exists() else "is missing"
        else:
            shown["difference"] = found = compare(
                expected, actual, tolerance=tolerance, ignore=ignore
            )
            if found.equal:
                return
            trouble = f"is {found}"
        pictures = _leave(failure, data, shown, target)
        if self.update:
            reference.parent.mkdir(parents=True, exist_ok=True)
            write_whole({reference: data})
            self.on_write(f"{reference}\n  see {pictures[-1]}")
            return
        seen = "".join(f"\n  {path}" for path in pictures)
        pytest.fail(
            f"the golden plot {reference} {trouble}\nLook at:{seen}\n"
            "If the new plot is right, run pytest with --update-golden."
        )


def _ending(target: Target, name: str | None, paper: str | None) -> str:
    """Return what follows the test's name, such as ".legend.hp7475a-a3.hpgl"."""
    medium = "-".join(filter(None, [target.profile.name if target.profile else "", paper])).lower()
    suffix = (target.format.suffixes.split() or [f".{target.format.name}"])[0]
    return "".join(f".{slug(part)}" for part in (name, medium) if part) + suffix


def _read_back(data: bytes, target: Target) -> Drawing:
    if target.profile and target.format.takes(target.profile):
        return read(data, format=target.format.name, device=target.profile)
    return read(data, fills="hatch")


def _clear(failure: Path) -> None:
    """Remove what an earlier run left, so that no stale picture is taken for a fresh one."""
    failure.unlink(missing_ok=True)
    for role in _ROLES:
        for path in failure.parent.glob(f"{glob.escape(failure.name)}.{role}*.png"):
            path.unlink(missing_ok=True)


def _leave(
    failure: Path, data: bytes, shown: Mapping[str, Drawing | Comparison], target: Target
) -> list[Path]:
    """Write the new bytes and the pictures, and return the first picture of each role."""
    png, options = Target(format_named("png")), WriteOptions(look="plain")
    device = target.profile if target.profile and target.format.takes(target.profile) else None
    files, firsts = {failure: data}, []
    with collect_warnings():
        for role in filter(shown.__contains__, _ROLES):
            firsts.append(failure.with_name(f"{failure.name}.{role}.png"))
            drawing = png.drawing_of(shown[role], options)
            pages = png.picture(drawing, None if role == "difference" else device, options)
            files |= numbered(firsts[-1], pages)
    failure.parent.mkdir(parents=True, exist_ok=True)
    write_whole(files)
    return firsts
