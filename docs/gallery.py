"""Redraws the pictures in the README and the gallery, from the commands that the gallery shows."""

import contextlib
import io
import re
import shlex
import shutil
import tempfile
from pathlib import Path

from PIL import Image

from plotroom.cli.main import run
from plotroom.examples import DATA

DOCS = Path(__file__).resolve().parent
SHARED = DOCS.parents[1] / "shared" / "data"


def redraw(command: str) -> None:
    words = shlex.split(command)
    with contextlib.redirect_stdout(io.StringIO()):
        status = run([*words, "--pixels", "1500"])
    name = words[words.index("-o") + 1]
    if status:
        print(f"{name} is left as it was")
        return
    picture = Image.open(name).convert("RGB").quantize(128, dither=Image.Dither.NONE)
    picture.save(DOCS / "pictures" / name, optimize=True)


if __name__ == "__main__":
    text = (DOCS / "gallery.md").read_text(encoding="utf-8").replace("\\\n", " ")
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        shutil.copytree(DATA, folder, dirs_exist_ok=True)
        for file in SHARED.glob("*/*"):
            if not Path(file.name).exists():
                Path(file.name).symlink_to(file)
        for command in re.findall(r"^(?:\$ )?plotroom (.*)", text, re.MULTILINE):
            redraw(command)
