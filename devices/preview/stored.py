"""The `.plot` file as a format."""

from plotroom.devices.codec import PictureCodec
from plotroom.display.plotfile import SIGNATURE, dump_plot, load_plot

PLOT = PictureCodec(
    encode=lambda drawing, _profile, _options: dump_plot(drawing),
    decode=lambda data, _options: load_plot(data),
    recognise=lambda data: data.startswith(SIGNATURE),
)
