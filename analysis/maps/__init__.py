"""The drawing office: sheets, frames, contours, shading and legends, shared by every engine."""
