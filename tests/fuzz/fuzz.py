"""Feeds a parser with atheris for ten minutes of processor time: `make fuzz`, or name targets.

A traceback, an input that takes over a minute, or more than 2 GB of memory ends the run and leaves
the input in build/fuzz. Give such a file after the target's name to run it again.
"""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PAGE = os.sysconf("SC_PAGE_SIZE")
SECONDS = float(os.environ.get("FUZZ_SECONDS", "600"))


def fuzz(name, *inputs):
    import atheris

    folder = ROOT / "build" / "fuzz" / name
    (found := folder / "inputs").mkdir(parents=True, exist_ok=True)
    # numba cannot compile instrumented functions.
    os.environ |= {"NUMBA_DISABLE_JIT": "1", "OPENBLAS_NUM_THREADS": "1"}
    with atheris.instrument_imports(include=["plotroom"]):
        from parsers import TARGETS, survive

        for number, seed in enumerate(TARGETS[name].seeds()):
            (found / f"seed-{number}").write_bytes(seed)

        def one(data):
            survive(name, data, folder)
            if time.process_time() > SECONDS:
                print(f"{name}: nothing found in {SECONDS:g} s", flush=True)
                os._exit(0)
            # atheris never frees the result of comparing arrays, so start afresh now and then. The
            # inputs found are kept, and the processor time runs on.
            if int(Path("/proc/self/statm").read_text().split()[1]) * PAGE > 2**30:
                # libFuzzer's alarm would outlive its handler, and end the new run.
                signal.setitimer(signal.ITIMER_REAL, 0)
                os.execv(sys.executable, [sys.executable, __file__, name, *inputs])

        limits = ["-max_len=6000", "-timeout=60", "-rss_limit_mb=2048"]
        where = [f"-artifact_prefix={folder}/", *(inputs or [str(found)])]
        atheris.Setup([sys.argv[0], *limits, *where], one)
        atheris.Fuzz()


if __name__ == "__main__":
    sys.path.append(str(ROOT / "tests" / "support"))
    if sys.argv[1:]:
        fuzz(*sys.argv[1:])
    else:
        from parsers import TARGETS

        failed = [n for n in TARGETS if subprocess.run([sys.executable, __file__, n]).returncode]
        sys.exit(f"faults were found in: {', '.join(failed)}" if failed else 0)
