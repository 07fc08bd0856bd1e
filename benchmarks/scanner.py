"""A contour sheet from image to plot file, beside scikit-image's thinning alone."""

import math
from pathlib import Path

import numpy as np
from contourpy import contour_generator
from measure import PLOTROOM, WORK, Command, peer, report, side_by_side
from PIL import Image, ImageDraw
from scipy.ndimage import gaussian_filter

SIDE, LINE_WIDTH, INK_SHARE = 10_000, 5, 0.09
# The ground is known at every 20th cell, and its hills are some hundreds of cells across.
GRID_STEP, HILL = 20, 14

SKELETONIZE = """
import sys, time, numpy, PIL.Image, skimage.morphology
PIL.Image.MAX_IMAGE_PIXELS = None
ink = ~numpy.asarray(PIL.Image.open(sys.argv[1]))
start = time.process_time()
skimage.morphology.skeletonize(ink)
open("skeletonize-seconds.txt", "a").write(f"{time.process_time() - start}\\n")
"""


def contour_sheet(side: int) -> Path:
    """Return a seeded black-and-white PNG. A larger one has more hills, not larger ones."""
    path = WORK / f"contours-{side}.png"
    if path.exists():
        return path
    nodes = side // GRID_STEP + 1
    heights = gaussian_filter(np.random.default_rng(7).normal(size=(nodes, nodes)), HILL)
    slope = np.hypot(*np.gradient(heights, GRID_STEP)).mean()
    interval = slope * LINE_WIDTH / INK_SHARE
    contours = contour_generator(z=heights)
    sheet = Image.new("1", (side, side), 1)
    pen = ImageDraw.Draw(sheet)
    for level in np.arange(heights.min(), heights.max(), interval):
        for line in contours.lines(level):
            pen.line((line * GRID_STEP).ravel().tolist(), 0, LINE_WIDTH, joint="curve")
    WORK.mkdir(parents=True, exist_ok=True)
    sheet.save(path, dpi=(400, 400))
    return path


def scan(sheet: Path) -> Command:
    return [PLOTROOM, "scan", sheet, "-o", "traced.plot", "--save", "traced.geojson"]


def main() -> None:
    sheet, tenfold = contour_sheet(SIDE), contour_sheet(round(SIDE * math.sqrt(10)))
    # The peer times its one call itself, so that its start and its decoding are not counted.
    record = WORK / "skeletonize-seconds.txt"
    record.unlink(missing_ok=True)
    ours, _, larger = side_by_side(
        scan(sheet), [peer("python"), "-c", SKELETONIZE, sheet], scan(tenfold), repeats=3
    )
    thinning = float(np.median(np.loadtxt(record)))
    report("10,000 x 10,000 contours: time, to skeletonize alone", ours.seconds, thinning, 1.5)
    report("10,000 x 10,000 contours: memory", ours.megabytes, 600, 1, "MB")
    report("ten times the area: time, to the first sheet", larger.seconds, ours.seconds, 12)
    report("ten times the area: memory", larger.megabytes, 1500, 1, "MB")


if __name__ == "__main__":
    main()
