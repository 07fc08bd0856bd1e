"""A 10 MB Tektronix stream to a 1024-pixel PNG, beside tek2plot."""

from pathlib import Path

import numpy as np
from measure import PLOTROOM, WORK, peer, report, side_by_side, tenfold

WALKS, VECTORS = 19_770, 100
MOST_MEGABYTES = 400


def random_walks(stride: int) -> Path:
    """Return a stream of seeded walks with whole 12-bit addresses, each step up to `stride`."""
    random = np.random.default_rng(4014)
    steps = random.integers(-stride, stride + 1, (WALKS, VECTORS + 1, 2))
    steps[:, 0] = random.integers(0, (4096, 3120), (WALKS, 2))
    x, y = np.moveaxis(steps.cumsum(axis=1).clip(0, (4095, 3119)), 2, 0)
    fields = [32 + (y >> 7), 96 + y % 4 * 4 + x % 4, 96 + (y >> 2) % 32, 32 + (x >> 7)]
    addresses = np.stack([*fields, 64 + (x >> 2) % 32], axis=2).reshape(WALKS, -1)
    walks = np.insert(addresses, 0, 0x1D, axis=1).astype(np.uint8)
    WORK.mkdir(parents=True, exist_ok=True)
    path = WORK / f"walks-{stride}.tek"
    path.write_bytes(b"\x1b\x0c" + walks.tobytes() + b"\x1f")
    return path


def main() -> None:
    for stride in (8, 30, 100):
        stream = random_walks(stride)
        ours, theirs = side_by_side(
            [PLOTROOM, "convert", stream, "--pixels", "1024", "-o", "walks.png"],
            [peer("tek2plot"), "-T", "png", "--bitmap-size", "1024x1024", stream],
        )
        what = f"10 MB stream to PNG, steps up to {stride}"
        report(f"{what}: time, to tek2plot", ours.seconds, theirs.seconds, 1.5)
        report(f"{what}: memory", ours.megabytes, MOST_MEGABYTES, 1, "MB")
    tenfold(stream, ours, "--pixels", "1024")


if __name__ == "__main__":
    main()
