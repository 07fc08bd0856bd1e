"""The line printer's conventions as formats."""

from plotroom.devices.codec import DeviceCodec
from plotroom.devices.options import ReadOptions, WriteOptions
from plotroom.devices.printer.profile import PrinterProfile
from plotroom.display.drawing import Drawing

_DEVICE = "ibm1403"


def _codec(name: str) -> DeviceCodec[PrinterProfile]:
    def encode(drawing: Drawing, profile: PrinterProfile, options: WriteOptions) -> bytes:
        from plotroom.devices.printer.writer import write_listing

        return write_listing(name, drawing, profile, options)

    def decode(data: bytes, profile: PrinterProfile | None, options: ReadOptions) -> Drawing:
        from plotroom.devices.printer.reader import read_listing
        from plotroom.devices.profile_files import load_profile

        printer = profile or load_profile(_DEVICE)
        assert isinstance(printer, PrinterProfile)
        return read_listing(name, data, printer, options)

    def recognise(data: bytes) -> bool:
        from plotroom.devices.printer.detect import convention

        return convention(data) == name

    return DeviceCodec(
        profile=PrinterProfile,
        default_device=_DEVICE,
        encode=encode,
        decode=decode,
        recognise=recognise,
    )


PRN = _codec("prn")
BACKSPACE = _codec("backspace")
ASA = _codec("asa")
MACHINE = _codec("machine")
FBA = _codec("fba")
FBM = _codec("fbm")
VBA = _codec("vba")
VBM = _codec("vbm")
