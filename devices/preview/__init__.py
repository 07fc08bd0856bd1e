"""Pictures of a display list, and its own stored form."""
