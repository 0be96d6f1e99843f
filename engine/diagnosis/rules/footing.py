"""A wall that stands on the critical wedge of a × wall below it is at best △."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from ...inventory.inventory import Inventory
from ...messages import Message
from ...model.assessment import Assessment, assess_by
from ...model.criteria import Criteria
from ...model.hashing import digest, to_json
from ...model.method import MONITOR, STABLE, UNSTABLE
from ...model.ruling import Assessed, PendingRuling, Rule, Ruling
from ...model.section import DRY_STONE, Tier, setback_m
from ...model.tiers import may_reach
from ...model.wall import Footing, Wall
from ..registry import assess_trials


def _find(inventory: Inventory, walls: Sequence[Wall]) -> dict[int, PendingRuling]:
    rulings = {}
    for wall in walls:
        if wall.footings and wall.sections:
            lower = [walls[footing.wall_row] for footing in wall.footings]
            facts = sorted(map(_facts, wall.footings, lower))
            rulings[wall.row] = PendingRuling(partial(_decide, wall, lower), lower, facts)
    return rulings


def _facts(footing: Footing, lower: Wall) -> str:
    place = [footing.section_key, footing.terrace_width_m, footing.is_certain]
    if lower.excluded_reason:  # Its own hash then has none of its inputs.
        place += [row.inputs for row in lower.section_rows]
    return digest(to_json([lower.key, *place, _is_judged_unstable(lower)]))


def _is_judged_unstable(wall: Wall) -> bool:
    overrides = (wall.override, *(row.override for row in wall.section_rows))
    return any(override and override.verdict == UNSTABLE for override in overrides)


def _decide(
    wall: Wall, lower: Sequence[Wall], assessed: Assessed, criteria: Criteria
) -> Ruling | None:
    ours = [assessment for assessment in assessed(wall) if assessment.verdict]
    is_stable = bool(ours) and all(assessment.verdict == STABLE for assessment in ours)
    warnings, doubts = {}, {}
    for footing, below in zip(wall.footings, lower, strict=True):
        is_known = footing.is_certain and not footing.stand_in
        if not (is_known or is_stable):
            continue
        under = _assessment(footing, below, ours, assessed, criteria)
        fails = under and (under.verdict == UNSTABLE or _is_judged_unstable(below))
        goes_with_it = under and fails and _is_on_wedge(under, footing.terrace_width_m, assessed)
        if goes_with_it and is_known:
            warnings[below.row] = Message("tier.on_wedge", other=below.wall_id)
        elif not is_stable:
            continue
        elif _is_in_error(footing, below, under):
            doubts[below.row] = Message("tier.over_error", other=below.wall_id)
        elif goes_with_it:
            code = "tier.over_unsurveyed" if footing.stand_in else "tier.perhaps_on_wedge"
            code = "tier.over_excluded" if below.excluded_reason else code
            doubts[below.row] = Message(code, other=below.wall_id)
        elif under and (doubt := _if_tiers(footing, under, ours, assessed, criteria)):
            doubts.setdefault(below.row, doubt)
    if not warnings and not doubts:
        return None
    cap = MONITOR if warnings else STABLE
    return Ruling(cap, warnings=list(warnings.values()), doubts=list(doubts.values()))


def _is_in_error(footing: Footing, below: Wall, under: Assessment | None) -> bool:
    """What was mistyped may be what makes it fail, so no trial without it proves anything."""
    if below.excluded_reason:
        return False
    rows = (row for row in below.section_rows if row.key[1] == footing.section_key)
    is_mistyped = below.errors or any(row.errors and not row.is_unsurveyed for row in rows)
    return bool(is_mistyped or (under and under.errors))


def _if_tiers(
    footing: Footing,
    under: Assessment,
    ours: Sequence[Assessment],
    assessed: Assessed,
    criteria: Criteria,
) -> Message | None:
    """What would take our ○ away once the faces' sides were known."""
    terrace, other = footing.terrace_width_m, under.section.wall_id
    if any(_is_on_wedge(trial, terrace, assessed) for trial in assessed.failing_if_tiers(under)):
        return Message("tier.perhaps_fails_below", other=other)
    if footing.is_certain or footing.stand_in:
        return None
    tier = under.section.as_tier_below(terrace)
    sections = [
        replace(each.section, lower=tier, other_uppers=())
        for each in ours
        if len(each.methods) > 1 or each.section["structure"] != DRY_STONE  # Stones stand alone.
    ]
    verdicts = (each.verdict for each in assess_trials(sections, criteria)) if sections else ()
    worse = next((verdict or "-" for verdict in verdicts if verdict != STABLE), None)
    return Message("tier.unconfirmed_below", other=other, verdict=worse) if worse else None


def _assessment(
    footing: Footing, below: Wall, ours: list[Assessment], assessed: Assessed, criteria: Criteria
) -> Assessment | None:
    """A lower wall that is not surveyed is tried under our tallest section, by our own judge."""
    if footing.stand_in:
        tallest = max(ours, key=lambda assessment: assessment.section["height_m"])
        tier = Tier(replace(tallest.section, lower=None), footing.terrace_width_m)
        judges = [method for method in tallest.methods if method.judges]
        return assess_by(judges, [replace(footing.stand_in, upper=tier)], criteria)[0]
    keys = [row.key[1] for row in below.section_rows if not row.errors]
    return dict(zip(keys, assessed(below), strict=True)).get(footing.section_key)


def _is_on_wedge(below: Assessment, terrace_width_m: float, assessed: Assessed) -> bool:
    judged = below.judgement
    if judged is None or not may_reach(below.section, terrace_width_m, judged.kh_critical or 0):
        return False
    return assessed.reach_m(below) > setback_m(below.section) + terrace_width_m


RULE = Rule("footing", 40, _find)
