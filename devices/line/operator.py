"""The person, or program, who looks after a device while a job is sent to it."""


class Operator:
    """This one is never there: it hears nothing, and skips every pause. Override what you need."""

    present = False
    """Whether `ask` really waits, so that pens can be changed by hand."""

    def ask(self, request: str) -> None:
        """Return when the request, such as for a fresh sheet, has been carried out."""

    def tell(self, news: str) -> None:
        """Take note of something, such as which plotter answered or that it is paused."""

    def progress(self, share: float, seconds_left: float) -> None:
        """Take note of how far the job has got, from 0 to 1."""
