"""Block diagrams, after SYMVU and ASPEX."""
