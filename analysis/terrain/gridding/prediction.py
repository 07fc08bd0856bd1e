"""The loops of least-squares prediction, for kriging and for SCOP's units. They are compiled.

Both border the points' covariances with the terms of a trend and with the heights:

    C  F  z
       0  0
          0

Eliminating C and F leaves minus the weighted sum of squared residuals in the corner. Treating a
place's covariances and terms as one more column leaves minus its height, and its variance.
"""

import math

import numpy as np

from plotroom.display.polylines import Floats, Ints

MODELS = ("spherical", "exponential", "gaussian")
TERMS = (1, 3, 6)
"""How many terms a trend of each order has."""

WIDTH, NOISE, SCAN, CREASE = range(4)
# Each parameter is its first value times a power of its factor, up to the last power.
_FIRST, _FACTOR, _LAST = (0.12, 1e-9, 1e-6, 1e-2), (1.35, 6.0, 6.0, 10.0), (11, 13, 7, 4)
START = (6, 8, 4, 2)
_FIRM = 1e-3
_NEGLIGIBLE = 1e-12


def correlation(model: int, ranges: float) -> float:
    if model == 0:
        return 1 - ranges * (1.5 - 0.5 * ranges * ranges) if ranges < 1 else 0.0
    return math.exp(-ranges if model == 1 else -ranges * ranges)


def _set_terms(row: Floats, start: int, count: int, x: float, y: float) -> None:
    terms = (1.0, x, y, x * x, x * y, y * y)
    for k in range(count):
        row[start + k] = terms[k]


def _eliminate(table: Floats, points: int, pivots: int) -> None:
    """Reduce the upper triangle. A point or term that adds nothing gets an infinite pivot."""
    for k in range(pivots):
        least = _NEGLIGIBLE if k <= points else -1e-10 * table[points, points]
        if (table[k, k] if k < points else -table[k, k]) <= least:
            table[k, k] = np.inf
            continue
        inverse = 1 / table[k, k]
        # Unsigned indices need no test for counting from the end, and slices would cost more.
        end = np.uint64(pivots + 1)
        for i in range(np.uint64(k + 1), end):
            share = table[k, i] * inverse
            for j in range(i, end):
                table[i, j] -= share * table[k, j]


def krige(
    points: Floats,
    heights: Floats,
    places: Floats,
    near: Ints,
    model: int,
    share: float,
    terms: int,
    found: Floats,
) -> None:
    """Set each place's height and variance. Lengths are in ranges, and variances in sills."""
    count = near.shape[1]
    size = count + terms
    table, column, own = np.zeros((size + 1, size + 1)), np.zeros(size + 1), np.zeros((2, count))
    x0 = y0 = mean = scale = 0.0
    for place in range(len(places)):
        fresh = place == 0
        for i in range(count):
            fresh = fresh or near[place, i] != near[place - 1, i]
        if fresh:
            x0 = points[near[place, 0], 0]
            y0 = points[near[place, 0], 1]
            mean = heights[near[place, 0]]
            scale = 1e-100
            for i in range(count):
                own[0, i], own[1, i] = (
                    points[near[place, i], 0] - x0,
                    points[near[place, i], 1] - y0,
                )
                scale = max(scale, abs(own[0, i]), abs(own[1, i]))
            table[count:] = 0
            for i in range(count):
                _correlate(
                    table[i, i:count], own[0, i:], own[1, i:], own[0, i], own[1, i], model, share
                )
                _set_terms(table[i], count, terms, own[0, i] / scale, own[1, i] / scale)
                table[i, size] = heights[near[place, i]] - mean
            _eliminate(table, count, size)
        x, y = places[place, 0] - x0, places[place, 1] - y0
        _correlate(column[:count], own[0], own[1], x, y, model, share)
        _set_terms(column, count, terms, x / scale, y / scale)
        column[size], variance = 0.0, 1.0
        for k in range(size):
            part = column[k] / table[k, k]
            variance -= part * column[k]
            for j in range(np.uint64(k + 1), np.uint64(size + 1)):
                column[j] -= part * table[k, j]
        found[place, 0], found[place, 1] = mean - column[size], variance


def _correlate(
    row: Floats, xs: Floats, ys: Floats, x: float, y: float, model: int, share: float
) -> None:
    for k in range(len(row)):
        apart = math.sqrt((xs[k] - x) ** 2 + (ys[k] - y) ** 2)
        row[k] = share * correlation(model, apart) if apart > 0 else 1.0


def _value(steps: Ints, which: int) -> float:
    return float(_FIRST[which] * _FACTOR[which] ** steps[which])


def _bells(row: Floats, own: Floats, start: int, at: Floats, shape: Floats) -> None:
    """Set the covariances of a point with the unit's, from `start`. See `fit_units` for `own`."""
    narrowness, scan, crease = shape[WIDTH] ** -2, shape[SCAN] * at[3], shape[CREASE] * at[4]
    xs, ys, scans, creases = own[0, start:], own[1, start:], own[3, start:], own[4, start:]
    x, y = at[0], at[1]
    for k in range(len(row)):
        bell = 1 / (1 + narrowness * ((xs[k] - x) ** 2 + (ys[k] - y) ** 2))
        row[k] = bell * (1 + scan * scans[k] + crease * creases[k])


