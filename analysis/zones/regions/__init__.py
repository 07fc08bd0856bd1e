"""Regions as sorted runs of cells, after R. D. Merrill (1973)."""
