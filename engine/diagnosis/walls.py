"""Each wall's result: its sections assessed, then the rules that hold for the wall as a whole."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from ..inventory.inventory import Inventory
from ..inventory.schema import SECTIONS, WALLS
from ..model.assessment import Assessment
from ..model.criteria import Criteria
from ..model.reused import reusing
from ..model.ruling import Assessed, PendingRuling, Ruling
from ..model.wall import SectionRow, Wall
from ..progress import SILENT, Progress
from ..reading.castle import read_walls
from .evidence import Evidence, evidence_hash, gather_evidence
from .hashes import section_hash, wall_hash
from .overrides import LastResult, apply_override, last_results
from .registry import assess, assess_trials
from .unused import unused_warnings
from .verdicts import (
    RowResult,
    apply_caps,
    apply_rulings,
    excluded_result,
    section_result,
    wall_result,
)
from .without import add_verdicts_without


@dataclass(slots=True)
class Diagnosed:
    """A wall, its result, and those of its sections in their order."""

    wall: Wall
    result: RowResult
    sections: Sequence[RowResult]
    evidence_hash: str = ""

    def pairs(self) -> Iterator[tuple[SectionRow, RowResult]]:
        return zip(self.wall.section_rows, self.sections, strict=True)

    @property
    def kh_critical_least(self) -> float | None:
        figures = [kh for section in self.sections if (kh := section.kh_critical) is not None]
        return min(figures) if figures and self.result.verdict else None


@reusing()
def judge_walls(
    inventory: Inventory,
    walls: Sequence[Wall],
    criteria: Criteria,
    progress: Progress = SILENT,
    evidence: Evidence | None = None,
    *,
    explains: bool = True,
) -> list[Diagnosed]:
    """The results of `walls`, overrides included, as a diagnosis would store them.

    Pass the inventory's `evidence` if you have gathered it already. Unless it `explains`, the notes
    and warnings do not say what each verdict would be without a part of the site, which is slow.
    """
    if evidence is None:
        is_all = len(walls) == len(inventory.walls)
        every = sorted(walls, key=lambda wall: wall.row) if is_all else read_walls(inventory)
        evidence = gather_evidence(inventory, every)
    assessed = _assessed(walls, evidence, criteria, progress, explains)
    last = last_results(inventory, WALLS), last_results(inventory, SECTIONS)
    diagnosed = []
    for wall in walls:
        rulings, found = [], evidence.get(wall.row)
        for each in found.values() if found else ():
            if (
                ruling := each.decide(assessed, criteria)
                if isinstance(each, PendingRuling)
                else each
            ):
                rulings.append(ruling)
        result, sections = _judged(wall, assessed(wall), rulings, criteria, *last)
        diagnosed.append(Diagnosed(wall, result, sections, evidence_hash(found, criteria)))
    return diagnosed


def _assessed(
    walls: Sequence[Wall],
    evidence: Evidence,
    criteria: Criteria,
    progress: Progress,
    explains: bool,
) -> Assessed:
    """Those of `walls`, and of the walls that their rulings rest on."""
    others = {
        other.row: other.sections
        for wall in walls
        if wall.row in evidence
        for found in evidence[wall.row].values()
        if isinstance(found, PendingRuling)
        for other in found.rests_on
    }
    needed = others | {wall.row: wall.sections for wall in walls}
    found = assess([s for each in needed.values() for s in each], criteria, progress.part(0, 0.8))
    if explains:
        add_verdicts_without(found, criteria, progress.part(0.8, 1))
    for each in found:
        if unused := unused_warnings(each.section, each.warnings):
            each.warnings += tuple(unused)
    assessments = iter(found)
    by_row = {row: list(islice(assessments, len(sections))) for row, sections in needed.items()}
    return Assessed(by_row, others, criteria, assess_trials)


def _judged(
    wall: Wall,
    assessments: Sequence[Assessment],
    rulings: Sequence[Ruling],
    criteria: Criteria,
    last_walls: Sequence[Sequence],
    last_sections: Sequence[Sequence],
) -> tuple[RowResult, list[RowResult]]:
    remaining, sections = iter(assessments), []
    for row in wall.section_rows:
        input_hash = section_hash(row, criteria)
        if wall.excluded_reason:
            section = excluded_result(wall, input_hash)
        else:
            section = section_result(row, None if row.errors else next(remaining), input_hash)
        if rulings:
            apply_caps(section, _on_section(rulings, row))
        if row.override and row.row is not None:
            apply_override(section, row.override, LastResult(*(c[row.row] for c in last_sections)))
        sections.append(section)
    if wall.excluded_reason:
        result = excluded_result(wall, wall_hash(wall, criteria))
    else:
        is_same = wall.is_own_section and not wall.errors
        input_hash = sections[0].input_hash if is_same else wall_hash(wall, criteria)
        result = wall_result(wall, sections, input_hash)
    if rulings:
        apply_caps(result, rulings)
    if wall.override:
        apply_override(result, wall.override, LastResult(*(c[wall.row] for c in last_walls)))
    if rulings:
        apply_rulings(result, rulings)
        for row, section in zip(wall.section_rows, sections, strict=True):
            apply_rulings(section, _on_section(rulings, row))
    return result, sections


def _on_section(rulings: Sequence[Ruling], row: SectionRow) -> list[Ruling]:
    return [r for r in rulings if r.section_keys is None or row.key[1] in r.section_keys]
