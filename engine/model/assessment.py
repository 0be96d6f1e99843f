"""Every method that applies, run on sections and put together into one verdict each."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

from ..messages import Message
from ..progress import SILENT, Progress
from .criteria import GUIDELINE, Criteria
from .method import MONITOR, STABLE, UNSTABLE, Check, Judgement, Method, MethodResult, Screen
from .rounding import round_down
from .section import Section, Tier
from .variants import IMPOSSIBLE, Variants

SEVERITY = {STABLE: 0, MONITOR: 1, UNSTABLE: 2}
BY_SEVERITY = tuple(SEVERITY)


@dataclass(slots=True)
class Assessment:
    """What all the methods found on one section, before any override.

    Attributes:
        checks: by the name of each method that made any.
        caps: by name, the `verdict_cap` of each method that laid one.
        methods: those methods, in order.
        judgement: `None` if there are errors.
        worse_under: the uncertain tiers that would take its ○ away.
    """

    section: Section
    judgement: Judgement | None = None
    verdict_cap: str = STABLE
    caps: Mapping[str, str] = field(default_factory=dict)
    checks: dict[str, Sequence[Check]] = field(default_factory=dict)
    methods: tuple[Method, ...] = ()
    errors: tuple[Message, ...] = ()
    warnings: tuple[Message, ...] = ()
    notes: tuple[Message, ...] = ()
    doubts: tuple[Message, ...] = ()
    worse_under: tuple[Tier, ...] = ()

    @property
    def verdict(self) -> str | None:
        return worse(self.judgement.verdict, self.verdict_cap) if self.judgement else None

    @property
    def kh_ratio(self) -> float | None:
        judged = self.judgement
        if judged is None or judged.kh_critical is None or not judged.kh_design:
            return None
        return round_down(judged.kh_critical / judged.kh_design, 4)

    def _add(self, method: Method, result: MethodResult) -> None:
        if result.errors:
            self.errors, self.judgement, self.checks = tuple(result.errors), None, {}
            self.methods = self.notes = self.doubts = ()
            return
        if result.checks:
            self.checks[method.name] = result.checks
            self.methods += (method,)
        self.judgement = result.judgement or self.judgement
        if result.verdict_cap != STABLE:
            self.verdict_cap = worse(self.verdict_cap, result.verdict_cap)
            self.caps = {**self.caps, method.name: result.verdict_cap}
        self.warnings += tuple(result.warnings)
        self.notes += tuple(result.notes)
        self.doubts += tuple(result.doubts)


def worse(first: str, second: str) -> str:
    return second if SEVERITY[second] > SEVERITY[first] else first


def assess_by(
    methods: Sequence[Method],
    sections: Sequence[Section],
    criteria: Criteria = GUIDELINE,
    progress: Progress = SILENT,
) -> list[Assessment]:
    """One assessment per section, by those of `methods` that apply to it.

    A section with several walls above it is assessed under each, and the worst stands.
    """
    is_tiered = any(section.other_uppers for section in sections)
    assessments = _assessed(methods, sections, criteria, progress.part(0, 1 - is_tiered / 3))
    trials = [
        (place, tier, section.under(tier))
        for place, section in enumerate(sections if is_tiered else ())
        for tier in section.other_uppers
        if assessments[place].verdict == STABLE or (tier.is_certain and assessments[place].verdict)
    ]
    sure = [section for _, tier, section in trials if tier.is_certain]
    unsure = [section for _, tier, section in trials if not tier.is_certain]
    tried = iter(_assessed(methods, sure, criteria, progress.part(2 / 3, 5 / 6)))
    quicker = list(map(_for_verdicts, methods)) if unsure else []
    screened = iter(_assessed(quicker, unsure, criteria, progress.part(5 / 6, 1)))
    for place, tier, _ in trials:
        if tier.is_certain:
            assessments[place] = max(assessments[place], next(tried), key=_badness)
        elif (verdict := next(screened).verdict) != STABLE:
            assessments[place].doubts += (_unconfirmed(sections[place], tier, verdict or "-"),)
            assessments[place].worse_under += (tier,)
    return assessments


def _unconfirmed(section: Section, tier: Tier, verdict: str) -> Message:
    nearest, *beyond = (each.section.wall_id for each in tier.stack)
    if any(each.is_certain and each.section.wall_id == nearest for each in section.uppers):
        return Message("tier.unconfirmed_beyond", other=nearest, others=beyond, verdict=verdict)
    about = {"other": nearest, "terrace": tier.terrace_width_m, "verdict": verdict}
    if beyond:
        return Message("tier.unconfirmed_stack", others=beyond, **about)
    return Message("tier.unconfirmed", **about)


def _for_verdicts(method: Method) -> Method:
    """Only a verdict is told of a wall that may be a tier, so a judge that can screen does that."""
    if not (method.judges and (screen := method.screen)):
        return method
    return replace(method, run=partial(_screened, screen))


def _screened(
    screen: Screen, sections: Sequence[Section], criteria: Criteria, progress: Progress
) -> list[MethodResult]:
    progress(0)
    variants = Variants.of(sections, criteria)
    severities = screen(variants, criteria).tolist()
    return [
        MethodResult(
            judgement=None if found == IMPOSSIBLE else Judgement(BY_SEVERITY[found], kh, None)
        )
        for found, kh in zip(severities, variants.kh[-1].tolist(), strict=True)
    ]


def _badness(assessment: Assessment) -> tuple[float, float]:
    """An error lies between △ and ×, as on a wall."""
    return SEVERITY.get(assessment.verdict or "", 1.5), -(assessment.kh_ratio or 0)


def _assessed(
    methods: Sequence[Method], sections: Sequence[Section], criteria: Criteria, progress: Progress
) -> list[Assessment]:
    assessments = [Assessment(section) for section in sections]
    work = [
        (method, chosen)
        for method in methods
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
            results = _results(method, [a.section for a in chosen], criteria, part)
            for assessment, result in zip(chosen, results, strict=True):
                assessment._add(method, result)
    return assessments


def _results(
    method: Method, sections: Sequence[Section], criteria: Criteria, progress: Progress
) -> Sequence[MethodResult]:
    """Run a method. Inputs that its arithmetic cannot take are found by halving, and named."""
    try:
        return method.run(sections, criteria, progress) if method.run else ()
    except (ArithmeticError, IndexError, ValueError) as error:
        if len(sections) == 1:
            message = Message("diagnosis.not_computable", method=method.title, reason=repr(error))
            return [MethodResult(errors=[message])]
    half = len(sections) // 2
    return [
        *_results(method, sections[:half], criteria, progress.part(0, 0.5)),
        *_results(method, sections[half:], criteria, progress.part(0.5, 1)),
    ]
