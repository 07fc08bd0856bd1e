"""The drum scanner: images in, lines and polygons out, and an emulated scanner to test them."""
