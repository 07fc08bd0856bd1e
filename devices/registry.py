"""Every format and every kind of device, a line each. Their modules load only when used."""

from dataclasses import dataclass
from pathlib import PurePath
from pkgutil import resolve_name
from typing import Any

from plotroom.devices.codec import DeviceCodec, PictureCodec
from plotroom.devices.profile import Profile
from plotroom.display.errors import InputError, unknown

_KINDS = {
    "plotter": "plotter.profile:PlotterProfile",
    "drum": "calcomp.profile:DrumProfile",
    "flatbed": "calcomp.profile:FlatbedProfile",
    "terminal": "tektronix.profile:TerminalProfile",
    "printer": "printer.profile:PrinterProfile",
}


@dataclass(frozen=True)
class Format:
    name: str
    suffixes: str
    location: str
    description: str

    @property
    def codec(self) -> DeviceCodec[Any] | PictureCodec:
        codec: DeviceCodec[Any] | PictureCodec = resolve_name(f"plotroom.devices.{self.location}")
        return codec

    def takes(self, profile: Profile) -> bool:
        """Say whether this is a language of the device."""
        return isinstance(self.codec, DeviceCodec) and isinstance(profile, self.codec.profile)


# Content is tried against these in order, so the formats with the surest signs come first.
FORMATS = (
    Format("plot", ".plot", "preview.stored:PLOT", "plotroom's own display list"),
    Format("image", ".jpg .jpeg .tif .tiff .pbm .pgm .ppm", "scanner.codec:IMAGE", "any image"),
    Format("turns", ".turns", "scanner.codec:TURNS", "drum scanner run-length stream"),
    Format("svg", ".svg", "svg.codec:SVG", "SVG, at true size"),
    Format("hpgl", ".hpgl .plt .hpg .hgl .hp .pcl .gl2", "plotter.codec:HPGL", "HP-GL and HP-GL/2"),
    Format("steps", ".steps", "calcomp.codec:STEPS", "CalComp incremental steps"),
    Format("907", ".907", "calcomp.codec:CONTROLLER", "CalComp 907 controller records"),
    Format("tek", ".tek", "tektronix.codec:TEK", "Tektronix 4010 and 4014 stream"),
    Format("vba", ".vba", "printer.codec:VBA", "listing: variable EBCDIC records, ASA control"),
    Format("vbm", ".vbm", "printer.codec:VBM", "listing: variable EBCDIC records, machine codes"),
    Format("fba", ".fba", "printer.codec:FBA", "listing: fixed EBCDIC records, ASA control"),
    Format("fbm", ".fbm", "printer.codec:FBM", "listing: fixed EBCDIC records, machine codes"),
    Format("machine", "", "printer.codec:MACHINE", "listing: text lines, IBM machine codes"),
    Format("backspace", "", "printer.codec:BACKSPACE", "listing: backspace overstrike"),
    Format("asa", ".asa", "printer.codec:ASA", "listing: ASA carriage control"),
    Format("prn", ".prn .txt .lst .out", "printer.codec:PRN", "listing: CR overstrike"),
    Format("png", ".png", "preview.png:PNG", "anti-aliased PNG"),
    Format("pdf", ".pdf", "preview.pdf:PDF", "PDF, at true size"),
    Format("html", ".html .htm", "replay.codec:HTML", "replay in a browser"),
)  # fmt: skip


def profile_type(kind: str) -> type[Profile]:
    """Return the class of profile that a TOML file's `kind` names."""
    if kind not in _KINDS:
        raise unknown("kind of device", kind, _KINDS)
    found: type[Profile] = resolve_name(f"plotroom.devices.{_KINDS[kind]}")
    return found


def format_named(name: str) -> Format:
    """Return a format by its name or by one of its suffixes."""
    wanted = name.casefold().removeprefix(".")
    for each in FORMATS:
        if wanted == each.name or f".{wanted}" in each.suffixes.split():
            return each
    raise unknown("format", name, (each.name for each in FORMATS))


def format_by_suffix(path: PurePath) -> Format | None:
    return next((each for each in FORMATS if path.suffix.lower() in each.suffixes.split()), None)


def detect_format(data: bytes, path: PurePath | None = None) -> Format:
    """Tell a file's format by its content, and failing that by its suffix."""
    for each in FORMATS:
        if each.codec.recognise and each.codec.recognise(data):
            return each
    if found := path and format_by_suffix(path):
        return found
    raise InputError("neither its content nor its suffix tells its format; name one with --from")
