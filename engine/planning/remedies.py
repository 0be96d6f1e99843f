"""The least change of one kind that would make a wall ○, each proved by a whole diagnosis."""

import math
from collections import defaultdict
from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import reduce
from itertools import compress, islice

import numpy as np

from ..diagnosis.registry import assess_trials, methods, screen
from ..inventory.schema import INPUTS
from ..messages import Message
from ..model.assessment import SEVERITY, Assessment
from ..model.criteria import Criteria
from ..model.defaults import CROWD_KPA
from ..model.method import STABLE
from ..model.section import Section
from ..model.variants import Variants
from ..progress import SILENT, Progress
from .candidates import Candidate, can_screen
from .confidence import capping_fields

_WALLS_AT_ONCE = 1000
_MARGIN = 1.01  # Under a restraint, a method may find a slightly worse way to fail.


@dataclass(frozen=True, slots=True)
class Remedies:
    """`amounts` are by result field, and hold only those that were proved by themselves."""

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


_CHANGES = (
    _raising("stone_depth_m", "remedy_depth_m", 100, "remedy.depth"),
    _Remedy(
        "remedy_unload_kpa",
        10,
        lambda sections: (0, max(map(_removable_kpa, sections))),
        _unloaded,
        _say_unloaded,
    ),
)
_ON_THE_FACE = _raising("face_restraint_kn_m", "remedy_restraint_kn_m", 10, "remedy.restraint")


def _restraints() -> list[tuple[str, _Remedy]]:
    """What each method that cannot screen can be given, by the check that says how much."""
    declared = (method.restraint for method in methods() if method.restraint)
    return [(r.check_name, _raising(r.field.name, r.result_name, 1, r.code)) for r in declared]


def result_names() -> list[str]:
    every = *_CHANGES, _ON_THE_FACE, *(remedy for _, remedy in _restraints())
    return [remedy.name for remedy in every]


@dataclass(frozen=True)
class _Way:
    """A wall's sections after one remedy, or after none, and the restraints that it needs too."""

    wall: int
    sections: Sequence[Section]
    remedy: _Remedy | None = None
    amount: float = 0
    restraints: tuple[tuple[_Remedy, float], ...] = ()

    def changed(self) -> Sequence[Section]:
        sections = self.sections
        for remedy, amount in self._parts():
            sections = [remedy.apply(section, amount) for section in sections]
        return sections

    def said(self) -> Message:
        parts = (remedy.say(self.sections, amount) for remedy, amount in self._parts())
        return reduce(lambda a, b: Message("remedy.both", first=a, second=b), parts)

    def alone(self) -> dict[str, float]:
        """Its result field. Half of a pair would mislead there, so a pair has none."""
        amounts = {remedy.name: amount for remedy, amount in self._parts()}
        return amounts if len(amounts) == 1 else {}

    def _parts(self) -> list[tuple[_Remedy, float]]:
        parts = ((self.remedy, self.amount), *self.restraints)
        return [(remedy, amount) for remedy, amount in parts if remedy and amount]


def remedies(candidates: Sequence[Candidate], progress: Progress = SILENT) -> list[Remedies]:
    found = [_without_search(candidate) for candidate in candidates]
    chosen = [index for index, known in enumerate(found) if known is None]
    for start in range(0, len(chosen), _WALLS_AT_ONCE):
        group = chosen[start : start + _WALLS_AT_ONCE]
        part = progress.part(start / len(chosen), (start + len(group)) / len(chosen))
        for criteria in {candidates[index].criteria for index in group}:
            alike = {i: candidates[i] for i in group if candidates[i].criteria == criteria}
            ways = _ways(alike, criteria, part.part(0, 0.5))
            proved = defaultdict(list)
            for way in _proved(ways, criteria, part.part(0.5, 1)):
                proved[way.wall].append(way)
            for index, candidate in alike.items():
                found[index] = _described(candidate, proved[index])
    return [known or Remedies() for known in found]


def _without_search(candidate: Candidate) -> Remedies | None:
    """The answer for a wall that needs no remedy, or that none of ours can help."""
    if candidate.result.verdict in (None, STABLE):
        return Remedies()
    if candidate.result.is_collapsed:
        return Remedies([Message("inspection.fallen_remedy")])
    if candidate.result.errors:
        return Remedies([Message("remedy.has_errors")])
    if any(result.is_overridden for result in (candidate.result, *candidate.sections)):
        return Remedies([Message("remedy.overridden")])
    sections = [assessment.section for assessment in candidate.assessments]
    if not all(map(can_screen, sections)):
        return Remedies([Message("remedy.modern")])
    if causes := list(dict.fromkeys(f.label for s in sections for f in capping_fields(s))):
        return Remedies([Message("remedy.first", causes=causes)])
    if candidate.result.verdict_cap != STABLE:
        return Remedies([Message("remedy.evidence")])
    return None


