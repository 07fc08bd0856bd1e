"""Zones, streets and parcels: their topology, their maps and their checks."""

from typing import TYPE_CHECKING

from plotroom.display.lazy import lazy_exports

if TYPE_CHECKING:
    from plotroom.analysis.zones.adjacency import Neighbours, neighbours
    from plotroom.analysis.zones.building import build_zones
    from plotroom.analysis.zones.chains import Chains
    from plotroom.analysis.zones.forms import read_zones
    from plotroom.analysis.zones.maps.choropleth import ZoneMap, map_zones
    from plotroom.analysis.zones.maps.layers import Layer
    from plotroom.analysis.zones.overlaying import overlay
    from plotroom.analysis.zones.parcels.register import Register, place_parcels
    from plotroom.analysis.zones.parcels.survey import LandSurvey, Parcel, road_distance
    from plotroom.analysis.zones.regions.nest import ContourNest
    from plotroom.analysis.zones.regions.runs import Runs
    from plotroom.analysis.zones.streets.edits import Edits, check_segments
    from plotroom.analysis.zones.streets.matching import Matches, match_addresses
    from plotroom.analysis.zones.streets.plan import StreetMap
    from plotroom.analysis.zones.streets.segments import Segments
    from plotroom.analysis.zones.tabulation import Tabulation, tabulate
    from plotroom.analysis.zones.topology import Zones

__all__ = [
    "Chains",
    "ContourNest",
    "Edits",
    "LandSurvey",
    "Layer",
    "Matches",
    "Neighbours",
    "Parcel",
    "Register",
    "Runs",
    "Segments",
    "StreetMap",
    "Tabulation",
    "ZoneMap",
    "Zones",
    "build_zones",
    "check_segments",
    "map_zones",
    "match_addresses",
    "neighbours",
    "overlay",
    "place_parcels",
    "read_zones",
    "road_distance",
    "tabulate",
]

if not TYPE_CHECKING:
    __getattr__, __dir__ = lazy_exports(
        __name__,
        [
            *"chains topology building forms overlaying maps.layers maps.choropleth".split(),
            *"adjacency tabulation regions.runs regions.nest".split(),
            *"parcels.survey parcels.register".split(),
            *(f"streets.{name}" for name in ("segments", "plan", "edits", "matching")),
        ],
    )
