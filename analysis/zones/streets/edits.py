"""The edits by which a DIME file shows its own errors (Cooke and Maxfield, 1967)."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np
import shapely

from plotroom.analysis.maps.contours import heavy
from plotroom.analysis.maps.lettering import RED
from plotroom.analysis.maps.shapes import strings_of
from plotroom.analysis.products import Features, Product
from plotroom.analysis.reports import Columns, written
from plotroom.analysis.zones.streets.addresses import Street
from plotroom.analysis.zones.streets.plan import StreetMap
from plotroom.analysis.zones.streets.segments import SIDES, Segments
from plotroom.display.clip import clip_lines
from plotroom.display.drawing import Drawing, Sheet
from plotroom.display.items import Marks
from plotroom.display.polylines import Box

_MOST_PRINTED, _MOST_NUMBERED = 100, 200


class Fault(NamedTuple):
    """`kind` is the edit that failed, `subject` a block, node or street, and `rows` segments."""

    kind: str
    subject: str
    message: str
    rows: Sequence[int]


def check_segments(segments: Segments) -> "Edits":
    """Traverse each block, go round each node, and check the places and the ranges of addresses."""
    edits = (_records, _blocks, _nodes, _places, _addresses)
    return Edits([fault for edit in edits for fault in edit(segments)], segments)


def _records(segments: Segments) -> Iterator[Fault]:
    seen: dict[frozenset[str], int] = {}
    for row, (nodes, blocks) in enumerate(zip(segments.nodes, segments.blocks, strict=True)):
        first = seen.setdefault(frozenset((*nodes, *(f"block {each}" for each in blocks))), row)
        if nodes[0] == nodes[1]:
            yield Fault("record", nodes[0], f"a segment runs from node {nodes[0]} to itself", [row])
        elif first != row and (
            segments.ends is not None or segments.streets[first] == segments.streets[row]
        ):
            yield Fault(
                "record",
                nodes[0],
                f"nodes {nodes[0]} and {nodes[1]} are joined twice",
                [first, row],
            )


def _blocks(segments: Segments) -> Iterator[Fault]:
    bounds = defaultdict(list)
    for row, (left, right) in enumerate(segments.blocks):
        for block, way in ((left, 1), (right, -1)) if left != right else ():
            bounds[block].append((row, way))
    bounds.pop("", None)
    for block, sides in bounds.items():
        rows, steps = [row for row, _ in sides], [segments.nodes[row][::way] for row, way in sides]
        leaving, arriving = (Counter(step[k] for step in steps) for k in (0, 1))
        if loose := sorted(node for node, count in (leaving + arriving).items() if count % 2):
            yield Fault(
                "traversal", block, f"block {block} does not close at nodes {written(loose)}", rows
            )
        elif leaving != arriving:
            nodes = {*(leaving - arriving), *(arriving - leaving)}
            suspects = [row for row in rows if nodes >= {*segments.nodes[row]}] or rows
            yield Fault(
                "sides",
                block,
                f"block {block} changes sides at nodes {written(sorted(nodes))}",
                suspects,
            )
        elif segments.ends is not None:
            (x0, y0), (x1, y1) = (segments.ends[rows] - segments.ends[rows[0], 0]).transpose(
                1, 2, 0
            )
            if (x0 * y1 - x1 * y0) @ [way for _, way in sides] < 0:
                yield Fault(
                    "sides",
                    block,
                    f"block {block} is coded on the wrong side all the way round",
                    rows,
                )


def _nodes(segments: Segments) -> Iterator[Fault]:
    """Going round a node, every block that is entered must be left again."""
    balances, rows = defaultdict[str, Counter[str]](Counter), defaultdict(list)
    for row, (nodes, (left, right)) in enumerate(zip(segments.nodes, segments.blocks, strict=True)):
        for node, sign in zip(nodes, (-1, 1), strict=True):
            balances[node][left] += sign
            balances[node][right] -= sign
            rows[node].append(row)
    for node, balance in balances.items():
        if odd := sorted(block or "outside" for block, count in balance.items() if count):
            yield Fault(
                "node", node, f"round node {node}, blocks {written(odd)} do not cancel", rows[node]
            )


def _places(segments: Segments) -> Iterator[Fault]:
    if segments.ends is None:
        return
    places = defaultdict[str, dict[tuple[float, ...], int]](dict)
    for row, (nodes, ends) in enumerate(zip(segments.nodes, segments.ends.tolist(), strict=True)):
        for node, place in zip(nodes, ends, strict=True):
            places[node].setdefault(tuple(place), row)
    for node, found in places.items():
        if len(found) > 1:
            yield Fault(
                "place", node, f"node {node} is in {len(found)} places", list(found.values())
            )
    lines = strings_of(segments.lines)
    for one, other in shapely.STRtree(lines).query(lines, "intersects").T.tolist():
        if one < other and not {*segments.nodes[one]} & {*segments.nodes[other]}:
            names = " and ".join("-".join(segments.nodes[row]) for row in (one, other))
            yield Fault(
                "crossing",
                segments.nodes[one][0],
                f"segments {names} meet with no node",
                [one, other],
            )


def _addresses(segments: Segments) -> Iterator[Fault]:
    faces = defaultdict(list)
    for row, side in np.argwhere(np.isfinite(segments.ranges[..., 0])).tolist():
        (low, high), street = sorted(map(int, segments.ranges[row, side])), segments.streets[row]
        if (high - low) % 2:
            yield Fault(
                "parity",
                street,
                f"the {SIDES[side]} of {street} runs from {low} to {high}: odd and even",
                [row],
            )
        elif street:
            faces[Street.of(street), low % 2].append((low, high, row))
    for found in faces.values():
        found.sort()
        (_, reached, last), street = found[0], segments.streets[found[0][2]]
        for low, high, row in found[1:]:
            if low <= reached:
                yield Fault(
                    "overlap",
                    street,
                    f"{street} has {low} to {min(high, reached)} twice",
                    [last, row],
                )
            elif low > reached + 2 and {*segments.nodes[last]} & {*segments.nodes[row]}:
                yield Fault(
                    "gap", street, f"{street} lacks {reached + 2} to {low - 2}", [last, row]
                )
            reached, last = max((reached, last), (high, row))


@dataclass(frozen=True, eq=False)
class Edits(Product):
    """Each of the `faults` has a `kind`, a `subject`, a `message` and its segments' `rows`."""

    faults: Sequence[Fault]
    segments: Segments = field(repr=False)

    def report(self) -> dict[str, Any]:
        lines = self.segments.table.lines
        faults = [
            {
                "kind": f.kind,
                "subject": f.subject,
                "message": f.message,
                "lines": [lines[row] for row in f.rows],
            }
            for f in self.faults
        ]
        return {"segments": len(self.segments), "faults": faults}

    def summary(self) -> str:
        faults, unit = self.report()["faults"], self.segments.table.unit
        listed = [
            f"{n:3}  {f['message']} ({unit} {written(f['lines'])})"
            for n, f in enumerate(faults[:_MOST_PRINTED], 1)
        ]
        more = ["The report lists the rest."] * (len(faults) > _MOST_PRINTED)
        return "\n".join(
            [f"{len(self.segments):,} segments, {len(faults):,} faults", *listed, *more]
        )

    def _columns(self) -> Columns:
        faults = self.report()["faults"]
        columns = {key: [fault[key] for fault in faults] for key in ("kind", "subject", "message")}
        return columns | {"lines": [" ".join(map(str, fault["lines"])) for fault in faults]}

    def _features(self) -> Features:
        lines = strings_of(self.segments.lines)
        for fault in self.faults:
            suspects = shapely.MultiLineString(lines[list(fault.rows)].tolist())
            yield suspects, {"kind": fault.kind, "message": fault.message}

    def _spot(self, fault: Fault) -> np.ndarray:
        assert self.segments.ends is not None
        ends, nodes = self.segments.ends[list(fault.rows)], self.segments.nodes[fault.rows[0]]
        if fault.kind in ("node", "place"):
            return np.asarray(ends[0, nodes.index(fault.subject)])
        return np.asarray(ends.mean(axis=(0, 1)))

    def _drawing(self, sheet: Sheet, style: Mapping[str, Any]) -> Drawing:
        streets = StreetMap.of_segments(self.segments)
        spots = np.array([self._spot(fault) for fault in self.faults]).reshape(-1, 2)
        plan, items = replace(streets, blocks={} if self.faults else streets.blocks).drafted(
            sheet, style, "Coding errors", shapely.MultiPoint(spots)
        )
        frame, letters = plan.frame, plan.letters
        blamed = sorted(
            {
                row
                for fault in self.faults
                if fault.kind not in ("node", "traversal")
                for row in fault.rows
            }
        )
        lines = self.segments.lines.take(np.array(blamed, dtype=np.int64))
        if not sheet.cell:
            items.append(
                heavy(clip_lines(lines.with_points(frame.to_page(lines.points)), frame.box), RED)
            )
            plan.legend.line("Suspect segment", lambda line: heavy(line, RED))
        numbers = defaultdict(list)
        for number, spot in enumerate(frame.to_page(spots).tolist(), 1):
            if frame.box.grown(-letters.space).holds(Box(*spot, *spot)):
                numbers[tuple(spot)].append(str(number))
        items.append(Marks(np.array([*numbers]), "circle", 1.2 * letters.space, pen=RED))
        for (x, y), own in list(numbers.items())[:_MOST_NUMBERED]:
            items.append(
                letters.text(
                    ",".join(own[:3]),
                    x + 0.8 * letters.space,
                    y - 0.6 * letters.line(),
                    size=0.9,
                    pen=RED,
                )
            )
        plan.legend.mark("Fault, as listed", "circle", 1.2 * letters.space, RED)
        kinds = Counter(fault.kind.capitalize() for fault in self.faults) or {"Faults": 0}
        return Drawing([plan.page(items, [(kind, str(count)) for kind, count in kinds.items()])])
