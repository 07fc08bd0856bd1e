"""From a drawing to the bytes of a listing, in any convention."""

import msgspec

from plotroom.devices.options import WriteOptions
from plotroom.devices.printer.compose import compose
from plotroom.devices.printer.controls import (
    ASA_CONTROLS,
    MACHINE_CODES,
    asa_records,
    machine_records,
)
from plotroom.devices.printer.profile import PrinterProfile
from plotroom.devices.printer.records import EBCDIC, join_fixed, join_variable
from plotroom.devices.printer.stream import with_backspaces, with_returns, write_stream
from plotroom.display.drawing import Drawing


def write_listing(
    name: str, drawing: Drawing, profile: PrinterProfile, options: WriteOptions
) -> bytes:
    """Return a drawing as a listing in the named convention."""
    mainframe = name in ("fba", "fbm", "vba", "vbm")
    encoding = EBCDIC if mainframe else "utf-8"
    # What the code page lacks is substituted just as if the chain lacked it.
    chain = profile.chain.encode(encoding, errors="ignore").decode(encoding)
    pages = compose(drawing, msgspec.structs.replace(profile, chain=chain.strip() or "*"), options)
    if name in ("prn", "backspace"):
        return write_stream(pages, profile.form, with_returns if name == "prn" else with_backspaces)
    if name in ("asa", "fba", "vba"):
        controls = ASA_CONTROLS.encode(encoding)
        records = [record.encode(encoding) for record in asa_records(pages)]
    else:
        controls = MACHINE_CODES
        records = [bytes([code]) + text.encode(encoding) for code, text in machine_records(pages)]
    if name in ("fba", "fbm"):
        return join_fixed(records, profile.columns, controls)
    return join_variable(records) if mainframe else b"".join(each + b"\n" for each in records)