def _misfit(table: Floats, own: Floats, terms: int, shape: Floats, noise: float) -> float:
    """Reduce a unit's table, and return minus twice its restricted log likelihood."""
    count = own.shape[1]
    size = count + terms + 1
    table[count:] = 0
    for i in range(count):
        _bells(table[i, i:count], own, i, own[:, i], shape)
        table[i, i] += shape[NOISE] * (_FIRM if own[5, i] else 1.0) + 1e-10
        _set_terms(table[i], count, terms, own[0, i], own[1, i])
        table[i, size - 1], table[i, size] = own[3, i], own[2, i]
    _eliminate(table, count, size)
    logs, freedom = 0.0, 0
    for k in range(size):
        if table[k, k] < np.inf:
            logs += math.log(abs(table[k, k]))
            freedom += 1 if k < count else -1
    squares = max(-table[size, size], 1e-200)
    variance = noise**2 / shape[NOISE] if noise > 0 else squares / max(freedom, 1)
    table[size, 0] = variance
    return float(logs + freedom * math.log(variance) + squares / variance)


def _likeliest(table: Floats, own: Floats, terms: int, steps: Ints, noise: float) -> Floats:
    """Move each parameter a step at a time while the fit improves, and return their values."""
    shape = np.zeros(4)
    free = (True, noise != 0, np.abs(own[3]).max() > 0, own[4].min() < 1)
    for which in range(4):
        shape[which] = _value(steps, which) if free[which] else 0.0
    best, improved = _misfit(table, own, terms, shape, noise), True
    while improved:
        improved = False
        for which in range(4):
            for step in (1, -1):
                moved = False
                while free[which] and 0 <= steps[which] + step <= _LAST[which]:
                    steps[which] += step
                    shape[which] = _value(steps, which)
                    misfit = _misfit(table, own, terms, shape, noise)
                    if not misfit < best - 0.2:
                        steps[which] -= step
                        shape[which] = _value(steps, which)
                        break
                    best, moved, improved = misfit, True, True
                if moved:
                    break
    return shape


def _clearance(x: float, y: float, segments: Floats) -> float:
    """Return 1 far from the break lines and 0 on them: creased there, and smooth elsewhere."""
    total = 0.0
    for k in range(len(segments)):
        ax = segments[k, 0] - x
        ay = segments[k, 1] - y
        bx = segments[k, 2] - x
        by = segments[k, 3] - y
        a, b = math.hypot(ax, ay), math.hypot(bx, by)
        # The integral along the segment of one over the cube of the distance.
        total += (
            math.hypot(bx - ax, by - ay)
            * (a + b)
            / max(a * b * (a * b + ax * bx + ay * by), 1e-200)
        )
    return 1 / math.sqrt(1 + total / 2)


def fit_units(
    data: Floats,
    circles: Floats,
    near: Ints,
    places: Floats,
    served: Ints,
    served_from: Ints,
    segments: Floats,
    segments_from: Ints,
    choices: Floats,
    sums: Floats,
    facts: Floats,
) -> None:
    """Fit each unit, and add its weighted heights and its weights to the `sums` of its places.

    `data` has rows of x, y, z, scan and firmness; `circles` has x, y, the radius served and that
    of the points. `choices` are the number of terms, the noise (below 0 to fit it) and the
    generalisation. Each unit's `facts` are its width, noise and scanning error.
    """
    count, terms, noise = near.shape[1], int(choices[0]), choices[1]
    size = count + terms + 1
    table, weights, row = np.zeros((size + 1, size + 1)), np.zeros(size), np.zeros(size)
    # A row each for x, y, z, scan, clearance and firmness.
    own, at, steps = np.zeros((6, count)), np.zeros(5), np.array(START)
    for unit in range(len(circles)):
        x0 = circles[unit, 0]
        y0 = circles[unit, 1]
        radius = circles[unit, 2]
        scale = circles[unit, 3]
        breaks = segments[segments_from[unit] : segments_from[unit + 1]]
        mean = data[near[unit, 0], 2]
        for i in range(count):
            point = data[near[unit, i]]
            own[0, i], own[1, i] = (point[0] - x0) / scale, (point[1] - y0) / scale
            own[2, i], own[3, i], own[5, i] = point[2] - mean, point[3], point[4]
            own[4, i] = _clearance(own[0, i], own[1, i], breaks)
        shape = _likeliest(table, own, terms, steps, noise)
        _misfit(table, own, terms, shape, noise)
        variance = table[size, 0]
        if choices[2] > 0:
            shape[NOISE] += choices[2] / (1 - choices[2])
            _misfit(table, own, terms, shape, noise)
        for k in range(size - 1, -1, -1):
            rest = table[k, size]
            for j in range(k + 1, size):
                rest -= table[k, j] * weights[j]
            weights[k] = rest / table[k, k]
        facts[unit, 0], facts[unit, 1] = shape[WIDTH] * scale, math.sqrt(shape[NOISE] * variance)
        facts[unit, 2] = weights[size - 1]
        for place in served[served_from[unit] : served_from[unit + 1]]:
            at[0], at[1] = (places[place, 0] - x0) / scale, (places[place, 1] - y0) / scale
            at[4] = _clearance(at[0], at[1], breaks)
            _bells(row[:count], own, 0, at, shape)
            _set_terms(row, count, terms, at[0], at[1])
            height = mean
            for k in range(count + terms):
                height += row[k] * weights[k]
            weight = max(1 - (at[0] ** 2 + at[1] ** 2) * (scale / radius) ** 2, 0.0) ** 3
            sums[place, 0] += weight * height
            sums[place, 1] += weight
