"""Comparing plots of a million segments, against reading them; and the replay's frame rate."""

import runpy
import statistics
import tempfile
import time
from pathlib import Path

import numpy as np
from measure import PLOTROOM, ROOT, WORK, peer, pen_workload, report, side_by_side

import plotroom
from plotroom.comparison.compare import compare
from plotroom.display import Drawing, Polylines, Strokes
from plotroom.display.lower import lower_to_strokes

TARGET = 5
# The gaps between 200 frames, with something done before each.
_FRAMES = """(async () => {
  const gaps = [];
  for (let frame = 0, last = await new Promise(requestAnimationFrame); frame < 200; frame++) {
    %s;
    const now = await new Promise(requestAnimationFrame);
    gaps.push(now - last);
    last = now;
  }
  return gaps;
})()"""
_ACTIONS = {
    "playing": "",
    "scrubbing back": "scrub.value = 1000 - 5 * frame; scrub.dispatchEvent(new Event('input'))",
    "zooming": "frame || dispatchEvent(new KeyboardEvent('keydown', {key: 'End'}));"
    " stage.dispatchEvent(new WheelEvent('wheel', {deltaY: frame % 40 < 20 ? -20 : 20}))",
}


def rewritten(lines: Polylines, random: np.random.Generator) -> Polylines:
    """Return the lines shuffled, reversed and with every segment split, so that none has a twin."""
    lines = lines.take(random.permutation(len(lines)), backwards=np.ones(len(lines), dtype=bool))
    inner = np.flatnonzero(~lines.lifted)
    middles = (lines.points[inner - 1] + lines.points[inner]) / 2
    offsets = lines.offsets + np.searchsorted(inner, lines.offsets)
    return Polylines(np.insert(lines.points, inner, middles, axis=0), offsets)


def scattered(lines: Polylines, random: np.random.Generator) -> Polylines:
    """Return every segment as a line of its own, in any order, and moved by one plotter unit."""
    starts, ends = lines.segments()
    order = random.permutation(len(starts))
    return Polylines.of_segments(ends[order] + 0.025, starts[order] + 0.025)


def variants(original: Path) -> dict[str, tuple[Path, bool]]:
    """Return each other plot's file, and whether it should equal the original."""
    (page,) = plotroom.read(original).pages
    random = np.random.default_rng(0)
    changes = {
        "a few lines lost": (lambda lines: lines.take(np.arange(1, len(lines))), False),
        "reversed, split and rounded": (lambda lines: rewritten(lines, random), True),
        "scattered and nudged": (lambda lines: scattered(lines, random), True),
        "all moved by 1 mm": (lambda lines: lines.with_points(lines.points + 1), False),
    }
    files = {"the same": (original, True)}
    for name, (change, equal) in changes.items():
        items = [Strokes(change(s.lines), pen=s.pen) for s in lower_to_strokes(page.items)]
        path = WORK / f"compare-{name.split()[0].strip(',')}.hpgl"
        plotroom.write(Drawing.of(page.size, items), path, paper="A3", optimize=False)
        files[name] = path, equal
    return files


def in_process(a: Path, b: Path, equal: bool) -> tuple[float, float]:
    """Return the median processor time to compare two drawings, and to read them."""
    comparing, reading = [], []
    for _ in range(3):
        start = time.process_time()
        drawings = plotroom.read(a), plotroom.read(b)
        middle = time.process_time()
        assert compare(*drawings).equal == equal
        comparing.append(time.process_time() - middle)
        reading.append(middle - start)
    return statistics.median(comparing), statistics.median(reading)


def replay(original: Path) -> None:
    """Print the frame times of a replay of 100,000 segments, against an idle page's."""
    (page,) = plotroom.read(original).pages
    first = lower_to_strokes(page.items)[0]
    path = WORK / "replay.html"
    plotroom.write(Drawing.of(page.size, [Strokes(first.lines.take(np.arange(2000)))]), path)
    driver = runpy.run_path(str(ROOT / "tests/support/browser.py"))["Browser"]
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        browser = driver(peer("chromium"), folder)
        try:
            idle = statistics.median(browser.run(_FRAMES % ""))
            browser.open(path.as_uri())
            for name, action in _ACTIONS.items():
                gaps = browser.run(_FRAMES % action)
                what = f"replay frame / idle, {name} (95% in {np.quantile(gaps, 0.95):.0f} ms)"
                report(what, statistics.median(gaps), idle, 2, "ms")
        finally:
            browser.close()


def main() -> None:
    original = pen_workload("big.hpgl")
    replay(original)
    for name, (other, equal) in variants(original).items():
        report(f"compare / read, {name}", *in_process(original, other, equal), TARGET)
        if equal:
            read_both = "import sys, plotroom; [plotroom.read(name) for name in sys.argv[1:]]"
            ours, reading = side_by_side(
                [PLOTROOM, "compare", original, other],
                [PLOTROOM.with_name("python"), "-c", read_both, original, other],
                repeats=3,
            )
            what = f"  the whole command ({ours.megabytes:.0f} MB) / read"
            report(what, ours.seconds, reading.seconds, TARGET)


if __name__ == "__main__":
    main()
