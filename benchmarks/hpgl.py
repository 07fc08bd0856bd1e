"""Reading HP-GL into a PNG beside hp2xx, and starting up beside vpype."""

from measure import PLOTROOM, WORK, peer, pen_workload, report, side_by_side, tenfold


def main() -> None:
    big = pen_workload("big.hpgl")
    ours, theirs = side_by_side(
        [PLOTROOM, "convert", big, "-o", "big.png", "--dpi", "100"],
        [peer("hp2xx"), "-q", "-m", "png", "-d", "100", "-t", "-f", "big-hp2xx.png", big],
    )
    report("10 MB of HP-GL to PNG, to hp2xx", ours.seconds, theirs.seconds, 1.5)
    report("its peak memory, to the limit", ours.megabytes, 400, 1, "MB")
    tenfold(big, ours, "--dpi", "100")

    (WORK / "small.hpgl").write_bytes(b"IN;SP1;PU900,900;PD5000,900,5000,4000;CI600;LBSmall\x03")
    helping, small, vpype = side_by_side(
        [PLOTROOM, "--help"],
        [PLOTROOM, "convert", "small.hpgl", "-o", "small.png"],
        [peer("vpype"), "--version"],
        repeats=15,
    )
    report("plotroom --help, to vpype --version", helping.seconds, vpype.seconds, 0.2)
    report("a small file to PNG, to vpype --version", small.seconds, vpype.seconds, 0.5)


if __name__ == "__main__":
    main()
