"""The line between a computer and a device: real ports, simulated cables, and serving."""
