"""Surfaces of the probability of categories, after Wrigley (CATMOG 16)."""
