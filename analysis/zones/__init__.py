"""Polygons as chains between nodes, their maps, and street and parcel files."""
