"""The job that runs one record over a castle. It adds to the diagnosis, and changes no verdict."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import Any, NamedTuple

from ..inventory.field import TableDefinition
from ..inventory.inventory import Inventory
from ..inventory.schema import SECTIONS, WALLS
from ..inventory.table import Change, Table
from ..inventory.tables.shaking import SHAKE_OUTCOME
from ..maps.stored import default_style_changes
from ..mechanics.motion import Motion
from ..messages import IshigakiError, Language, Message
from ..progress import SILENT, Progress
from . import records
from .assessment import Assessment, assess
from .criteria import Criteria
from .method import DRY_STONE, Check
from .methods.retaining_wall.dimensions import (
    checked_peak_friction,
    is_cantilever,
    reinforcement_of,
    wall_of,
)
from .methods.shaking import METHODS, rocking, sliding, springs
from .resolution import Entry
from .run import diagnose
from .staleness import criteria_by_row, stale_walls
from .summary import Problem
from .walls import Wall, read_walls

_OUTCOMES = [choice.value for choice in SHAKE_OUTCOME.choices]  # From best to worst.
_STEPS = (
    (rocking.METHOD, rocking.rock),
    (sliding.METHOD, sliding.slide),
    (springs.METHOD, springs.load),
)
_OF_THE_FOOT = {"root_overturning", "root_sliding", "root_bearing", "wall_bearing"}
_NAMED = 10


class Response(NamedTuple):
    """What a row shows. The figures are empty for a collapse."""

    outcome: str
    displacement_m: float | None
    rotation_deg: float | None


@dataclass
class _Shaken:
    """One section on its way through the job."""

    wall: Wall
    entry: Entry
    assessment: Assessment
    errors: list[Message]
    checks: dict[str, list[Check]] = field(default_factory=dict)


@dataclass(frozen=True)
class Shaking:
    """The changes, and what to tell the user. `walls` has each wall that got a result."""

    changes: Sequence[Change]
    record: str
    walls: Mapping[str, Response]
    errors: Sequence[Problem]
    notices: Sequence[Message]

    def lines(self) -> list[Message]:
        counts = Counter(response.outcome for response in self.walls.values())
        totals = [
            Message("shake.total", label=choice.label, walls=counts[choice.value])
            for choice in SHAKE_OUTCOME.choices
        ]
        headline = Message("shake.done", record=self.record, walls=len(self.walls), totals=totals)
        moved = {wall_id: m for wall_id, r in self.walls.items() if (m := r.displacement_m)}
        furthest = [
            Message("shake.furthest_wall", wall=wall_id, cm=100 * moved[wall_id])
            for wall_id in sorted(moved, key=lambda wall_id: -moved[wall_id])[:5]
        ]
        fallen = [wall_id for wall_id, r in self.walls.items() if r.outcome == "collapse"]
        return [
            headline,
            *_naming("shake.fallen", fallen),
            *([Message("shake.furthest", walls=furthest)] if furthest else []),
            *self.notices,
        ]

    def problems(self) -> list[Message]:
        shown, more = [problem.line() for problem in self.errors[:20]], len(self.errors) - 20
        return [*shown, Message("diagnosis.more_problems", count=more)] if more > 0 else shown

    def data(self) -> dict[str, Any]:
        return {
            "record": self.record,
            "walls": {wall_id: response._asdict() for wall_id, response in self.walls.items()},
            "errors": [problem._asdict() for problem in self.errors],
            "notices": list(self.notices),
        }


def shake(
    inventory: Inventory,
    motion: Motion,
    record: str,
    language: Language = "en",
    progress: Progress = SILENT,
) -> Shaking:
    """Run `motion` under the name `record`, whose earlier rows of `checks` it replaces."""
    changes, notices = _bring_up_to_date(inventory, language, progress.part(0, 0.2))
    original, inventory = inventory, inventory.after(changes)
    walls = [wall for wall in read_walls(inventory) if not wall.excluded_reason]
    shaken = [
        _Shaken(w, e, Assessment(e.section), list(e.errors)) for w in walls for e in w.entries
    ]
    criteria = criteria_by_row(inventory)
    valid = _computable(shaken, criteria, progress.part(0.2, 0.25))
    for step, (method, compute) in enumerate(_STEPS):
        part = progress.part(0.25 + step / 4, 0.5 + step / 4)
        chosen = [s for s in valid if method.suits(s.entry.section)]
        if chosen := [s for s in chosen if method.has_data(s.entry.section)]:
            found = compute([s.assessment for s in chosen], motion, record, part)
            for one, checks in zip(chosen, found, strict=True):
                one.checks[method.name] = checks

    responses = _of_walls(shaken)
    changes += _records(inventory, valid, motion, record)
    changes.append(_results(inventory, WALLS, responses, record))
    if len(inventory.table(SECTIONS)):
        rows = {s.entry.row: _response(s) for s in valid if s.entry.row is not None}
        changes.append(_results(inventory, SECTIONS, rows, record))
    changes += default_style_changes(original.after(changes), language)
    errors = [Problem(wall.wall_id, "", error) for wall in walls for error in wall.errors]
    errors += [
        Problem(s.wall.wall_id, s.entry.section.section_id, e) for s in shaken for e in s.errors
    ]
    by_id = {wall.wall_id: responses[wall.row] for wall in walls if wall.row in responses}
    return Shaking(changes, record, by_id, errors, notices + _cautions(valid))


def _bring_up_to_date(
    inventory: Inventory, language: Language, progress: Progress
) -> tuple[list[Change], list[Message]]:
    """Diagnose the walls that are stale or new. Our figures lapse when a wall's input hash
    changes, so that hash has to be the one of the inputs that they come from."""
    walls, stored = read_walls(inventory), inventory.results(WALLS, "input_hash")
    stale = stale_walls(inventory, walls)
    due = [wall for wall in walls if wall.key in stale or stored[wall.row] is None]
    if not due:
        return [], []
    only = None if len(due) == len(walls) else {wall.key for wall in due}
    run = diagnose(inventory, criteria_by_row(inventory)[due[0].row], language, progress, only)
    # The styles are stored once, at the end, with our fields in their forms.
    changes = [change for change in run.changes if change.table != "layer_styles"]
    return changes, [Message("shake.diagnosed_first", count=len(due))]


def _computable(
    shaken: Sequence[_Shaken], criteria: Sequence[Criteria], progress: Progress
) -> list[_Shaken]:
    """Assess each section as its wall's diagnosis did, and return those that have no error."""
    for used in set(criteria):
        group = [one for one in shaken if not one.errors and criteria[one.wall.row] == used]
        sections = [one.entry.section for one in group]
        for one, found in zip(group, assess(sections, used, progress), strict=True):
            one.assessment, one.errors = found, list(found.errors)
            try:
                checked_peak_friction(found.section)
            except IshigakiError as error:
                one.errors = one.errors or [error.message]
    return [one for one in shaken if not one.errors]


