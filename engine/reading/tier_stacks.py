"""From the links between walls to a section's tiers, each with those that stand on it."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from ..model.criteria import GUIDELINE
from ..model.hashing import to_json
from ..model.section import Section, Tier, required_inputs, setback_m
from ..model.tiers import may_reach
from ..model.wall import TALLER_SHARE, SectionRow, Wall

_MOST_TIERS = 4  # Above one section. The lowest one's wedges end long before.
_STONES = ("structure", "masonry", "bedding", "stone_unit_weight_kn_m3", "top_width_m")
_SIZES = ("height_m", "batter_deg", "stone_height_m", "stone_depth_m")


class TierLink(NamedTuple):
    """A wall behind a section. `upper` is `None` where only a terrace is typed.

    Attributes:
        is_sure: it is named, or both faces are known to look the same way.
        side, far_side: see `Behind`; 0 for a wall that is named.
        matters: false if it is unsure and beyond the section's wedges. A lower wall's may reach it.
    """

    upper: Wall | None
    terrace_width_m: float
    is_sure: bool
    side: int = 0
    far_side: int = 0
    matters: bool = True

    @property
    def is_certain(self) -> bool:
        upper = self.upper
        return bool(self.is_sure and upper and not upper.excluded_reason and is_surveyed(upper))


# By the `id` of a section's row.
_Links = Mapping[int, list[TierLink]]


def with_uppers(row: SectionRow, links: _Links, below: tuple[int, ...]) -> tuple[Section, str]:
    """The section with the tiers above it, and text that changes whenever one of them does.

    Args:
        below: the rows of its wall and of those under it, since names may run in a circle.
    """
    found = []
    for link in links.get(id(row), ()) if not row.errors else ():
        if not link.matters or (link.upper and link.upper.row in below):
            continue
        if link.upper and link.is_certain:
            upper, further = tallest(link.upper), links if len(below) < _MOST_TIERS else {}
            section, text = with_uppers(upper, further, (*below, link.upper.row))
            found.append((Tier(section, link.terrace_width_m), text + upper.inputs))
        if len(below) == 1:
            tier, text = _stacked(row.section, (), link, links, below)
            if not all(each.is_certain for each in tier.stack):
                found.append((replace(tier, is_certain=False), text))
    tiers = sorted((tier for tier, _ in found), key=threat, reverse=True)
    first = tiers.pop(0) if tiers and tiers[0].is_certain else None
    text = "".join(sorted(_described(*each) for each in found))
    return replace(row.section, upper=first, other_uppers=tuple(tiers)), text


def _stacked(
    foot: Section, passed: tuple[Tier, ...], link: TierLink, links: _Links, below: tuple[int, ...]
) -> tuple[Tier, str]:
    """The link's tier, with the worst of the walls that may stand on it, and so on upward.

    Args:
        passed: the tiers between `foot` and it.
    """
    tier, text = _alone(passed[-1].section if passed else foot, link)
    if link.upper is None or len(below) >= _MOST_TIERS:
        return tier, text
    passed, below, kh = (*passed, tier), (*below, link.upper.row), GUIDELINE.load_cases(foot)[-1]
    onward = [
        each
        for each in links.get(id(tallest(link.upper)), ())
        if each.side * link.far_side >= 0
        and not (each.upper and each.upper.row in below)
        and may_reach(foot, each.terrace_width_m, kh, passed)
    ]
    if not onward:
        return tier, text
    worst = max(onward, key=lambda each: threat(_alone(tier.section, each)[0])[1:])
    above, more = _stacked(foot, passed, worst, links, below)
    return replace(tier, section=replace(tier.section, upper=above)), _described(above, more) + text


def _alone(under: Section, link: TierLink) -> tuple[Tier, str]:
    if link.upper is None:
        section, text = like(under, Section("-", "", {})), ""
    elif is_surveyed(link.upper):
        section, text = (row := tallest(link.upper)).section, row.inputs
    else:
        known = tallest(link.upper).section
        height = max(known["height_m"] or 0, link.upper.height_m)
        given = {**known.given, "height_m": height} if height else known.given
        section, text = like(under, replace(known, given=given)), to_json(given)
    return Tier(section, link.terrace_width_m, link.is_certain), text


def _described(tier: Tier, inputs: str) -> str:
    return f" under {tier.section.wall_id} {tier.terrace_width_m} {tier.is_certain} ({inputs})"


def threat(tier: Tier) -> tuple[bool, float, str]:
    """The certain ones first, and then by how high they rise as seen from our crest."""
    section = tier.section
    angle = math.atan2(section["height_m"], tier.terrace_width_m + setback_m(section))
    return tier.is_certain, angle, section.wall_id


def tallest(wall: Wall) -> SectionRow:
    """Of rows that are as tall, a sound one; then the same whatever their order in the file."""
    if len(wall.section_rows) == 1:
        return wall.section_rows[0]
    return max(
        wall.section_rows, key=lambda row: (row.section["height_m"] or 0, not row.errors, row.key)
    )


def is_surveyed(wall: Wall) -> bool:
    row = tallest(wall)
    return not row.errors and wall.height_m <= TALLER_SHARE * row.section["height_m"]


def like(ours: Section, theirs: Section) -> Section:
    """A wall that is not surveyed, with our own values for those that it lacks."""
    stones = {name: ours.given[name] for name in (*_STONES, *_SIZES) if name in ours.given}
    given = {**stones, **theirs.given}
    if any(field.name not in given for field in required_inputs(given)):
        given = {name: value for name, value in given.items() if name != "structure"} | stones
    if given.get("curve_start_m", 0) >= given["height_m"]:
        del given["curve_start_m"]
    return Section(theirs.wall_id, theirs.section_id, given)
