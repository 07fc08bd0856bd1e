"""Comparing our pixels with another renderer's."""

import io

import numpy as np
from PIL import Image
from scipy.ndimage import uniform_filter


def pixels_of(png):
    return np.asarray(Image.open(io.BytesIO(png)).convert("RGB"), dtype=float)


def unlike(first, second):
    """Return how many pixels differ by more than anti-aliasing and rounded widths explain."""
    rows, columns = np.minimum(first.shape[:2], second.shape[:2])
    assert np.abs(np.subtract(first.shape, second.shape)).max() <= 1
    difference = uniform_filter(first[:rows, :columns] - second[:rows, :columns], (3, 3, 0))
    return int((np.abs(difference).max(axis=2) > 90).sum())
