"""Small SVG files for tests."""

import plotroom


def svg(body, root='width="100mm" height="100mm" viewBox="0 0 100 100"'):
    """Return a file whose shapes are stroked in black and, by default, measured in millimetres."""
    names = 'xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"'
    return f'<svg {names} {root} fill="none" stroke="black">{body}</svg>'.encode()


def items(body, **options):
    return plotroom.read(svg(body), **options).pages[0].items


def lines(body, **options):
    """Return every line, turned back to the file's own y-down coordinates."""
    found = (line for item in items(body, **options) for line in item.lines)
    return [[(round(x, 4), round(100 - y, 4)) for x, y in line.tolist()] for line in found]