def _response(shaken: _Shaken) -> Response:
    """By the modified pressure, which the paper checked against walls that had turned."""
    turns, slides = (shaken.checks[m.METHOD.name] for m in (rocking, sliding))
    modified = _rotations(shaken)
    if _breaks_stem(shaken) or any(check.value is None for check in [*modified, *slides]):
        return Response("collapse", None, None)
    height, angles = shaken.entry.section["height_m"], [check.value or 0.0 for check in modified]
    arms = (height, height - (rocking.weak_joint_m(shaken.assessment) or 0))
    crest = [arm * math.sin(math.radians(angle)) for arm, angle in zip(arms, angles, strict=False)]
    outcome = "uncertain" if any(check.outcome == "fail" for check in turns) else "within"
    return Response(
        "exceeded" if any(check.outcome == "fail" for check in modified) else outcome,
        max(*crest, *(check.value or 0.0 for check in slides)),
        max(angles),
    )


def _rotations(shaken: _Shaken) -> list[Check]:
    """Under the modified pressure: the whole wall's, then its upper part's if it has one."""
    names = (rocking.WHOLE, rocking.UPPER)
    return [check for check in shaken.checks[rocking.METHOD.name] if check.check_name in names]


def _breaks_stem(shaken: _Shaken) -> bool:
    rows = shaken.checks[rocking.METHOD.name]
    return any(check.check_name == rocking.STEM and check.outcome == "fail" for check in rows)


