"""Counting what a reader passes over, so that each kind is reported once."""

from plotroom.display.errors import warn

_MOST_KINDS = 20


class Tally:
    """`unit` is what places are counted in, such as "byte" or "line"."""

    def __init__(self, unit: str = "byte") -> None:
        self.unit = unit
        self._seen: dict[str, tuple[int, int]] = {}

    def add(self, remark: str, place: int, count: int = 1) -> None:
        if remark not in self._seen and len(self._seen) >= _MOST_KINDS:
            remark = "other faults"
        if count:
            first, before = self._seen.get(remark, (place, 0))
            self._seen[remark] = min(first, place), before + count

    def take(self) -> list[str]:
        """Return a line for each kind, in the order of their first places, and start afresh."""
        seen, self._seen = self._seen, {}
        return [
            f"{self.unit} {place}: {remark} ({'once' if count == 1 else f'{count:,} times'})"
            for remark, (place, count) in sorted(seen.items(), key=lambda kind: kind[1][0])
        ]

    def report(self) -> None:
        for line in self.take():
            warn(line)
