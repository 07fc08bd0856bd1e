"""Models whose coefficients vary from place to place, after Páez (2006)."""
