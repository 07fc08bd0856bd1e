"""One output: a format and a device, and how a drawing becomes its bytes."""

import sys
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, TypeAlias, TypeGuard, Union

from plotroom.api.reading import source_device
from plotroom.devices.codec import DeviceCodec, PictureCodec
from plotroom.devices.options import ReadOptions, WriteOptions
from plotroom.devices.profile import Profile
from plotroom.devices.profile_files import Device, load_profile
from plotroom.devices.registry import Format, format_named
from plotroom.display.drawing import Drawable, Drawing, Page, Sheet
from plotroom.display.errors import InputError, unknown
from plotroom.display.fit import Placement, centred, fit

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Subject: TypeAlias = Union[Drawing, Page, Drawable, "Figure"]
"""What can be written: a display list, or something that draws one to suit each device."""

# A picture is laid out for the first of these that has its paper, so it matches the plot.
_PICTURE_SHEETS = ("hp7475a", "hpgl2")
_LOOKS = {"tube": "tek4014", "greenbar": "ibm1403"}


@dataclass(frozen=True)
class Target:
    """`profile` is the device that takes the bytes or, for a picture, the device it shows.

    A picture of no device may still be fitted to a `paper`.
    """

    format: Format
    profile: Profile | None = None
    paper: Sheet | None = None

    def sheet(self) -> Sheet:
        if self.profile:
            return self.profile.sheet()
        return self.paper or load_profile(_PICTURE_SHEETS[0]).sheet()

    def drawing_of(self, subject: Subject, options: WriteOptions) -> Drawing:
        """Return the subject as a display list, at the size asked for."""
        if isinstance(subject, Page):
            drawing = Drawing([subject])
        elif isinstance(subject, Drawing):
            drawing = subject
        elif _is_figure(subject):
            from plotroom.mpl import figure_drawing

            drawing = figure_drawing(subject, self.sheet())
        elif isinstance(subject, Drawable):
            drawing = subject.draw(self.sheet())
        else:
            raise InputError(f"cannot draw a {type(subject).__name__}; give a Drawing or a result")
        pages = drawing.pages or [Page(self.sheet().size)]
        if options.magnify == "fit":
            pages = [fit(page, self.sheet().size, fill=True) for page in pages]
        elif factor := options.magnify:
            larger = Placement(factor)
            pages = [larger.page(p, (p.size[0] * factor, p.size[1] * factor)) for p in pages]
        if options.centre:
            size = self.sheet().size
            pages = [centred(p.bounds, size).page(p, size) if p.bounds else p for p in pages]
        if self.paper:
            pages = [fit(page, self.paper.size) for page in pages]
        return replace(drawing, pages=pages)

    def encode(self, subject: Subject, options: WriteOptions) -> list[bytes]:
        """Return the file's bytes, or a file for each page if the format holds only one."""
        drawing, codec = self.drawing_of(subject, options), self.format.codec
        if isinstance(codec, DeviceCodec):
            return [codec.encode(drawing, self.profile, options)]
        if self.profile:
            return self.picture(as_drawn_by(self.profile, drawing, options), self.profile, options)
        shown = None if self.paper or options.magnify else source_device(drawing)
        if options.look in _LOOKS:
            device = load_profile(_LOOKS[options.look])
            if type(shown) is not type(device):
                drawing, shown = as_drawn_by(device, drawing, options), device
            return self.picture(drawing, shown, options)
        return self.picture(drawing, shown, replace(options, look="plain"))

    def picture(
        self, drawing: Drawing, shown: Profile | None, options: WriteOptions
    ) -> list[bytes]:
        """Return picture files of a drawing that the device `shown`, if any, has already drawn."""
        codec = self.format.codec
        assert isinstance(codec, PictureCodec)
        assert codec.encode
        parts = [Drawing([page]) for page in drawing.pages] if codec.one_page else [drawing]
        return [codec.encode(part, shown, options) for part in parts]


def _is_figure(subject: object) -> "TypeGuard[Figure]":
    # Whoever has a figure has imported matplotlib, and nobody else need wait for it.
    figures = sys.modules.get("matplotlib.figure")
    return figures is not None and isinstance(subject, figures.Figure)


def as_drawn_by(profile: Profile, drawing: Drawing, options: WriteOptions) -> Drawing:
    """Return what a device would really draw: its bytes, read back by its emulator."""
    codec = format_named(profile.native_format).codec
    assert isinstance(codec, DeviceCodec)
    data = codec.encode(drawing, profile, options)
    # A reader refuses a stream that draws nothing, but here that is simply a blank sheet.
    if data == codec.encode(Drawing([Page(page.size) for page in drawing.pages]), profile, options):
        return Drawing.of(profile.sheet().size)
    return codec.decode(data, profile, ReadOptions())


def plan(formats: Sequence[Format], device: Device | None, paper: str | None) -> list[Target]:
    """Return a target for each format. The device and the paper go to those that can take them."""
    chosen = load_profile(device) if device else None
    targets = [_target(format, chosen) for format in formats]
    if chosen and targets and not any(target.profile is chosen for target in targets):
        raise InputError(
            f"the {chosen.name} does not take {formats[0].name};"
            f" write {chosen.native_format} or a picture, or choose another device"
        )
    if not paper or not targets:
        return targets
    loaded = [_with_paper(target, paper) for target in targets]
    if not any(loaded):
        first = targets[0].profile or load_profile(_PICTURE_SHEETS[-1])
        what = f"{first.name} paper" if targets[0].profile else "paper"
        raise unknown(what, paper, first.paper_names() or ["(it takes none)"])
    for target, new in zip(targets, loaded, strict=True):
        # A plot on the wrong paper is a ruined sheet, even if a picture beside it could be drawn.
        if not new and target.profile and _is_paper_for(target.profile, paper):
            target.profile.with_paper(paper)
    return [new or target for target, new in zip(targets, loaded, strict=True)]


def _target(format: Format, chosen: Profile | None) -> Target:
    codec = format.codec
    if isinstance(codec, DeviceCodec):
        suits = chosen and format.takes(chosen)
        return Target(format, chosen if suits else load_profile(codec.default_device))
    if codec.encode is None:
        raise InputError(f"plotroom reads {format.name} files but does not write them; use .png")
    return Target(format, chosen)


def _is_paper_for(profile: Profile, paper: str) -> bool:
    """Say whether a paper is of the sort that the device takes, even if not in that size."""
    generic = load_profile(_PICTURE_SHEETS[-1])
    return isinstance(profile, type(generic)) and generic.paper_named(paper) is not None


def _with_paper(target: Target, paper: str) -> Target | None:
    for profile in [target.profile] if target.profile else map(load_profile, _PICTURE_SHEETS):
        if profile.paper_named(paper):
            loaded = profile.with_paper(paper)
            if target.profile:
                return Target(target.format, loaded)
            return Target(target.format, paper=loaded.sheet())
    return None
