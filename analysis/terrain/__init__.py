"""Heights: grids, contour sheets, measures and views."""
