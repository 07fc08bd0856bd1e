"""Street files: DIME's edits, and GRDSR's matching of addresses."""
