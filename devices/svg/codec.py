"""SVG as a format."""

from plotroom.devices.codec import PictureCodec
from plotroom.devices.options import WriteOptions
from plotroom.devices.preview.shown import shown_pages
from plotroom.devices.profile import Profile
from plotroom.display.drawing import Drawing


def _encode(drawing: Drawing, profile: Profile | None, options: WriteOptions) -> bytes:
    from plotroom.devices.svg.writer import write_svg

    (page,) = shown_pages(drawing, profile, options)
    return write_svg(page)


SVG = PictureCodec(encode=_encode, one_page=True)
