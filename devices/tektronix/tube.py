"""A page as the storage tube shows it."""

from plotroom.display.drawing import Page


def on_the_tube(page: Page, unit: float) -> Page:
    return page
