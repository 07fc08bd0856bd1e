"""From a grey or colour image to a bitmap for each ink."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from PIL import Image

from plotroom.devices.scanner import colours
from plotroom.devices.scanner.bitmap import Bitmap, bands
from plotroom.devices.scanner.image import plain
from plotroom.devices.scanner.scan import NEGATIVE, Ink, Progress
from plotroom.devices.scanner.threshold import MARGIN, Levels, Lighting, Sheet, Survey
from plotroom.display.polylines import Bools, Floats
from plotroom.display.style import Colour

_SAMPLES_A_BAND = 20_000


class Separation:
    """An image whose light has been measured. What is not given is found from the image."""

    def __init__(
        self, image: Image.Image, threshold: float | None, negative: bool | None, progress: Progress
    ) -> None:
        sheet = Sheet(image, "black" if _is_white_on_clear(image) else "white")
        survey = Survey.of(sheet, progress)
        if survey.is_negative if negative is None else negative:
            sheet, survey = replace(sheet, negative=True), survey.inverted()
        self._sheet, self._lighting = sheet, Lighting(survey)
        self._threshold, self._progress = threshold, progress
        self._is_grey = not np.ptp([survey.darkest, survey.lightest], axis=1).any()

    @property
    def notes(self) -> tuple[str, ...]:
        uneven = self._lighting.is_uneven and self._threshold is None
        return (NEGATIVE,) * self._sheet.negative + ("the light is uneven",) * uneven

    def inks(self, named: Sequence[Colour] = ()) -> tuple[Ink, ...]:
        """Return each ink's cells. With `named` colours, a cell goes to the nearest of those."""
        if self._is_grey or len(named) == 1:
            return (Ink(self._bitmaps(None)[0], named[0] if len(named) == 1 else None),)
        if named:
            hues = np.array(named, dtype=float)
            return tuple(
                map(Ink, self._bitmaps(hues if self._sheet.negative else 255 - hues), named)
            )
        samples = self._samples()
        if not len(samples):
            return (Ink(self._bitmaps(None)[0]),)
        found = colours.find_inks(samples)
        shown = [colours.colour_of(ink, negative=self._sheet.negative) for ink in found]
        return tuple(map(Ink, self._bitmaps(found if len(found) > 1 else None), shown))

    def _band(self, top: int, bottom: int) -> tuple[Levels, Bools]:
        """Return the darkness of some rows and which cells are ink, with a margin on each side."""
        levels = self._sheet.levels(top, bottom, MARGIN)
        darkness = self._lighting.darkness(levels, top - MARGIN)
        if self._threshold is None:
            return darkness, self._lighting.inked(darkness)
        return darkness, (~levels).max(axis=0) > 255 * self._threshold

    def _samples(self) -> Floats:
        columns, rows = self._sheet.image.size
        samples = []
        for top, bottom in bands(rows, columns):
            self._progress("finding the inks", top / rows)
            cores = colours.cores(*self._band(top, bottom))
            samples.append(cores[:: len(cores) // _SAMPLES_A_BAND + 1].copy())
        return np.vstack(samples)

    def _bitmaps(self, inks: Floats | None) -> list[Bitmap]:
        columns, rows = self._sheet.image.size
        bitmaps = [Bitmap.blank(rows, columns) for _ in range(1 if inks is None else len(inks))]
        for top, bottom in bands(rows, columns):
            self._progress("thresholding", top / rows)
            darkness, inked = self._band(top, bottom)
            parts = [inked] if inks is None else colours.shared_out(darkness, inked, inks)
            for bitmap, part in zip(bitmaps, parts, strict=True):
                bitmap.put(top, part[MARGIN:-MARGIN])
        return bitmaps


def _is_white_on_clear(image: Image.Image) -> bool:
    """Say whether all that is opaque in a mostly clear image would vanish on white paper."""
    if not image.has_transparency_data:
        return False
    sample = plain(image.resize(np.minimum(image.size, 1000).tolist(), Image.Resampling.NEAREST))
    if sample.mode != "RGBA":
        return False
    cells = np.asarray(sample)
    opaque = cells[..., 3] > 127
    return bool(0 < opaque.mean() < 0.5 and np.mean(cells[opaque][:, :3].min(axis=1) > 200) > 0.99)
