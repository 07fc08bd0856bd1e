"""Comparing two plots: as ink, as printed cells or as pixels."""
