"""Maps of zones, after CALFORM, INPOM and POLYPS."""
