"""A drawing as a `.steps` file. `docs/calcomp.md` describes the format."""

import numpy as np

from plotroom.devices.calcomp.commands import MAX_COMMANDS, Commands
from plotroom.devices.calcomp.drum import Drum
from plotroom.devices.calcomp.planning import plan_commands
from plotroom.devices.calcomp.profile import DrumProfile
from plotroom.devices.calcomp.step_codes import digits_of, step_counts
from plotroom.devices.options import WriteOptions
from plotroom.display.drawing import Drawing
from plotroom.display.errors import InputError

_COLUMNS = 80
# Working out this many steps at a time keeps memory small.
_BATCH = 1 << 18


def write_steps(drawing: Drawing, profile: DrumProfile, options: WriteOptions) -> bytes:
    pages = plan_commands(drawing, profile, options, pens=1)
    steps = sum(int(step_counts(page).sum()) + 1 for page in pages)
    if steps > MAX_COMMANDS:
        raise InputError(
            f"the plot takes {steps:,} steps, and the limit is {MAX_COMMANDS:,};"
            " write it as 907 records, or draw it smaller"
        )
    drum = Drum.of(profile)
    heading = b"plotroom steps 1\nstep %r\ncarriage %d\n" % (drum.step, drum.carriage)
    return b"".join([heading, *map(_page, pages), b"end\n"])


def _page(commands: Commands) -> bytes:
    batches = np.flatnonzero(np.diff(np.cumsum(step_counts(commands)) // _BATCH)) + 1
    text = b"".join((digits_of(part) + ord("0")).tobytes() for part in np.split(commands, batches))
    rows = (text[start : start + _COLUMNS] for start in range(0, len(text), _COLUMNS))
    return b"page %d\n%s\n" % (commands["value"][0], b"\n".join(rows))
