"""Trends that spread from points, after Casetti and Semple (1968) and Tobler's GEOFIT."""
