"""The emulated drum scanner, with the faults of a real one to order."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from PIL import Image, ImageChops

from plotroom.devices.scanner.bitmap import Bitmap
from plotroom.devices.scanner.scan import Ink, Scan, check_dpi
from plotroom.display.drawing import Page
from plotroom.display.polylines import Floats, as_points
from plotroom.display.rasterise import picture_size, rasterise
from plotroom.display.style import check_range

Tones = NDArray[np.float32]

_MOST_DROPOUTS = 1_000_000


@dataclass(frozen=True, kw_only=True)
class Scanner:
    """A photocell that reads a row of cells in each turn of the drum. By default it is faultless.

    >>> from plotroom.display import Area, Box
    >>> square = Page((10, 10), [Area.of([Box(2, 2, 4, 4).ring])])
    >>> int(Scanner(dpi=254).scan(square).cells().sum())
    400
    """

    dpi: float = 400.0
    aperture: float = 1.0
    """The diameter, in cells, of the spot that the photocell sees."""
    threshold: float = 0.5
    """The tone, from 0 for paper to 1 for black, above which a cell is ink."""
    noise: float = 0.0
    """The standard deviation of the photocell's reading, as a tone."""
    specks: float = 0.0
    """The share of cells that are recorded as the opposite of what they are."""
    dropouts: float = 0.0
    """The number of spots, in each square centimetre, where any ink has failed to take."""
    dropout_size: float = 0.3
    """The diameter of those spots in millimetres."""
    skew: float = 0.0
    """How far the sheet is turned anticlockwise about its centre, in degrees."""
    jitter: float = 0.0
    """The standard deviation, in cells, of where each turn starts."""
    seed: int = 0

    def __post_init__(self) -> None:
        check_dpi(self.dpi)
        limits = {"aperture": 50, "threshold": 1, "noise": 1, "specks": 1, "jitter": 50}
        for name, most in (limits | {"dropouts": 1000, "dropout_size": 10, "seed": 2**63}).items():
            check_range(f"the scanner's {name}", getattr(self, name), 0, most)
        check_range("the scanner's skew", self.skew, -45, 45)

    def scan(self, page: Page) -> Scan:
        """Return what the scanner records of a page. The same seed gives the same faults."""
        random = np.random.default_rng(self.seed)
        sheet = self._mounted(page)
        bitmap = Bitmap.blank(sheet.height, sheet.width)
        spots = self._dropouts(sheet.size, random)
        margin = int(self.aperture) + 1
        for top, bottom in bitmap.bands():
            band = sheet.crop((0, top - margin, sheet.width, bottom + margin))
            tones = np.asarray(band) / np.float32(255)
            self._drop_out(tones, spots - (0, top - margin))
            tones = self._jittered(self._seen(tones)[margin:-margin], random)
            if self.noise:
                tones += self.noise * random.standard_normal(tones.shape, dtype=np.float32)
            cells = tones > self.threshold
            if self.specks:
                cells ^= random.random(cells.shape, dtype=np.float32) < self.specks
            bitmap.put(top, cells)
        return Scan((Ink(bitmap),), self.dpi)

    def placed(self, points: ArrayLike, page: Page) -> Floats:
        """Return where points of a page lie on its scan, in millimetres: the truth for a test."""
        centre = np.multiply(picture_size(page, self.dpi), 25.4 / self.dpi / 2)
        cos, sin = np.cos(np.radians(self.skew)), np.sin(np.radians(self.skew))
        moved: Floats = (as_points(points) - centre) @ np.array([[cos, sin], [-sin, cos]]) + centre
        return moved

    def _mounted(self, page: Page) -> Image.Image:
        """Return the page's tones as it sits on the drum. Ink of any colour counts as dark."""
        red, green, blue = rasterise(page, self.dpi, samples=3).split()
        tones = ImageChops.invert(ImageChops.darker(ImageChops.darker(red, green), blue))
        return tones.rotate(self.skew, Image.Resampling.BILINEAR)

    def _dropouts(self, size: tuple[int, int], random: np.random.Generator) -> Floats:
        count = self.dropouts * size[0] * size[1] * (2.54 / self.dpi) ** 2
        check_range("the number of dropouts on the sheet", count, 0, _MOST_DROPOUTS)
        return random.random((round(count), 2)) * size

    def _drop_out(self, tones: Tones, spots: Floats) -> None:
        radius = self.dropout_size * self.dpi / 25.4 / 2
        for x, y in spots[(spots[:, 1] > -radius) & (spots[:, 1] < len(tones) + radius)].tolist():
            top, left = max(int(y - radius), 0), max(int(x - radius), 0)
            near = tones[top : int(y + radius) + 1, left : int(x + radius) + 1]
            rows, columns = np.ogrid[: near.shape[0], : near.shape[1]]
            near[np.hypot(columns + left + 0.5 - x, rows + top + 0.5 - y) < radius] = 0

    def _seen(self, tones: Tones) -> Tones:
        if self.aperture <= 1:
            return tones
        from scipy.ndimage import convolve

        steps = np.arange(-int(self.aperture / 2 + 0.5), int(self.aperture / 2 + 0.5) + 1)
        spot = (self.aperture / 2 + 0.5 - np.hypot(steps, steps[:, None])).clip(0, 1)
        return convolve(tones, spot / spot.sum(), mode="constant")

    def _jittered(self, tones: Tones, random: np.random.Generator) -> Tones:
        if self.jitter:
            columns = np.arange(tones.shape[1])
            for row, shift in zip(tones, random.normal(0, self.jitter, len(tones)), strict=True):
                row[:] = np.interp(columns - shift, columns, row, left=0, right=0)
        return tones
