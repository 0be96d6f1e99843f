"""The walls to be ranked: what the diagnosis found on each, and what only the ranking reads."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from shapely import Geometry

from ..diagnosis.assessment import Assessment
from ..diagnosis.criteria import Criteria
from ..diagnosis.method import DRY_STONE, STABLE
from ..diagnosis.run import Diagnosed, diagnose, judge_walls
from ..diagnosis.section import Section
from ..diagnosis.staleness import criteria_by_row, stale_walls
from ..diagnosis.typed import read_typed
from ..diagnosis.verdicts import Result
from ..diagnosis.walls import Wall, read_walls
from ..inventory.ids import id_text
from ..inventory.inputs.masonry import HEIGHT
from ..inventory.inventory import Inventory
from ..inventory.schema import WALLS
from ..inventory.table import Change
from ..inventory.tables.identity import FACE_SIDE
from ..inventory.tables.planning import HERITAGE_VALUE
from ..maps.stored import LAYER_STYLES
from ..messages import IshigakiError, Language, Message
from ..progress import SILENT, Progress


@dataclass(frozen=True, slots=True)
class Candidate:
    """One wall that is not excluded.

    Attributes:
        result: with no verdict for a wall that has not been diagnosed.
        sections: the results of its sections.
        line: in metres; `None` where it has none.
        height_m: as typed on the wall's own row, else 0.
        errors: cells that only the ranking reads, and could not.
    """

    wall: Wall
    criteria: Criteria
    result: Result
    sections: Sequence[Result]
    line: Geometry | None
    length_m: float
    height_m: float
    bailey: str
    face_side: str | None
    heritage_value: float
    errors: Sequence[Message]

    @property
    def assessments(self) -> list[Assessment]:
        """Those of the sections that could be computed."""
        return [section.shown for section in self.sections if section.shown]

    @property
    def is_stable_but_deformed(self) -> bool:
        is_deformed = self.result.is_moving or any(self.failing("bulge"))
        return self.result.verdict == STABLE and is_deformed

    def failing(self, method: str) -> Iterator[Assessment]:
        """The assessments in which a check of that method fails."""
        for assessment in self.assessments:
            if any(check.outcome == "fail" for check in assessment.checks.get(method, ())):
                yield assessment


def is_dry_stone(section: Section) -> bool:
    return section["structure"] == DRY_STONE


def refreshed(
    inventory: Inventory, language: Language, progress: Progress
) -> tuple[list[Change], int]:
    """The diagnosis of the new and stale walls, each by its own criteria, and their number."""
    walls, criteria = read_walls(inventory), criteria_by_row(inventory)
    stale, hashes = stale_walls(inventory, walls), inventory.results(WALLS, "input_hash")
    due = [wall for wall in walls if wall.key in stale or hashes[wall.row] is None]
    changes: list[Change] = []
    for used in dict.fromkeys(criteria[wall.row] for wall in due):
        keys = {wall.key for wall in due if criteria[wall.row] == used}
        run = diagnose(inventory.after(changes), used, language, progress, keys)
        # The ranking stores the styles, and could not update rows that are not in the file yet.
        changes += [change for change in run.changes if change.table != LAYER_STYLES.name]
    return changes, len(due)


def read_candidates(inventory: Inventory, progress: Progress = SILENT) -> list[Candidate]:
    """The walls in the order of their ids, so that nothing depends on the order of the rows.

    Raises:
        IshigakiError: if no wall has a verdict, or one is not what a diagnosis would now give.
    """
    walls, criteria = read_walls(inventory), criteria_by_row(inventory)
    hashes, verdicts = (inventory.results(WALLS, name) for name in ("input_hash", "verdict"))
    stale = stale_walls(inventory, walls)
    _refuse_stale([wall.wall_id for wall in walls if wall.key in stale])
    if not any(verdicts):
        raise IshigakiError("plan.diagnose_first")
    walls = sorted((wall for wall in walls if not wall.excluded_reason), key=lambda w: w.key)
    judged: dict[int, Diagnosed] = {}
    for used in dict.fromkeys(criteria):
        chosen = [wall for wall in walls if hashes[wall.row] and criteria[wall.row] == used]
        judged |= {d.wall.row: d for d in judge_walls(inventory, chosen, used, progress)}
    _refuse_stale([d.wall.wall_id for r, d in judged.items() if d.result.verdict != verdicts[r]])

    typed = read_typed(inventory.walls, (FACE_SIDE, HERITAGE_VALUE))
    heights = read_typed(inventory.walls, (HEIGHT,))
    baileys, moving = inventory.walls.column("bailey"), inventory.results(WALLS, "moving")
    candidates = []
    for wall in walls:
        row, length = wall.row, float(inventory.lengths_m[wall.row])
        found = judged.get(row) or Diagnosed(wall, Result(""), ())
        candidates.append(
            Candidate(
                wall,
                criteria[row],
                replace(found.result, is_moving=bool(moving[row])),
                found.sections,
                inventory.lines_m[row] if length else None,
                length,
                heights[row].values.get(HEIGHT.name, 0.0),
                id_text(baileys[row]),
                typed[row].values.get(FACE_SIDE.name),
                typed[row].values.get(HERITAGE_VALUE.name, 0.0),
                list(typed[row].errors.values()),
            )
        )
    return candidates


def _refuse_stale(wall_ids: Sequence[str]) -> None:
    if wall_ids:
        raise IshigakiError("plan.stale", count=len(wall_ids), ids=wall_ids[:10])
