"""Trend surfaces by least squares, after Unwin (CATMOG 5)."""
