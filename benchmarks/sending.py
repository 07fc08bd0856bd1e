"""How close `plotroom send` comes to the best that a 9600-baud line allows, in real time."""

import subprocess
import time

import numpy as np
from measure import PLOTROOM, WORK, report

import plotroom
from plotroom.devices import load_profile
from plotroom.display import Drawing, Strokes

BYTES_A_SECOND = 960


def spiral() -> Drawing:
    """Segments so short that the line cannot keep up with the pen."""
    angles = np.arange(9000) * 0.002
    radii = 40 + angles
    points = np.column_stack([130 + radii * np.cos(angles), 95 + radii * np.sin(angles)])
    return Drawing.of((260, 190), [Strokes.of([points])])


def walks() -> Drawing:
    """Segments so long that the pen cannot keep up with the line."""
    random = np.random.default_rng(1)
    points = random.uniform((60, 60), (200, 130), (110, 1, 2))
    return Drawing.of((260, 190), [Strokes.of(points + random.normal(0, 12, (110, 12, 2)))])


def main() -> None:
    WORK.mkdir(parents=True, exist_ok=True)
    for name, drawing in (("line-bound", spiral()), ("pen-bound", walks())):
        job = plotroom.encode(drawing, "hpgl")
        plotter = load_profile("hp7475a").emulator()
        plotter.receive_instantly(job)
        best = max(len(job) / BYTES_A_SECOND, plotter.drawing_seconds)
        (WORK / "job.hpgl").write_bytes(job)
        emulate = [PLOTROOM, "emulate", "hp7475a", "--pty", "--once", "-o", "sent.plot"]
        quiet = {"cwd": WORK, "stderr": subprocess.DEVNULL}
        with subprocess.Popen(emulate, stdout=subprocess.PIPE, text=True, **quiet) as emulator:
            port = emulator.stdout.readline().strip()
            start = time.monotonic()
            send = [
                PLOTROOM,
                "send",
                "job.hpgl",
                "--raw",
                "--port",
                port,
                "--journal",
                "job.journal",
            ]
            subprocess.run(send, check=True, **quiet)
            report(
                f"send, {name}, to the longer of line and pen", time.monotonic() - start, best, 1.05
            )


if __name__ == "__main__":
    main()
