"""The tree of the last joins."""

import numpy as np

from plotroom.analysis.maps.layout import MapLayout
from plotroom.analysis.maps.lettering import RED
from plotroom.analysis.maps.plan import SheetStyle
from plotroom.display.drawing import Page, Sheet
from plotroom.display.items import Item, Strokes
from plotroom.display.polylines import Box, Floats, Ints
from plotroom.display.style import DASHED


def dendrogram(
    joins: Floats, names: list[str], groups: Ints, sheet: Sheet, style: SheetStyle
) -> Page:
    """Return leaves down the side, joined at the share of the final sum that has been reached.

    Where they are too many, a leaf stands for a whole group. `groups` is each row's on the map.
    """
    layout = MapLayout(
        style.turned(sheet),
        Box(0, 0, 1, 1),
        title=style.title or "Dendrogram",
        subtitle="Per cent of the sum of the joining distances",
        graph=True,
        framed=False,
        keyed=False,
    )
    box, letters = layout.frames[0].box, layout.lettering
    pitch = letters.line() * (2 if sheet.cell else 0.85)
    sums = 100 * np.cumsum(joins[:, 2]) / (joins[:, 2].sum() or 1)
    early = min(max(len(names) - int(box.height / pitch), 0), len(joins))
    sizes, starts = np.ones(len(names), dtype=int), np.zeros(len(names))
    for (low, high, _, size), reached in zip(
        joins[:early].astype(int).tolist(), sums, strict=False
    ):
        sizes[low], sizes[high], starts[low] = size, 0, reached
    runs = {leaf: [leaf] for leaf in np.flatnonzero(sizes).tolist()}
    for low, high in joins[early:, :2].astype(int).tolist():
        runs[low] += runs.pop(high)
    leaves = [leaf for run in sorted(runs.values(), key=len, reverse=True) for leaf in run][
        : int(box.height / pitch)
    ]
    labels = [
        letters.shortened(
            names[k] + f" and {sizes[k] - 1:,} more" * bool(sizes[k] > 1), box.width / 3, 0.85
        )
        + f"  {groups[k]}"
        for k in leaves
    ]
    left = box.x0 + max(letters.width(label, 0.85) for label in labels) + letters.space
    step = pitch if sheet.cell else box.height / len(leaves)

    def at(share: float, y: float) -> tuple[float, float]:
        return letters.snap(left + (box.x1 - letters.space - left) * share / 100, y)

    ends = {leaf: at(0, box.y1 - (rank + 0.5) * step) for rank, leaf in enumerate(leaves)}
    items: list[Item] = [
        letters.text(label, left - letters.space, ends[k][1], size=0.85, align="right")
        for k, label in zip(leaves, labels, strict=True)
    ]
    floor, lines = box.y1 - len(leaves) * step - letters.line() * 0.4, []
    for (low, high), share in zip(
        joins[early:, :2].astype(int).tolist(), sums[early:], strict=True
    ):
        if low in ends and high in ends:
            one, other = ends[low], ends.pop(high)
            lines.append([one, at(share, one[1]), at(share, other[1]), other])
            ends[low] = at(share, (one[1] + other[1]) / 2)
    lines.append([at(0, floor), at(100, floor)])
    for share in range(0, 101, 10):
        lines += (
            [] if sheet.cell else [[at(share, floor), at(share, floor - 0.5 * letters.height())]]
        )
        items.append(
            letters.text(str(share), at(share, 0)[0], floor - letters.line(), align="centre")
        )
    if 0 < (made := len(names) - groups.max()) < len(joins) and not sheet.cell:
        cut = sums[made - 1 : made + 1].mean()
        items.append(Strokes.of([[at(cut, floor), at(cut, box.y1)]], pen=RED, dash=DASHED))
    return layout.page([Strokes.of(lines), *items])
