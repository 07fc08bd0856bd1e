"""What hp2xx makes of a file, in millimetres."""

import re
import subprocess

from outside import program

from plotroom.display import Polylines


def hp2xx_lines(path):
    """Return the lines that hp2xx draws, from its gnuplot output, and whatever it complains of."""
    command = [program("hp2xx"), "-t", "-m", "gpt", "-f", "-", str(path)]
    done = subprocess.run(command, capture_output=True, check=True, text=True)
    lines = [[]]
    for row in done.stdout.splitlines():
        if row.strip() and not row.startswith("#"):
            lines[-1].append([float(number) for number in row.split()])
        elif not row.strip():
            lines.append([])
    complaints = [row for row in done.stderr.splitlines() if re.search("ignored: [1-9]|rror", row)]
    return Polylines.of(line for line in lines if len(line) > 1), complaints
