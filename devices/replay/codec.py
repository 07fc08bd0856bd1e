"""The replay page as a format."""

from plotroom.devices.codec import PictureCodec
from plotroom.devices.options import WriteOptions
from plotroom.devices.profile import Profile
from plotroom.display.drawing import Drawing


def _encode(drawing: Drawing, profile: Profile | None, options: WriteOptions) -> bytes:
    from plotroom.devices.replay.document import document
    from plotroom.devices.replay.job import job_of

    return document(job_of(drawing, profile, options))


HTML = PictureCodec(encode=_encode)
