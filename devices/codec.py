"""What a format's own module gives the registry."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

from plotroom.devices.options import ReadOptions, WriteOptions
from plotroom.devices.profile import Profile
from plotroom.display.drawing import Drawing

P = TypeVar("P", bound=Profile)


@dataclass(frozen=True, kw_only=True)
class DeviceCodec(Generic[P]):
    """The two directions of a device's own language.

    `encode` fits the drawing to the profile's paper. `decode` gets a profile only if the user
    named one, and otherwise works out what it can from the bytes.
    """

    profile: type[P]
    default_device: str
    encode: Callable[[Drawing, P, WriteOptions], bytes]
    decode: Callable[[bytes, P | None, ReadOptions], Drawing]
    recognise: Callable[[bytes], bool] | None = None
    """Says whether a file's content is surely of this format. It must be quick on any file."""


@dataclass(frozen=True, kw_only=True)
class PictureCodec:
    """The directions of a format that belongs to no device.

    `encode` gets the profile of the device whose output the drawing shows, if there is one.
    """

    encode: Callable[[Drawing, Profile | None, WriteOptions], bytes] | None = None
    decode: Callable[[bytes, ReadOptions], Drawing] | None = None
    recognise: Callable[[bytes], bool] | None = None
    one_page: bool = False
    """Whether a file holds a single page, so that `encode` is called for each."""
