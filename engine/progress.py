"""How long work reports its progress and learns that it should stop."""

from collections.abc import Callable
from dataclasses import dataclass


class Cancelled(Exception):
    """The user stopped the work. Nothing has been written."""


@dataclass(frozen=True)
class Progress:
    """Call it with the share done, 0 to 1. It raises `Cancelled` once the user has cancelled."""

    report: Callable[[float], None] = lambda share: None
    is_cancelled: Callable[[], bool] = lambda: False

    def __call__(self, share: float) -> None:
        if self.is_cancelled():
            raise Cancelled
        self.report(share)

    def part(self, start: float, end: float) -> "Progress":
        """The progress of a step that fills the stretch from `start` to `end` of this one."""
        return Progress(lambda share: self.report(start + share * (end - start)), self.is_cancelled)


SILENT = Progress()
