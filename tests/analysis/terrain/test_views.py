"""Hidden lines, against a depth buffer that shares no code with them."""

import numpy as np
import pytest
from scipy import ndimage
from scipy.spatial import KDTree
from scipy.spatial.transform import Rotation

from plotroom import InputError
from plotroom.analysis import terrain
from plotroom.analysis.inputs import Grid
from plotroom.analysis.maps.lettering import BROWN, GREEN, RED
from plotroom.display import Polylines, Strokes
from plotroom.display.dash import dash_lines

SIZE, PIXEL, BASE = 30, 0.06, -3


class DepthBuffer:
    """Throws a fine cloud of points from the whole solid at a screen, and keeps the nearest."""

    def __init__(self, grid, azimuth, altitude, distance, stepped):
        self.grid, self.stepped = grid, stepped
        self.turn = Rotation.from_euler("zx", [azimuth + 180, altitude - 90], degrees=True)
        top = np.nanmax(grid.values)
        self.centre = np.array([SIZE / 2, SIZE / 2, (top + BASE) / 2])
        self.eye = distance and distance * np.linalg.norm([SIZE + 1, SIZE + 1, top - BASE])
        side = np.arange(-0.6, SIZE + 0.6, 0.02)
        x, y = np.meshgrid(side, side)
        z = np.nan_to_num(self.heights(x, y), nan=BASE)
        foot, solid = ndimage.minimum_filter(z, 3), z > BASE
        cloud = [np.column_stack([x[solid], y[solid], z[solid]])]
        wall = z - foot > 0.06
        for drop in np.arange(0.03, top - BASE, 0.03):
            wall[wall] = z[wall] - drop > foot[wall]
            if not wall.any():
                break
            cloud.append(np.column_stack([x[wall], y[wall], z[wall] - drop]))
        screen, depth = self.seen(np.vstack(cloud))
        self.depths = np.full((1400, 1400), -np.inf)
        np.maximum.at(self.depths, self.pixels(screen), depth)

    def heights(self, x, y):
        if self.stepped:
            return self.grid.at(np.rint(x), np.rint(y))
        return self.grid.at(x, y)

    def seen(self, points):
        turned = self.turn.apply(points - self.centre)
        return turned[:, :2] / (1 - turned[:, 2:] / (self.eye or np.inf)), turned[:, 2]

    def pixels(self, screen):
        return tuple((screen / PIXEL + 700).astype(int).T)

    def verdicts(self, points):
        """Return which points are surely seen, and which surely hidden."""
        screen, depth = self.seen(points)
        nearest, furthest = (
            f(self.depths, 3)[self.pixels(screen)]
            for f in (ndimage.maximum_filter, ndimage.minimum_filter)
        )
        return (nearest - depth < 0.45) & (depth - furthest < 0.45), furthest - depth > 0.45


def landscape(seed, stepped=False, holes=False):
    random = np.random.default_rng(seed)
    heights = ndimage.gaussian_filter(random.normal(size=(SIZE + 1, SIZE + 1)), 2)
    heights = 7 * (heights - heights.min()) / np.ptp(heights)
    heights[10:16, 8:20] = np.nan if holes else heights[10:16, 8:20]
    return Grid(np.rint(heights / 2) * 2 if stepped else heights)


@pytest.mark.parametrize(
    ("seed", "azimuth", "altitude", "distance", "stepped", "holes"),
    [
        (1, 210, 25, None, False, False),
        (2, 75, 35, 1.2, False, True),
        (3, 0, 20, None, False, False),
        (4, 320, 30, 2, True, True),
    ],
)
def test_what_is_hidden_agrees_with_a_depth_buffer(
    seed, azimuth, altitude, distance, stepped, holes
):
    grid = landscape(seed, stepped, holes)
    buffer = DepthBuffer(grid, azimuth, altitude, distance, stepped)
    diagram = terrain.view(
        grid,
        azimuth=azimuth,
        altitude=altitude,
        distance=distance,
        exaggeration=1,
        base=BASE,
        smoothing=0,
        stepped=stepped,
    )
    x, y = np.random.default_rng(seed).random((2, 20_000)) * SIZE
    points = np.column_stack([x, y, buffer.heights(x, y)])
    points = points[np.isfinite(points[:, 2])]
    shown, (clear, hidden) = diagram.seen(points), buffer.verdicts(points)
    assert min(clear.mean(), hidden.mean()) > 0.1
    assert (clear | hidden).mean() > 0.75
    assert (~shown[clear]).mean() < 0.004
    assert shown[hidden].mean() < 0.001


def test_the_rows_on_the_page_are_those_that_the_depth_buffer_sees():
    grid = landscape(5)
    buffer = DepthBuffer(grid, 200, 25, None, False)
    diagram = terrain.view(
        grid, azimuth=200, altitude=25, exaggeration=1, base=BASE, smoothing=0, lines="rows", step=1
    )
    (page,) = diagram.draw().pages
    rows, _, outline = [item.lines for item in page.items if isinstance(item, Strokes)][:3]
    x, y = (each.ravel() for each in np.meshgrid(np.linspace(0, SIZE, 3001), np.arange(1, SIZE)))
    points = np.column_stack([x, y, grid.at(x, y)])
    screen, (clear, hidden) = buffer.seen(points)[0], buffer.verdicts(points)
    # The block's own width and foot place the screen on the page.
    feet = buffer.seen(np.array([(x, y, BASE) for x in (0, SIZE) for y in (0, SIZE)]))[0]
    scale = outline.bounds.width / np.ptp(feet[:, 0])
    on_page = (screen - feet.min(axis=0)) * scale + outline.bounds[:2]
    ink = dash_lines(rows, (0, 0.05)).points
    assert (KDTree(ink).query(on_page[clear])[0] < 0.1).mean() > 0.995
    assert (KDTree(on_page[~hidden]).query(ink)[0] < 0.1).mean() > 0.999
    assert hidden.mean() > 0.1


def inked(diagram, pen):
    items = diagram.draw().pages[0].items
    return Polylines.join(
        item.lines for item in items if isinstance(item, Strokes) and item.pen == pen
    )


@pytest.mark.parametrize(("kind", "angle"), [("rows", 0), ("columns", 90), ("diagonals", 45)])
def test_from_overhead_lines_run_as_their_names_say(kind, angle):
    lines = inked(terrain.view(landscape(1), azimuth=180, altitude=90, lines=kind, step=5), BROWN)
    run, rise = np.abs(lines.lasts - lines.firsts).T
    assert np.degrees(np.arctan2(rise, run)) == pytest.approx(angle, abs=0.01)


def test_the_left_eye_sees_a_near_summit_further_to_the_right(gridded):
    cone = gridded(lambda x, y: 80 - np.hypot(x - 50, y - 50))
    diagram = terrain.view(cone, azimuth=180, altitude=90, levels=[75], stereo="anaglyph")
    left, right = (next(iter(inked(diagram, pen))).mean(axis=0) for pen in (RED, GREEN))
    assert left[0] > right[0] + 0.5
    assert left[1] == pytest.approx(right[1], abs=0.3)


@pytest.mark.parametrize(
    "choice",
    [{"altitude": 91}, {"distance": 0.1}, {"base": 3}, {"lines": "row"}, {"exaggeration": 1e9}],
)
def test_a_view_that_cannot_be_had_is_refused(choice):
    with pytest.raises(InputError):
        terrain.view(landscape(1), **choice)
