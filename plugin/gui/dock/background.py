"""Work off the main thread, of which only the newest request matters."""

from collections.abc import Callable
from typing import Any

from qgis.PyQt.QtCore import QObject, QThreadPool, pyqtSignal

from ....engine.messages import IshigakiError, Message


class Background(QObject):
    """Runs one job at a time. A job that a later one has overtaken is skipped, or goes unheard.

    These are no `QgsTask`s, which would queue behind a long report.
    """

    failed = pyqtSignal(Message)
    _ended = pyqtSignal(int, object, object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._pool = QThreadPool(self)
        self._pool.setMaxThreadCount(1)
        self._number = 0
        self._then: Callable[[Any], object] | None = None
        self._ended.connect(self._deliver)

    @property
    def is_busy(self) -> bool:
        return self._then is not None

    def start(self, job: Callable[[], Any], then: Callable[[Any], object]) -> None:
        """`job` must touch no layer and no widget. `then` gets its result on the main thread."""
        self.forget()
        self._then, number = then, self._number

        def run() -> None:
            if number == self._number:
                try:
                    self._ended.emit(number, job(), None)
                except Exception as error:  # Raised again where QGIS can show it.
                    self._ended.emit(number, None, error)

        self._pool.start(run)

    def forget(self) -> None:
        self._number += 1
        self._then = None

    def close(self) -> None:
        self.forget()
        self._pool.waitForDone()

    def _deliver(self, number: int, result: Any, error: Exception | None) -> None:
        if number != self._number or self._then is None:
            return
        then, self._then = self._then, None
        if isinstance(error, IshigakiError):
            self.failed.emit(error.message)
        elif error:
            raise error
        else:
            then(result)
