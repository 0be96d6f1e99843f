"""The least change of one kind that would make a wall ○, each proved by a whole diagnosis."""

import math
from collections.abc import Callable, Generator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice

from ..diagnosis.assessment import assess
from ..diagnosis.criteria import Criteria
from ..diagnosis.loading import CROWD_KPA
from ..diagnosis.method import STABLE, Method
from ..diagnosis.registry import methods
from ..diagnosis.section import Section
from ..inventory.schema import INPUTS
from ..messages import Message
from ..progress import SILENT, Progress
from .candidates import Candidate, is_dry_stone
from .confidence import capping_fields

_WALLS_AT_ONCE = 1000
_RESTRAINT = "face_restraint_kn_m"


@dataclass(frozen=True, slots=True)
class Remedies:
    """`amounts` are by result field, and hold only those that were proved."""

    notes: Sequence[Message] = ()
    amounts: Mapping[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class _Remedy:
    """One thing to change, searched in whole steps of 1 ÷ `steps_per_unit`.

    Attributes:
        span: the amount that changes nothing in a wall's sections, and the greatest there can be.
    """

    name: str
    steps_per_unit: int
    span: Callable[[Sequence[Section]], tuple[float, float]]
    apply: Callable[[Section, float], Section]
    say: Callable[[Sequence[Section], float], Message]


def _raising(name: str, result: str, steps_per_unit: int, code: str) -> _Remedy:
    """One input, brought up to the same least value in every section."""
    return _Remedy(
        result,
        steps_per_unit,
        lambda sections: (min(s[name] or 0 for s in sections), INPUTS[name].maximum or 0),
        lambda section, value: section.with_inputs(**{name: max(section[name] or 0, value)}),
        lambda sections, value: Message(code, value=value),
    )


def _removable_kpa(section: Section) -> float:
    return section["surcharge_kpa"] + CROWD_KPA * section["crowd"]


def _unloaded(section: Section, kpa: float) -> Section:
    """The surcharge goes first; the crowd, which is there or not, goes last and whole."""
    crowd = section["crowd"] and kpa < _removable_kpa(section)
    return section.with_inputs(surcharge_kpa=max(section["surcharge_kpa"] - kpa, 0), crowd=crowd)


def _say_unloaded(sections: Sequence[Section], kpa: float) -> Message:
    clears = any(s["crowd"] and not _unloaded(s, kpa)["crowd"] for s in sections)
    return Message("remedy.unload_and_close" if clears else "remedy.unload", value=kpa)


_REMEDIES = (
    _raising("stone_depth_m", "remedy_depth_m", 100, "remedy.depth"),
    _Remedy(
        "remedy_unload_kpa",
        10,
        lambda sections: (0, max(map(_removable_kpa, sections))),
        _unloaded,
        _say_unloaded,
    ),
    _raising(_RESTRAINT, "remedy_restraint_kn_m", 10, "remedy.restraint"),
)
RESULT_NAMES = tuple(remedy.name for remedy in _REMEDIES)


def remedies(candidates: Sequence[Candidate], progress: Progress = SILENT) -> list[Remedies]:
    found = [_without_search(candidate) for candidate in candidates]
    chosen = [index for index, known in enumerate(found) if known is None]
    for start in range(0, len(chosen), _WALLS_AT_ONCE):
        group = chosen[start : start + _WALLS_AT_ONCE]
        part = progress.part(start / len(chosen), (start + len(group)) / len(chosen))
        for criteria in {candidates[index].criteria for index in group}:
            alike = [index for index in group if candidates[index].criteria == criteria]
            walls = [[a.section for a in candidates[index].assessments] for index in alike]
            amounts = []
            for number, remedy in enumerate(_REMEDIES):
                step = part.part(number / len(_REMEDIES), (number + 1) / len(_REMEDIES))
                amounts.append(_proved(remedy, walls, criteria, step))
            for index, sections, *own in zip(alike, walls, *amounts, strict=True):
                found[index] = _described(candidates[index], sections, own)
    return [known or Remedies() for known in found]


def _without_search(candidate: Candidate) -> Remedies | None:
    """The answer for a wall that needs no remedy, or that none of ours can help."""
    if candidate.result.verdict in (None, STABLE):
        return Remedies()
    if candidate.result.errors:
        return Remedies([Message("remedy.has_errors")])
    if any(result.is_overridden for result in (candidate.result, *candidate.sections)):
        return Remedies([Message("remedy.overridden")])
    sections = [assessment.section for assessment in candidate.assessments]
    if not all(map(is_dry_stone, sections)):
        return Remedies([Message("remedy.modern")])
    if causes := list(dict.fromkeys(f.label for s in sections for f in capping_fields(s))):
        return Remedies([Message("remedy.first", causes=causes)])
    return None


def _described(
    candidate: Candidate, sections: Sequence[Section], amounts: Sequence[float | None]
) -> Remedies:
    proved = [(r, amount) for r, amount in zip(_REMEDIES, amounts, strict=True) if amount]
    if proved:
        ways = [remedy.say(sections, amount) for remedy, amount in proved]
        return Remedies([Message("remedy.any_of", ways=ways)], {r.name: a for r, a in proved})
    causes = [
        m.title for m in methods() if m.name in ("root", "slip") and any(candidate.failing(m.name))
    ]
    return Remedies([Message("remedy.first", causes=causes) if causes else Message("remedy.none")])


def _proved(
    remedy: _Remedy, walls: Sequence[Sequence[Section]], criteria: Criteria, progress: Progress
) -> list[float | None]:
    """All the walls search side by side, so that each round is one batch for the mechanics."""

    def become_stable(steps: Mapping[int, int], using: Sequence[Method] | None) -> list[bool]:
        changed = [
            remedy.apply(section, step / remedy.steps_per_unit)
            for wall, step in steps.items()
            for section in walls[wall]
        ]
        part = progress.part(0.5, 1) if using is None else progress.part(0, 0)
        verdicts = (assessment.verdict for assessment in assess(changed, criteria, part, using))
        return [set(islice(verdicts, len(walls[wall]))) == {STABLE} for wall in steps]

    # The slip circle is slow and hardly feels these changes, so it joins only for the proof.
    quick = [method for method in methods() if method.name in ("thrust_line", "root")]
    spans = ((end * remedy.steps_per_unit for end in remedy.span(wall)) for wall in walls)
    searches = [_least_step(math.floor(low), math.ceil(high)) for low, high in spans]
    answers: Mapping[int, bool | None] = dict.fromkeys(range(len(walls)))
    least = {}
    while answers:
        trials = {}
        for wall, answer in answers.items():
            try:
                trials[wall] = searches[wall].send(answer)
            except StopIteration as end:
                if end.value is not None:
                    least[wall] = end.value
        answers = dict(zip(trials, become_stable(trials, quick), strict=True))
    holds = dict(zip(least, become_stable(least, None), strict=True))
    return [least[w] / remedy.steps_per_unit if holds.get(w) else None for w in range(len(walls))]


def _least_step(low: int, top: int) -> Generator[int, bool | None, int | None]:
    """Yields steps to try and is sent whether each works; returns the first above `low` that does.

    It strides up from `low` before it narrows, since too much may fail again: deep stones fold on
    a curve, and a great restraint lifts the top stone off its bed.
    """
    high, stride = None, 8
    while high is None and low < top:
        trial, stride = min(low + stride, top), 2 * stride
        low, high = (low, trial) if (yield trial) else (trial, None)
    while high is not None and high - low > 1:
        trial = (low + high) // 2
        low, high = (low, trial) if (yield trial) else (trial, high)
    return high