def _described(candidate: Candidate, ways: Sequence[_Way]) -> Remedies:
    if ways:
        amounts = {name: amount for way in ways for name, amount in way.alone().items()}
        said = reduce(lambda a, b: Message("remedy.or", first=a, second=b), map(_Way.said, ways))
        return Remedies([Message("remedy.proved", ways=said)], amounts)
    causes = [m.title for m in candidate.failing_methods if not m.judges and not m.only_informs]
    return Remedies([Message("remedy.first", causes=causes) if causes else Message("remedy.none")])


def _ways(walls: Mapping[int, Candidate], criteria: Criteria, progress: Progress) -> list[_Way]:
    """What satisfies the methods that can screen. The others are slow, and join the proof."""

    def suffice(ways: Sequence[_Way]) -> list[bool]:
        progress(0)
        sections = [section for way in ways for section in way.changed()]
        if not sections:
            return []
        found = iter(screen(Variants.of(sections, criteria), criteria).tolist())
        return [set(islice(found, len(way.sections))) == {SEVERITY[STABLE]} for way in ways]

    as_built = [_Way(i, [a.section for a in wall.assessments]) for i, wall in walls.items()]
    ways: list[_Way] = []
    weak: list[_Way] = []
    for way, is_enough in zip(as_built, suffice(as_built), strict=True):
        (ways if is_enough else weak).append(way)
    ways += _least([(way, remedy) for remedy in _CHANGES for way in weak], suffice)
    return ways + _least_on_the_face(weak, criteria, progress) if weak else ways


def _least_on_the_face(weak: Sequence[_Way], criteria: Criteria, progress: Progress) -> list[_Way]:
    """Every round screens the same variants, so all that the restraint leaves alone is kept."""
    sections = [_ON_THE_FACE.apply(section, 0) for way in weak for section in way.sections]
    walls = [way.wall for way in weak for _ in way.sections]
    variants = replace(Variants.of(sections, criteria), kept={})

    def suffice(ways: Sequence[_Way]) -> list[bool]:
        progress(0)
        amounts = {way.wall: way.amount for way in ways}
        raised = np.maximum(variants.batch.face_restraint_kn_m, [amounts.get(w, 0) for w in walls])
        found = screen(variants.restrained(raised), criteria)
        failing = set(compress(walls, found != SEVERITY[STABLE]))
        return [way.wall not in failing for way in ways]

    return _least([(way, _ON_THE_FACE) for way in weak], suffice)


def _least(
    pairs: Sequence[tuple[_Way, _Remedy]], suffice: Callable[[Sequence[_Way]], list[bool]]
) -> list[_Way]:
    """All the searches go side by side, so that each round is one batch for the mechanics."""

    def search(way: _Way, remedy: _Remedy) -> Generator[int, bool | None, int | None]:
        low, top = (amount * remedy.steps_per_unit for amount in remedy.span(way.sections))
        return _least_step(math.floor(low), math.ceil(top))

    def at(place: int, step: int) -> _Way:
        way, remedy = pairs[place]
        return replace(way, remedy=remedy, amount=step / remedy.steps_per_unit)

    searches = [search(*pair) for pair in pairs]
    answers: Mapping[int, bool | None] = dict.fromkeys(range(len(pairs)))
    least = {}
    while answers:
        trials = {}
        for place, answer in answers.items():
            try:
                trials[place] = at(place, searches[place].send(answer))
            except StopIteration as end:
                if end.value is not None:
                    least[place] = at(place, end.value)
        answers = dict(zip(trials, suffice(list(trials.values())), strict=True))
    return [least[place] for place in sorted(least)]


def _proved(ways: Sequence[_Way], criteria: Criteria, progress: Progress) -> list[_Way]:
    """Those that every method finds ○, if need be with the restraints that they ask for."""
    proved, restrained = [], []
    for way, found in zip(ways, _assessed(ways, criteria, progress.part(0, 0.7)), strict=True):
        if _is_stable(found):
            proved.append(way)
        elif needed := tuple(_needed(way, found)):
            restrained.append(replace(way, restraints=needed))
    again = _assessed(restrained, criteria, progress.part(0.7, 1))
    return proved + list(compress(restrained, map(_is_stable, again)))


def _needed(way: _Way, found: Sequence[Assessment]) -> Iterator[tuple[_Remedy, float]]:
    checks = [check for each in found for own in each.checks.values() for check in own]
    for name, remedy in _restraints():
        most = max((check.value or 0 for check in checks if check.check_name == name), default=0)
        if 0 < (force := math.ceil(_MARGIN * most)) <= remedy.span(way.sections)[1]:
            yield remedy, float(force)


def _assessed(
    ways: Sequence[_Way], criteria: Criteria, progress: Progress
) -> list[list[Assessment]]:
    found = iter(assess_trials([s for way in ways for s in way.changed()], criteria, progress))
    return [list(islice(found, len(way.sections))) for way in ways]


def _is_stable(assessments: Sequence[Assessment]) -> bool:
    return all(assessment.verdict == STABLE for assessment in assessments)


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
