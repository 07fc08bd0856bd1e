"""The pages that a picture shows."""

from plotroom.devices.options import WriteOptions
from plotroom.devices.profile import Profile
from plotroom.display.drawing import Drawing, Page
from plotroom.display.fit import uncropped


def shown_pages(drawing: Drawing, profile: Profile | None, options: WriteOptions) -> list[Page]:
    """Return the pages whole and, if they are a device's output, dressed as it would show them."""
    whole = Drawing([uncropped(page) for page in drawing.pages])
    return list((profile.portray(whole, options) if profile else whole).pages)
