"""Following lines of sight across a block's cells. The loop is compiled."""

import math

from plotroom.display.polylines import Bools, Floats

_NUDGE = 1e-7


def unobstructed(
    corners: Floats, top: float, starts: Floats, ways: Floats, slack: float, seen: Bools
) -> None:
    """Say of each ray whether it leaves the block without passing more than `slack` under its top.

    x and y are counted in cells. `corners` has each cell's heights at its south-west, south-east,
    north-west and north-east; between them it is bilinear, so along a ray it is a parabola.
    """
    rows, columns = corners.shape[0], corners.shape[1]
    for ray in range(len(starts)):
        dx, dy, dz = ways[ray, 0], ways[ray, 1], ways[ray, 2]
        nudge = _NUDGE / max(abs(dx), abs(dy), 1e-3)
        x = starts[ray, 0] + nudge * dx
        y = starts[ray, 1] + nudge * dy
        z = starts[ray, 2] + nudge * dz
        column, row, seen[ray] = math.floor(x), math.floor(y), True
        while 0 <= row < rows and 0 <= column < columns and (z < top or dz < 0):
            u, v = x - column, y - row
            across = ((dx > 0) - u) / dx if abs(dx) > 1e-12 else 1e12
            up = ((dy > 0) - v) / dy if abs(dy) > 1e-12 else 1e12
            step = min(across, up)
            low = corners[row, column, 0]
            east, north = corners[row, column, 1] - low, corners[row, column, 2] - low
            twist = corners[row, column, 3] - low - east - north
            depth = low + east * u + north * v + twist * u * v - z
            rate, bend = east * dx + north * dy + twist * (u * dy + v * dx) - dz, twist * dx * dy
            crest = min(max(-rate / (2 * bend), 0.0), step) if bend < -1e-300 else step
            if max(depth, depth + crest * (rate + crest * bend)) > slack:
                seen[ray] = False
                break
            x, y, z = x + step * dx, y + step * dy, z + step * dz
            if across < up:
                column += 1 if dx > 0 else -1
            else:
                row += 1 if dy > 0 else -1
