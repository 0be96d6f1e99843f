"""Each section's tiers: the wall that it names, or those that lie behind it on the map."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from ..inventory.ids import id_key
from ..inventory.inputs.site import TERRACE_WIDTH, UPPER_WALL
from ..inventory.inventory import Inventory
from ..inventory.tables.identity import FACE_SIDE
from ..messages import IshigakiError, Message
from ..model.assumptions import NOTHING
from ..model.criteria import GUIDELINE
from ..model.section import Section, setback_m
from ..model.tiers import may_reach
from ..model.wall import ABOVE, BELOW, Footing, SectionRow, Wall
from .cells import read_column
from .tier_lines import NARROWEST_TERRACE_M, Feet, lines_behind
from .tier_stacks import TierLink, is_surveyed, like, tallest, threat, with_uppers

_SIDES = {"right": 1, "left": -1}
_DRAWN_WITHIN_M = 1.0  # Two lines, each half a metre off.


def add_tiers(
    inventory: Inventory, walls: Sequence[Wall], by_key: Mapping[str, list[Wall]]
) -> None:
    """Give the sections their tiers, and the walls the footings that they stand on."""
    rows = [(wall, row) for wall in walls if _stands(wall, by_key) for row in wall.section_rows]
    links: dict[int, list[TierLink]] = defaultdict(list)
    for row, link in _on_the_map(inventory, walls, rows):
        links[id(row)].append(link)
    for wall, row in rows:
        if UPPER_WALL.name in row.section.given or TERRACE_WIDTH.name in row.section.given:
            mapped = [link for link in links[id(row)] if link.matters]
            links[id(row)] = _as_typed(inventory, wall, row, mapped, by_key)
    linked = [
        (wall, row) for wall, row in rows if any(link.matters for link in links.get(id(row), ()))
    ]
    sections = [with_uppers(row, links, (wall.row,)) for wall, row in linked]
    for (wall, row), (section, surroundings) in zip(linked, sections, strict=True):
        for link in links[id(row)]:
            _add_footing(wall, row, link)
        row.section, row.surroundings = section, surroundings + row.surroundings


def with_tier_in_place(changed: Section, present: Section) -> Section:
    """A crest that a case or a trial moves back takes its room from the terrace, typed or mapped.

    Raises:
        IshigakiError: if the crest would pass under the wall above.
    """
    if not (taken := setback_m(changed) - setback_m(present)):
        return changed
    if (tier := present.upper) and tier.terrace_width_m - taken < NARROWEST_TERRACE_M:
        about = {"other": tier.section.wall_id, "taken": taken, "width": tier.terrace_width_m}
        raise IshigakiError("case.under_the_tier", **about)
    if (typed := changed[TERRACE_WIDTH.name]) is None:
        return changed
    return changed.with_inputs(terrace_width_m=max(0.0, round(typed - taken, 2)))


def _stands(wall: Wall, by_key: Mapping[str, list[Wall]]) -> bool:
    """An excluded wall still holds up what is above it, unless another has taken its id."""
    return not wall.excluded_reason or by_key[wall.key][0] is wall


def _on_the_map(
    inventory: Inventory, walls: Sequence[Wall], rows: Sequence[tuple[Wall, SectionRow]]
) -> Iterator[tuple[SectionRow, TierLink]]:
    sides = np.array([_SIDES.get(side, 0) for side in read_column(inventory.walls, FACE_SIDE)])
    owner = np.array([wall.row for wall, _ in rows], int)
    height = np.array([row.section.given.get("height_m", np.nan) for _, row in rows])
    setback = np.array([setback_m(row.section) for _, row in rows])
    greatest = np.full((2, len(walls)), np.nan)
    rising = np.argsort(np.nan_to_num(height))
    greatest[:, owner[rising]] = height[rising], setback[rising]
    feet = Feet(inventory.lines_m, sides, *greatest)
    for place, upper, terrace, side, far_side in lines_behind(feet, owner, height, setback):
        (wall, row), other = rows[place], walls[upper]
        is_sure = bool(sides[wall.row] and sides[upper])
        if other.key == wall.key:
            continue
        if math.isnan(terrace):
            if not row.errors and UPPER_WALL.name not in row.section.given:
                row.warnings.append(Message("tier.on_the_face", other=other.wall_id))
                row.surroundings += f" on {other.key}"
        else:
            matters = is_sure or _could_matter(row.section, terrace)
            yield row, TierLink(other, terrace, is_sure, side, far_side, matters)


def _could_matter(section: Section, terrace_width_m: float) -> bool:
    is_typed = TERRACE_WIDTH.name in section.given
    return is_typed or may_reach(section, terrace_width_m, GUIDELINE.load_cases(section)[-1])


def _as_typed(
    inventory: Inventory,
    wall: Wall,
    row: SectionRow,
    mapped: list[TierLink],
    by_key: Mapping[str, list[Wall]],
) -> list[TierLink]:
    """What the row's own two fields make of the walls that the map has behind it."""
    name, terrace = row.section[UPPER_WALL.name], row.section[TERRACE_WIDTH.name]
    if name is None:  # The typed width is that to the nearest.
        if not mapped:
            row.warnings.append(Message("tier.terrace_to_nothing", field=TERRACE_WIDTH.mention))
            return [TierLink(None, terrace, False)]
        nearest, *others = sorted(mapped, key=lambda link: link.terrace_width_m)
        _warn_if_wider(row, nearest)
        return [nearest._replace(terrace_width_m=terrace), *others]
    named, about = by_key.get(id_key(name), []), {"field": UPPER_WALL.mention, "value": name}
    if not named and id_key(name).lower() in NOTHING:
        _warn_of_denied(row, mapped)
        return []
    if len(named) != 1 or named[0] is wall:
        row.errors.append(Message("tier.no_such_wall", **about))
        return mapped  # The walls above still stand on this one.
    (upper,) = named
    if terrace is None:
        terrace = next((link.terrace_width_m for link in mapped if link.upper is upper), None)
    if terrace is None and inventory.lengths_m[[wall.row, upper.row]].all():
        gap = inventory.lines_m[wall.row].distance(inventory.lines_m[upper.row])
        terrace = round(gap - setback_m(row.section), 2)
    if terrace is not None and terrace >= NARROWEST_TERRACE_M:
        for link in mapped:
            if link.upper is upper:
                _warn_if_wider(row, link)
        nearer = (link for link in mapped if link.terrace_width_m <= terrace + _DRAWN_WITHIN_M)
        _warn_of_denied(row, [link for link in nearer if link.upper is not upper])
        return [TierLink(upper, max(terrace, 0.0), True)]
    if not row.errors:
        row.errors.append(Message("tier.no_terrace", other=name, field=TERRACE_WIDTH.mention))
    return mapped


