"""A drawing as the data that the player's script reads."""

from collections.abc import Sequence
from typing import Any

from plotroom.devices.options import WriteOptions
from plotroom.devices.plotter.profile import PlotterProfile
from plotroom.devices.profile import Profile
from plotroom.devices.profile_files import load_profile
from plotroom.devices.replay.reels import look_of, reel_of
from plotroom.display.drawing import Drawing, Page
from plotroom.display.errors import InputError
from plotroom.display.fit import uncropped
from plotroom.display.items import Strokes, Text
from plotroom.display.lower import lower_to_strokes
from plotroom.display.polylines import Polylines
from plotroom.display.style import Pen

MAX_POINTS = 5_000_000

_DEFAULT_DEVICE = "hp7475a"
_LONGEST_TITLE = 120


def empty_job(profile: Profile) -> dict[str, Any]:
    """Return a job with no pages yet."""
    return {
        "title": profile.name,
        "device": profile.description,
        "look": look_of(profile),
        "blank": reel_of(Page(profile.sheet().size), profile),
        "pages": [],
        "live": False,
    }


def job_of(drawing: Drawing, profile: Profile | None, options: WriteOptions) -> dict[str, Any]:
    """Return what a device has drawn or, with no profile, what the usual plotter would."""
    pages = [uncropped(page) for page in drawing.pages]
    title = _title(pages)
    if profile is None:
        profile = load_profile(_DEFAULT_DEVICE)
        pages = [_routed(page) for page in pages] if options.optimize else pages
    reels, points = [], 0
    for page in pages:
        reels.append(reel_of(page, profile))
        if (points := points + reels[-1]["count"]) > MAX_POINTS:
            raise InputError(
                f"a replay holds at most {MAX_POINTS:,} points; take one page with --page, or"
                " write a PNG"
            )
    # Only a pen's moves are timed exactly. Others share out the device's own estimate.
    if not isinstance(profile, PlotterProfile) and (rough := sum(r["seconds"] for r in reels)):
        stretch = profile.seconds(drawing) / rough
        reels = [reel | {"seconds": reel["seconds"] * stretch} for reel in reels]
    return empty_job(profile) | {"pages": reels} | ({"title": title} if title else {})


def _title(pages: Sequence[Page]) -> str:
    """Return the first page's largest lettering, if there is one that stands out."""
    texts = [item for page in pages[:1] for item in page.items if isinstance(item, Text)]
    tallest = max((text.height for text in texts), default=0)
    largest = [text.string for text in texts if text.height == tallest]
    string = "".join(c if c.isprintable() else " " for c in largest[0]) if len(largest) == 1 else ""
    return string.strip()[:_LONGEST_TITLE]


def _routed(page: Page) -> Page:
    from plotroom.display.route import route

    by_pen: dict[Pen, list[Polylines]] = {}
    for strokes in lower_to_strokes(page.items):
        by_pen.setdefault(strokes.pen, []).append(strokes.lines)
    pens = sorted(by_pen, key=lambda pen: pen.number)
    return Page(page.size, [Strokes(route(Polylines.join(by_pen[p])), pen=p) for p in pens])
