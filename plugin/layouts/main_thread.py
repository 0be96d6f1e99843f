"""Lets an algorithm's worker have one step done on the main thread, where layouts must live.

In `postProcessAlgorithm` that step would come too late: QGIS reports success even if it fails.
"""

from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import TypeVar

from qgis.PyQt.QtCore import QCoreApplication, QObject, pyqtSignal, pyqtSlot

from ...engine.progress import Cancelled

T = TypeVar("T")
_POLL_S = 0.05


class _Runner(QObject):
    asked = pyqtSignal(object, object)

    @pyqtSlot(object, object)
    def run(self, step: Callable[[], object], outcome: Future) -> None:
        if outcome.set_running_or_notify_cancel():
            try:
                outcome.set_result(step())
            except Exception as error:
                outcome.set_exception(error)


def on_main_thread(step: Callable[[], T], is_cancelled: Callable[[], bool]) -> T:
    """Cancelling ends the wait, since the main thread may itself be waiting for the worker."""
    runner = _Runner()
    outcome: Future[T] = Future()
    runner.moveToThread(QCoreApplication.instance().thread())
    runner.asked.connect(runner.run)
    runner.asked.emit(step, outcome)
    while not wait([outcome], _POLL_S).done:
        if is_cancelled() and outcome.cancel():
            raise Cancelled
    return outcome.result()