def _warn_of_denied(row: SectionRow, left_out: Sequence[TierLink]) -> None:
    if sure := [link.upper.wall_id for link in left_out if link.upper and link.is_sure]:
        about = {"field": UPPER_WALL.mention, "value": row.section[UPPER_WALL.name]}
        row.warnings.append(Message("tier.denied", others=sure, **about))
        row.surroundings += f" denied {sure}"


def _warn_if_wider(row: SectionRow, mapped: TierLink) -> None:
    typed = row.section[TERRACE_WIDTH.name]
    if mapped.upper and typed is not None and typed > mapped.terrace_width_m + _DRAWN_WITHIN_M:
        about = {"other": mapped.upper.wall_id, "typed": typed, "mapped": mapped.terrace_width_m}
        row.warnings.append(Message("tier.wider_than_map", field=TERRACE_WIDTH.mention, **about))
        row.surroundings += f" wider than {mapped.terrace_width_m}"


def _add_footing(wall: Wall, row: SectionRow, link: TierLink) -> None:
    """Tell the upper wall what it stands on. Its tallest certain footing is part of its site."""
    if link.upper is None or not link.matters:
        return
    upper, terrace = link.upper, link.terrace_width_m
    is_diagnosed = not (row.errors or wall.excluded_reason)
    is_tried = upper.sections and not is_diagnosed
    stand_in = like(tallest(upper).section, row.section) if is_tried else None
    upper.footings += (Footing(wall.row, row.key[1], terrace, link.is_sure, stand_in),)
    if link.is_sure and not upper.excluded_reason and is_surveyed(upper):
        wall.tiers += ((ABOVE, upper.row),)
    if not (is_diagnosed and link.is_sure):
        return
    upper.tiers += ((BELOW, wall.row),)
    lower = row.section.as_tier_below(terrace)
    for own in upper.section_rows:
        if own.section.lower is None or threat(lower) > threat(own.section.lower):
            own.section = replace(own.section, lower=lower)
        own.surroundings += f" over {wall.key} {terrace} {row.inputs}"
