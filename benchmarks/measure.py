"""Running a command beside its peer, and printing what each cost."""

import os
import shutil
import statistics
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
WORK = ROOT / "build" / "benchmarks"
PLOTROOM = Path(sys.executable).with_name("plotroom")

Command = list[str | Path]


@dataclass(frozen=True)
class Cost:
    seconds: float
    """Processor time, user and system."""
    megabytes: float
    """Peak resident memory."""


def cost_of(command: Command) -> Cost:
    """Run a command once in the work folder, under GNU time."""
    WORK.mkdir(parents=True, exist_ok=True)
    # A child of this process would start with this process's peak memory as its own.
    record = WORK / f"time-{os.getpid()}.txt"
    timed: Command = [peer("time"), "-f", "%U %S %M", "-o", record, *command]
    subprocess.run(
        timed, cwd=WORK, check=True, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    user, system, kilobytes = map(float, record.read_text().split())
    record.unlink()
    return Cost(user + system, kilobytes / 1024)


def side_by_side(*commands: Command, repeats: int = 5) -> list[Cost]:
    """Return each command's median cost, the commands taking turns so that load hits all alike."""
    rounds = [[cost_of(command) for command in commands] for _ in range(repeats)]
    return [
        Cost(statistics.median(c.seconds for c in costs), max(c.megabytes for c in costs))
        for costs in zip(*rounds, strict=True)
    ]


def report(what: str, ours: float, theirs: float, target: float, unit: str = "s") -> None:
    """Print one figure as a ratio to the peer's, against the most that it may be."""
    verdict = "met" if ours / theirs <= target else "MISSED"
    figures = f"{ours:9.2f} / {theirs:9.2f} {unit:<3}= {ours / theirs:6.3f}"
    print(f"{what:<58}{figures}  (at most {target:g}: {verdict})", flush=True)


def peer(name: str) -> Path:
    """Return a peer's program, from the `.peers` environment or the search path."""
    found = shutil.which(name, path=f"{ROOT / '.peers' / 'bin'}{os.pathsep}{os.environ['PATH']}")
    if not found:
        sys.exit(f"{name} is not installed; see docs/performance.md")
    return Path(found)


def pen_workload(name: str) -> Path:
    """Return one of the seeded pen-plotter workloads, making them all if need be."""
    if not (WORK / name).exists():
        script = ROOT.parent / "shared" / "bench" / "pen_workloads.py"
        if not script.exists():
            sys.exit(
                "the workloads are made by ../shared/bench/pen_workloads.py, which is not here"
            )
        cost_of([sys.executable, script])
    return WORK / name


def tenfold(plot: Path, cost: Cost, *flags: str) -> None:
    """Print what ten copies of a plot, one over another, cost to convert, against one."""
    larger = plot.with_stem("tenfold")
    # A second erase would start a new page.
    larger.write_bytes(plot.read_bytes() + plot.read_bytes().removeprefix(b"\x1b\x0c") * 9)
    ten = cost_of([PLOTROOM, "convert", larger, "-o", "tenfold.png", *flags])
    larger.unlink()
    report("ten times the size: time", ten.seconds, cost.seconds, 12)
    report("ten times the size: memory", ten.megabytes, cost.megabytes, 12, "MB")