def _worst(responses: Sequence[Response]) -> Response:
    outcome = max((response.outcome for response in responses), key=_OUTCOMES.index)
    if outcome == "collapse":
        return Response(outcome, None, None)
    return Response(
        outcome,
        max(response.displacement_m or 0.0 for response in responses),
        max(response.rotation_deg or 0.0 for response in responses),
    )


def _of_walls(shaken: Iterable[_Shaken]) -> dict[int, Response]:
    """The worst of each wall's sections. With an error anywhere, only a collapse stands."""
    by_row: dict[int, list[Response]] = {}
    faulty = set()
    for one in shaken:
        if one.errors or one.wall.errors:
            faulty.add(one.wall.row)
        if not one.errors:
            by_row.setdefault(one.wall.row, []).append(_response(one))
    worst = {row: _worst(responses) for row, responses in by_row.items()}
    return {row: r for row, r in worst.items() if row not in faulty or r.outcome == "collapse"}


def _results(
    inventory: Inventory, definition: TableDefinition, rows: Mapping[int, Response], record: str
) -> Change:
    """Every row is written, so that the map never mixes two records."""
    fids = inventory.table(definition).fids
    shown = [rows.get(row) for row in range(len(fids))]
    columns: dict[str, list] = {"shake_record": [response and record for response in shown]}
    for index, name in enumerate(Response._fields):
        columns[f"shake_{name}"] = [response and response[index] for response in shown]
    return inventory.change(definition, update=Table(columns, fids))


def _records(
    inventory: Inventory, valid: Iterable[_Shaken], motion: Motion, record: str
) -> list[Change]:
    settings = {
        "record": record,
        "dt_s": motion.dt_s,
        "samples": len(motion.horizontal),
        "pga_g": motion.peak_g,
        "vertical": motion.vertical is not None,
    }
    run, criteria = records.new_run(inventory, "shake", settings), criteria_by_row(inventory)
    new = [
        records.Checked(one.entry.section, one.entry.input_hash(criteria[one.wall.row]), *found)
        for one in valid
        for found in one.checks.items()
    ]
    ours = {method.name for method in METHODS}
    replacing = records.replace_checks(
        inventory, run, new, lambda method, _, variant, __: method in ours and variant == record
    )
    return [replacing, run.change(inventory)]


def _cautions(valid: Sequence[_Shaken]) -> list[Message]:
    def about(code: str, chosen: Iterable[_Shaken]) -> list[Message]:
        return _naming(code, list(dict.fromkeys(one.wall.wall_id for one in chosen)))

    def is_past_rigid(one: _Shaken) -> bool:
        angles = [check.value for check in _rotations(one)]
        is_past = any(angle is None or angle > rocking.RIGID_LIMIT_DEG for angle in angles)
        return is_past and one.entry.section["structure"] == DRY_STONE

    def has_unknown_stem(one: _Shaken) -> bool:
        section = one.entry.section
        return is_cantilever(section) and not reinforcement_of(section, wall_of(section))

    def has_failing_foot(one: _Shaken) -> bool:
        rows = chain.from_iterable(one.assessment.checks.values())
        return any(check.outcome == "fail" and check.check_name in _OF_THE_FOOT for check in rows)

    name = springs.METHOD.name
    sprung = [(one, one.checks[name][0].outcome) for one in valid if name in one.checks]
    return [
        *about("shake.past_rigid", filter(is_past_rigid, valid)),
        *about("shake.amplified", (s for s in valid if rocking.is_amplified(s.entry.section))),
        *about("shake.failing_foot", filter(has_failing_foot, valid)),
        *about("shake.overstated", (s for s in valid if rocking.left_out(s.entry.section))),
        *about("shake.broken_stems", filter(_breaks_stem, valid)),
        *about("shake.unknown_stems", filter(has_unknown_stem, valid)),
        *about("spring.over", (one for one, outcome in sprung if outcome == "fail")),
        *about("spring.outside_walls", (one for one, outcome in sprung if outcome == "info")),
    ]


def _naming(code: str, ids: Sequence[str]) -> list[Message]:
    named = [*ids[:_NAMED], "…"] if len(ids) > _NAMED else ids
    return [Message(code, count=len(ids), ids=named)] if ids else []
