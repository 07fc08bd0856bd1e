"""The line printer: listings in every carriage-control convention, and pictures made of type."""

from typing import TYPE_CHECKING

from plotroom.display.lazy import lazy_exports

if TYPE_CHECKING:
    from plotroom.devices.printer.cells import page_cells
    from plotroom.devices.printer.profile import PrinterProfile

__all__ = ["PrinterProfile", "page_cells"]

if not TYPE_CHECKING:
    __getattr__, __dir__ = lazy_exports(__name__, ["cells", "profile"])
