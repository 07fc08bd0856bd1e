"""What makes `savefig` write a device's own language."""

import os
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from plotroom.api.writing import encode, write
from plotroom.devices.options import WriteOptions
from plotroom.devices.registry import FORMATS
from plotroom.display.drawing import Drawing, Sheet
from plotroom.display.errors import InputError
from plotroom.display.fit import Placement
from plotroom.display.polylines import Box
from plotroom.mpl.figure import figure_drawing

_OURS = {
    name: each.description
    for each in FORMATS
    if each.name not in ("image", "turns")
    for name in (each.name, *each.suffixes.replace(".", "").split())
}
_OPTIONS = {"device", "paper", *(each.name for each in fields(WriteOptions))} - {"dpi"}
# `savefig` keywords that mean nothing to a device.
_IGNORED = {"orientation", "metadata", "pil_kwargs", "bbox_extra_artists", "backend"}


class FigureCanvas(FigureCanvasAgg):
    """Saves to plotroom's formats. Pictures stay matplotlib's own unless a device is named."""

    filetypes = _OURS | FigureCanvasAgg.filetypes

    def print_figure(self, filename: Any, *arguments: Any, **keywords: Any) -> Any:
        named = isinstance(filename, str | os.PathLike)
        suffix = Path(filename).suffix[1:] if named else ""
        format = (keywords.get("format") or suffix or self.get_default_filetype()).lower()
        is_picture = format in FigureCanvasAgg.filetypes
        if format not in _OURS or (is_picture and _OPTIONS.isdisjoint(keywords)):
            return super().print_figure(filename, *arguments, **keywords)
        options = {name: value for name, value in keywords.items() if name not in _IGNORED}
        options["format"] = format
        if options.get("dpi") == "figure":
            options["dpi"] = self.figure.dpi
        subject = _Saved(self.figure, _margin(options))
        patch = self.figure.patch
        own = {"facecolor": patch.get_facecolor(), "edgecolor": patch.get_edgecolor()}
        asked = {name: options.pop(name, None) or _setting(name) for name in own}
        patch.set(**{name: colour for name, colour in asked.items() if not _is(colour, "auto")})
        try:
            if named:
                write(subject, filename, **options)
            else:
                filename.write(encode(subject, **options))
        finally:
            patch.set(**own)
        return None


@dataclass(frozen=True)
class _Saved:
    """A figure, and the margin in millimetres to leave round its ink if it is to be cropped."""

    figure: Figure
    margin: float | None

    def draw(self, sheet: Sheet, /) -> Drawing:
        drawing = figure_drawing(self.figure, sheet)
        (page,) = drawing.pages
        if self.margin is None or sheet.cell or page.bounds is None:
            return drawing
        box: Box = page.bounds.grown(self.margin)
        return Drawing([Placement(shift=(-box.x0, -box.y0)).page(page, (box.width, box.height))])


def _margin(options: dict[str, Any]) -> float | None:
    """Take `bbox_inches` and `pad_inches` out of the options, and return their margin."""
    box, pad = options.pop("bbox_inches", None) or _setting("bbox"), options.pop("pad_inches", None)
    if box is None:
        return None
    if not _is(box, "tight"):
        raise InputError("on a device, bbox_inches can only be 'tight'; resize the figure instead")
    return 25.4 * float(_setting("pad_inches") if pad in (None, "layout") else pad)


def _setting(name: str) -> Any:
    return matplotlib.rcParams[f"savefig.{name}"]  # type: ignore[index]


def _is(value: object, word: str) -> bool:
    return isinstance(value, str) and value == word
