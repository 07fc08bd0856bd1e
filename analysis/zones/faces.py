"""The faces that lines cut the plane into, and which zone each belongs to."""

import numpy as np
import shapely

from plotroom.analysis.inputs.shapes import Geometries
from plotroom.analysis.zones.chains import OUTSIDE, Chains
from plotroom.display.polylines import Floats, Ints


def faces_of(lines: Geometries) -> tuple[Geometries, float]:
    """Return the faces, and the length of the lines that bound none."""
    noded = shapely.get_parts(shapely.union_all(lines))
    faces, cuts, dangles, _ = shapely.polygonize_full(noded.tolist())
    return shapely.get_parts(faces), cuts.length + dangles.length


def holders(polygons: Geometries, points: Geometries) -> tuple[Ints, Ints]:
    """Return the smallest polygon that holds each point, or -1, and how many hold it."""
    zone, point = shapely.STRtree(points).query(polygons, "intersects")
    found = np.full(len(points), OUTSIDE)
    order = np.argsort(-shapely.area(polygons)[zone], kind="stable")
    found[point[order]] = zone[order]
    return found, np.bincount(point, minlength=len(points))


def without_slivers(chains: Chains, areas: Floats, owners: Ints, least: float) -> Ints:
    """Return the owner of each face, once those under some area have joined their neighbours.

    Each goes to the owner with whom it shares most border. No owner loses its largest face.
    """
    order = np.lexsort((-areas, owners))
    loose = areas < least
    loose[order[np.unique(owners[order], return_index=True)[1]]] &= np.unique(owners) == OUTSIDE
    inner = chains.right != OUTSIDE
    one = np.r_[chains.left[inner], chains.right[inner]]
    other = np.r_[chains.right[inner], chains.left[inner]]
    lengths, owners = np.tile(chains.lines.lengths[inner], 2), owners.copy()
    while (joining := loose[one] & ~loose[other] & (owners[other] != OUTSIDE)).any():
        pairs, pair = np.unique(
            np.column_stack([one[joining], owners[other[joining]]]), axis=0, return_inverse=True
        )
        sliver, owner = pairs[np.argsort(np.bincount(pair, lengths[joining]), kind="stable")].T
        owners[sliver], loose[sliver] = owner, False
    return owners


def merged(
    faces: Geometries, owners: Ints, count: int, sliver: float = 0
) -> tuple[Geometries, int]:
    """Return each owner's faces as one polygon, and how many slivers changed hands."""
    chains = Chains.of(faces)
    settled = without_slivers(chains, shapely.area(faces), owners, sliver)
    return chains.relabelled(settled).polygons(count), int((settled != owners).sum())
