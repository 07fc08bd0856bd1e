"""Golden plots in pytest."""
