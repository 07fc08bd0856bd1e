"""A listing's page, cell by cell."""

from plotroom.display.drawing import Page
from plotroom.display.errors import InputError
from plotroom.display.listing import cells_of, listing_of


def page_cells(page: Page) -> dict[tuple[int, int], str]:
    """Return the strikes in each printed cell of a page that was read from a listing.

    The keys are (line, column), from 0 at the top left. Strikes are in the order printed.

    >>> import plotroom
    >>> page_cells(plotroom.read(b"\\n OK\\r X\\n", format="prn").pages[0])
    {(1, 1): 'OX', (1, 2): 'K'}
    """
    if not page.items:
        return {}
    if (listing := listing_of(page)) is None:
        raise InputError("the page was not read from a listing, so it has no cells")
    return {
        (number, column): strikes
        for number, line in enumerate(listing.lines)
        for column, strikes in enumerate(cells_of(line))
        if strikes
    }
