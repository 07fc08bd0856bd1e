"""What each instruction does, in the groups of HP's manuals. Importing one enters it in TABLE."""

from plotroom.hpgl.instructions import (  # noqa: F401
    attributes,
    curves,
    encoded,
    fills,
    label_settings,
    labels,
    outputs,
    setup,
    vectors,
)
from plotroom.hpgl.instructions.table import TABLE as TABLE
