"""What evidence lays on a wall, whatever the methods compute for its sections."""

from collections import defaultdict
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain
from typing import Any

from ..inventory.inventory import Inventory
from ..messages import Message
from .assessment import Assessment
from .criteria import Criteria
from .method import STABLE, UNSTABLE
from .reach import reaches_m
from .section import Section, Tier
from .tiers import may_reach
from .wall import Wall

NO_STEP, MONITORING, SPECIALIST = NEXT_STEPS = ("none", "monitor", "specialist")


@dataclass(frozen=True)
class Ruling:
    """What one rule says of one wall. An override hides neither its next step nor its messages.

    Attributes:
        verdict_cap: the best verdict that the wall may have. A cap of × holds even where nothing
            can be computed. An override that is better lapses, unless it was made under this cap.
        refused: verdicts in whose place the wall has none, overridden or not.
        reasons: why: errors where a verdict is refused, and warnings otherwise.
        least_step: one of `NEXT_STEPS`.
        doubts: they make a ○ provisional, and are said only then.
        if_better_than: `warnings` are said only on a verdict that is better than this.
        is_moving: the wall has been seen to move.
        is_collapsed: it has fallen, so it is × whatever an override says.
        may_have_fallen: a record speaks of a collapse, but cannot be counted as one.
        section_keys: the `id_key`s of the sections that it holds for too; `None` for all.
    """

    verdict_cap: str = STABLE
    refused: Collection[str] = ()
    reasons: Sequence[Message] = ()
    least_step: str = NO_STEP
    doubts: Sequence[Message] = ()
    warnings: Sequence[Message] = ()
    notes: Sequence[Message] = ()
    if_better_than: str | None = None
    is_moving: bool = False
    section_keys: Collection[str] | None = None
    is_collapsed: bool = False
    may_have_fallen: bool = False


class Assessed:
    """What the methods found, before any rule or override.

    Args:
        by_row: for each wall, one assessment for each of `wall.sections`.
        rested_on: the rows of the walls that rulings on others rest on.
        assess: gives the assessments of other sections.
    """

    def __init__(
        self,
        by_row: Mapping[int, Sequence[Assessment]],
        rested_on: Collection[int],
        criteria: Criteria,
        assess: Callable[[Sequence[Section], Criteria], Sequence[Assessment]],
    ) -> None:
        self._assess = assess
        self._by_row, self._rested_on, self._criteria = by_row, rested_on, criteria

    def __call__(self, wall: Wall) -> Sequence[Assessment]:
        return self._by_row[wall.row]

    def reach_m(self, assessment: Assessment) -> float:
        """See `reaches_m`."""
        known = self._failing_reaches_m.get(id(assessment))
        return reaches_m([assessment], self._criteria)[0] if known is None else known

    def failing_if_tiers(self, assessment: Assessment) -> Sequence[Assessment]:
        """Its trials that are ×, under walls that may be tiers. Some wall above it must be ○."""
        return self._failing_trials.get(id(assessment), ())

    @cached_property
    def _failing_trials(self) -> dict[int, list[Assessment]]:
        every = (each for some in self._by_row.values() for each in some)
        stable = {each.section.wall_id for each in every if each.verdict == STABLE}
        trials = [
            (each, each.section.under(tier))
            for row in self._rested_on
            for each in self._by_row[row]
            if any(upper.section.wall_id in stable for upper in each.section.uppers)
            for tier in _could_fail_under(each)
        ]
        sections = [replace(section, other_uppers=()) for _, section in trials]
        failing = defaultdict(list)
        for (each, _), trial in zip(trials, self._assess(sections, self._criteria), strict=True):
            if trial.verdict == UNSTABLE:
                failing[id(each)].append(trial)
        return dict(failing)

    @cached_property
    def _failing_reaches_m(self) -> dict[int, float]:
        """Together they take hardly longer than one does alone."""
        found = (each for row in self._rested_on for each in self._by_row[row])
        failing = [each for each in found if each.verdict == UNSTABLE]
        failing += chain.from_iterable(self._failing_trials.values())
        return dict(zip(map(id, failing), reaches_m(failing, self._criteria), strict=True))


def _could_fail_under(assessment: Assessment) -> Sequence[Tier]:
    """A tier only lowers the critical kh, and that of a × lies under the design's."""
    if assessment.verdict == STABLE or not (judged := assessment.judgement):
        return assessment.worse_under
    section, kh = assessment.section, min(judged.kh_critical or 0, judged.kh_design)
    uncertain = (tier for tier in section.other_uppers if not tier.is_certain)
    return [tier for tier in uncertain if may_reach(section, tier.terrace_width_m, kh)]


@dataclass(frozen=True)
class PendingRuling:
    """A ruling that needs a calculation, which is put off until the wall is diagnosed.

    Attributes:
        decide: it may ask about the wall itself, and about those of `rests_on`.
        rests_on: other walls. The wall is stale once the inputs of one of them change.
        facts: whatever else `decide` reads, besides the wall's inputs, as plain JSON.
    """

    decide: Callable[[Assessed, Criteria], Ruling | None]
    rests_on: Sequence[Wall] = ()
    facts: Any = None


@dataclass(frozen=True)
class Rule:
    """One kind of evidence.

    Attributes:
        find: given every wall, what it says of those that it bears on, by `wall.row`. It is asked
            whenever a wall's status is, so it must be quick. Straight after a diagnosis it must
            say what it said before it, or the wall is stale. In a very large file it is given one
            part, so it may look only at walls that `results/groups.py` links.
        order: where its messages stand; low first.
    """

    name: str
    order: int
    find: Callable[[Inventory, Sequence[Wall]], Mapping[int, Ruling | PendingRuling]]
