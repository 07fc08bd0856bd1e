"""Redraws the pictures that the README shows: one map, as each device draws it."""

from pathlib import Path

import plotroom
from plotroom.cli.tables import Styled
from plotroom.examples import examples

PICTURES = Path(__file__).parent / "pictures"
DEVICES = {"plotter": "hp7475a", "tube": "tek4014", "printer": "ibm1403"}

if __name__ == "__main__":
    PICTURES.mkdir(exist_ok=True)
    example = Styled(examples()["ontario"](), {})
    for name, device in DEVICES.items():
        plotroom.write(example, PICTURES / f"{name}.png", device=device, pixels=1200)
