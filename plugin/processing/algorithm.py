"""What every algorithm of ours does alike: its texts, its progress and its errors."""

import html
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, ClassVar

from qgis.core import (
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
)
from qgis.PyQt.QtGui import QIcon

from ...engine.messages import IshigakiError, Message
from ...engine.progress import Cancelled, Progress
from ..icons import icon
from ..language import language, tr

Parameters = dict[str, Any]


@dataclass(frozen=True)
class Outcome:
    """What an algorithm did: `lines` and `warnings` for people, `outputs` for models."""

    lines: Sequence[Message] = ()
    outputs: Mapping[str, Any] = field(default_factory=dict)
    warnings: Sequence[Message] = ()


class Algorithm(QgsProcessingAlgorithm):
    """Fill in `add_parameters` and `work`. Any step may raise an `IshigakiError`.

    Each run has an instance of its own, so one step may leave attributes for the next.

    Attributes:
        key: the algorithm's id is `ishigaki:<key>`.
        texts: the catalogue holds `<texts>.name` and `<texts>.help`.
    """

    key: ClassVar[str]
    texts: ClassVar[str]
    icon_name: ClassVar[str] = "ishigaki"
    outcome = Outcome()
    _refusal: Message | None = None

    def add_parameters(self) -> None:
        """Declare parameters and outputs."""

    def before(self, parameters: Parameters, context: QgsProcessingContext) -> None:
        """On the main thread: take from the project whatever `work` needs."""

    def work(
        self, parameters: Parameters, context: QgsProcessingContext, progress: Progress
    ) -> Outcome:
        """In a worker thread, which must touch neither the project nor its layers."""
        raise NotImplementedError

    def after(self, context: QgsProcessingContext) -> None:
        """On the main thread: show the result. QGIS reports success even if this fails."""

    def name(self) -> str:
        return self.key

    def displayName(self) -> str:
        return tr(f"{self.texts}.name")

    def shortHelpString(self) -> str:
        return html.escape(tr(f"{self.texts}.help"), quote=False)

    def icon(self) -> QIcon:
        return icon(self.icon_name)

    def createInstance(self) -> "Algorithm":
        return type(self)()

    def initAlgorithm(self, configuration: Any = None) -> None:
        self.add_parameters()

    def prepareAlgorithm(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: Any
    ) -> bool:
        try:
            self.before(parameters, context)
        except IshigakiError as error:
            # Raised here, it would reach a script only as "There were errors".
            self._refusal = error.message
        return True

    def processAlgorithm(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: Any
    ) -> dict[str, Any]:
        feedback = feedback or QgsProcessingFeedback()
        progress = Progress(lambda share: feedback.setProgress(100 * share), feedback.isCanceled)
        if self._refusal:
            raise QgsProcessingException(self._refusal.text(language()))
        with _in_users_words():
            self.outcome = self.work(parameters, context, progress)
        for line in self.outcome.lines:
            feedback.pushInfo(line.text(language()))
        for line in self.outcome.warnings:
            feedback.pushWarning(line.text(language()))
        return dict(self.outcome.outputs)

    def postProcessAlgorithm(self, context: QgsProcessingContext, feedback: Any) -> dict[str, Any]:
        with _in_users_words():
            self.after(context)
        return {}  # Leaves the outputs as they are.


@contextmanager
def _in_users_words() -> Iterator[None]:
    try:
        yield
    except IshigakiError as error:
        raise QgsProcessingException(error.message.text(language())) from None
    except Cancelled:
        raise QgsProcessingException(tr("plugin.cancelled")) from None
