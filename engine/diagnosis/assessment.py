"""Every method that applies, run on sections and put together into one verdict each."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from ..messages import Message
from ..progress import SILENT, Progress
from .criteria import GUIDELINE, Criteria
from .figures import round_down
from .method import MONITOR, STABLE, UNSTABLE, Check, Finding, Judgement, Method
from .registry import methods
from .sections.section import Section

SEVERITY = {STABLE: 0, MONITOR: 1, UNSTABLE: 2}


@dataclass(slots=True)
class Assessment:
    """What all the methods found on one section, before any override.

    Attributes:
        checks: by the name of each method that made any.
        judgement: `None` if there are errors.
    """

    section: Section
    judgement: Judgement | None = None
    ceiling: str = STABLE
    checks: dict[str, Sequence[Check]] = field(default_factory=dict)
    errors: tuple[Message, ...] = ()
    warnings: tuple[Message, ...] = ()
    notes: tuple[Message, ...] = ()

    @property
    def verdict(self) -> str | None:
        return worse(self.judgement.verdict, self.ceiling) if self.judgement else None

    @property
    def kh_ratio(self) -> float | None:
        judged = self.judgement
        if judged is None or judged.kh_critical is None or not judged.kh_design:
            return None
        return round_down(judged.kh_critical / judged.kh_design, 4)

    @property
    def methods(self) -> list[Method]:
        """The methods that made checks."""
        return [method for method in methods() if method.name in self.checks]

    def _add(self, method: Method, finding: Finding) -> None:
        if finding.errors:
            self.errors, self.judgement, self.checks = tuple(finding.errors), None, {}
            self.notes = ()
            return
        if finding.checks:
            self.checks[method.name] = finding.checks
        self.judgement = finding.judgement or self.judgement
        self.ceiling = worse(self.ceiling, finding.ceiling)
        self.warnings += tuple(finding.warnings)
        self.notes += tuple(finding.notes)


def worse(first: str, second: str) -> str:
    return second if SEVERITY[second] > SEVERITY[first] else first


def assess(
    sections: Sequence[Section],
    criteria: Criteria = GUIDELINE,
    progress: Progress = SILENT,
    using: Sequence[Method] | None = None,
) -> list[Assessment]:
    """One assessment per section, by every method of a diagnosis or only by those of `using`."""
    assessments = [Assessment(section) for section in sections]
    work = [
        (method, chosen)
        for method in (methods() if using is None else using)
        if method.run
        and (
            chosen := [
                a for a in assessments if method.has_data(a.section) and method.suits(a.section)
            ]
        )
    ]
    for step, (method, chosen) in enumerate(work):
        part = progress.part(step / len(work), (step + 1) / len(work))
        if chosen := [assessment for assessment in chosen if not assessment.errors]:
            findings = _findings(method, [a.section for a in chosen], criteria, part)
            for assessment, finding in zip(chosen, findings, strict=True):
                assessment._add(method, finding)
    return assessments


def _findings(
    method: Method, sections: Sequence[Section], criteria: Criteria, progress: Progress
) -> Sequence[Finding]:
    """Run a method. Inputs that its arithmetic cannot take are found by halving, and named."""
    try:
        return method.run(sections, criteria, progress) if method.run else ()
    except (ArithmeticError, IndexError, ValueError) as error:
        if len(sections) == 1:
            message = Message("diagnosis.not_computable", method=method.title, reason=repr(error))
            return [Finding(errors=[message])]
    half = len(sections) // 2
    return [
        *_findings(method, sections[:half], criteria, progress.part(0, 0.5)),
        *_findings(method, sections[half:], criteria, progress.part(0.5, 1)),
    ]
