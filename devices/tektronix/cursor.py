"""Where the beam stands, and how characters and controls move it in alpha mode."""

from dataclasses import dataclass

from plotroom.devices.tektronix import protocol as tek


@dataclass
class Cursor:
    """The beam's position, which is the lower left corner of the next character."""

    x: int = 0
    y: int = tek.TOP_LINE
    margin: int = 0
    cell: tek.Cell = tek.CELLS[0]

    @property
    def room(self) -> int:
        """How many more characters the line takes."""
        return (tek.WIDTH - 1 - self.x) // self.cell.width + 1

    def home(self) -> None:
        self.x, self.y, self.margin = 0, tek.TOP_LINE, 0

    def advance(self, cells: int) -> None:
        """Move right. Passing the edge starts a new line."""
        self.x += cells * self.cell.width
        if self.x >= tek.WIDTH:
            self._line_feed()
            self.x = self.margin

    def move(self, code: int) -> None:
        """Obey BS, HT, LF, VT or CR."""
        if code == tek.CR:
            self.x = self.margin
        elif code == tek.LF:
            self._line_feed()
        elif code == tek.HT:
            self.advance(1)
        elif code == tek.VT:
            self.y = min(self.y + self.cell.height, max(self.y, tek.TOP_LINE))
        elif self.x - self.cell.width >= (self.margin if self.x >= self.margin else 0):
            self.x -= self.cell.width
        else:
            self.x = self.margin
            self.x += (self.room - 1) * self.cell.width
            self.move(tek.VT)

    def _line_feed(self) -> None:
        self.y -= self.cell.height
        if self.y < 0:
            # Nothing scrolls: a full screen goes on at the top of its other half.
            self.y, self.margin = tek.TOP_LINE, tek.CENTRE_MARGIN - self.margin
            self.x = self.x % tek.CENTRE_MARGIN + self.margin
