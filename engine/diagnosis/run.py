"""The main job: an inventory in, the changes that hold its diagnosis out."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

from ..inventory.ids import id_key
from ..inventory.inventory import Inventory
from ..inventory.schema import SECTIONS, WALLS
from ..inventory.table import Change, Table
from ..maps.stored import default_style_changes
from ..messages import Language, Message
from ..progress import SILENT, Progress
from .assessment import assess
from .criteria import GUIDELINE, Criteria
from .method import MONITOR, STABLE, UNSTABLE
from .movement import moving_walls, observation_warnings
from .registry import methods
from .results import records
from .results.result_rows import result_columns
from .results.staleness import outdate
from .sections.resolution import Entry
from .sections.walls import Wall, fill_ids, read_castle
from .summary import EXCLUDED, UNDIAGNOSED, Problem, Summary, tally
from .verdicts import Result, apply_override, excluded_result, section_result, wall_result


@dataclass(frozen=True, slots=True)
class Diagnosed:
    """A wall, its result, and those of its entries in their order."""

    wall: Wall
    result: Result
    sections: Sequence[Result]

    def pairs(self) -> Iterator[tuple[Entry, Result]]:
        return zip(self.wall.entries, self.sections, strict=True)

    @property
    def kh_critical_least(self) -> float | None:
        judged = [s.shown.judgement for s in self.sections if s.shown and s.shown.judgement]
        figures = [j.kh_critical for j in judged if j.kh_critical is not None]
        return min(figures) if figures and self.result.verdict else None


@dataclass(frozen=True)
class Run:
    changes: Sequence[Change]
    summary: Summary
    walls: Sequence[Diagnosed]


def diagnose(
    inventory: Inventory,
    criteria: Criteria = GUIDELINE,
    language: Language = "en",
    progress: Progress = SILENT,
    only: Collection[str] | None = None,
) -> Run:
    """Diagnose every wall, or `only` those with these `id_key`s. Nothing is written here."""
    progress(0)
    castle = read_castle(inventory)
    chosen = [wall for wall in castle.walls if only is None or wall.key in only]
    walls = judge_walls(inventory, chosen, criteria, progress.part(0.1, 0.85))
    orphans = [(e, section_result(e, None, e.input_hash(criteria))) for e in castle.orphans]
    run = records.new_run(inventory, "diagnose", {"criteria": criteria.name, "language": language})
    summary = _summary(inventory, run, walls, orphans, castle.notices)
    progress(0.9)

    rows = [pair for wall in walls for pair in wall.pairs() if pair[0].row is not None] + orphans
    changes = [
        *fill_ids(inventory, castle.walls),
        _wall_change(
            inventory, walls, result_columns([w.result for w in walls], run, criteria, language)
        ),
        *outdate(inventory, WALLS, {w.wall.row: w.result for w in walls}),
        _checks_change(inventory, run, walls, only),
        records.extend_history(inventory, run, _history(walls)),
        run.change(inventory, **_counts(summary)),
    ]
    if rows:
        fids = inventory.table(SECTIONS).fids
        columns = result_columns([result for _, result in rows], run, criteria, language)
        update = Table(columns, [fids[entry.row or 0] for entry, _ in rows])
        changes.append(inventory.change(SECTIONS, update=update))
        changes += outdate(inventory, SECTIONS, {e.row or 0: r for e, r in rows})
    changes += default_style_changes(inventory.after(changes), language)
    progress(1)
    return Run(changes, summary, walls)


def judge_walls(
    inventory: Inventory, walls: Sequence[Wall], criteria: Criteria, progress: Progress = SILENT
) -> list[Diagnosed]:
    """The results of `walls`, overrides included, as a diagnosis would store them."""
    assessments = iter(assess([s for wall in walls for s in wall.sections], criteria, progress))
    wall_overrides = inventory.results(WALLS, "override_hash")
    section_overrides = inventory.results(SECTIONS, "override_hash")
    moving, doubts = moving_walls(inventory, walls), observation_warnings(inventory)
    diagnosed = []
    for wall in walls:
        sections = []
        for entry in wall.entries:
            input_hash = entry.input_hash(criteria)
            if wall.excluded_reason:
                section = excluded_result(wall, input_hash)
            else:
                section = section_result(
                    entry, None if entry.errors else next(assessments), input_hash
                )
            if entry.row is not None:
                apply_override(section, entry.override, section_overrides[entry.row])
            sections.append(section)
        if wall.excluded_reason:
            result = excluded_result(wall, wall.input_hash(criteria))
        else:
            result = wall_result(wall, sections, wall.input_hash(criteria))
            result.warnings += doubts.get(wall.key, [])
            if reason := moving.get(wall.key):
                result.warnings.append(reason)
                for row in (result, *sections):
                    row.is_moving = True
        apply_override(result, wall.override, wall_overrides[wall.row])
        diagnosed.append(Diagnosed(wall, result, sections))
    return diagnosed


def _wall_change(inventory: Inventory, walls: Sequence[Diagnosed], columns: dict) -> Change:
    shown = [wall.result.shown for wall in walls]
    columns["governing_section"] = [(a and a.section.section_id) or None for a in shown]
    columns["kh_critical_least"] = [wall.kh_critical_least for wall in walls]
    columns["moving"] = [wall.result.is_moving for wall in walls]
    fids = inventory.walls.fids
    return inventory.change(WALLS, update=Table(columns, [fids[w.wall.row] for w in walls]))


def _checks_change(
    inventory: Inventory,
    run: records.RunRecord,
    walls: Sequence[Diagnosed],
    only: Collection[str] | None,
) -> Change:
    ours = {method.name for method in methods() if method.run}
    theirs = {method.name for method in methods()} - ours
    new = [
        records.Checked(result.shown.section, result.input_hash, method, checks)
        for wall in walls
        for result in wall.sections
        if result.shown
        for method, checks in result.shown.checks.items()
    ]

    current = {(wall.wall.key, result.input_hash) for wall in walls for result in wall.sections}

    def is_replaced(method: str, wall_id: str, variant: str, input_hash: str | None) -> bool:
        """Another command's rows go only once the inputs that they were made from have gone."""
        is_outdated = method in ours or (
            method in theirs and (id_key(wall_id), input_hash) not in current
        )
        return is_outdated and (only is None or id_key(wall_id) in only)

    return records.replace_checks(inventory, run, new, is_replaced)


def _history(walls: Sequence[Diagnosed]) -> Iterator[tuple[Entry, Result]]:
    for wall in walls:
        entries = wall.wall.entries
        if len(entries) == 1 and entries[0].row is None:  # Its override is its one section's.
            yield entries[0], wall.result
        else:
            yield from wall.pairs()


def _summary(
    inventory: Inventory,
    run: records.RunRecord,
    walls: Sequence[Diagnosed],
    orphans: Sequence[tuple[Entry, Result]],
    notices: Sequence[Message],
) -> Summary:
    results = [wall.result for wall in walls]
    classes = [EXCLUDED if r.is_excluded else r.verdict or UNDIAGNOSED for r in results]
    lengths = inventory.lengths_m[[wall.wall.row for wall in walls]].tolist()
    failed = [wall for wall in walls if wall.result.errors]
    errors = [Problem(w.wall.wall_id, "", error) for w in failed for error in w.wall.errors]
    for entry, result in [*(pair for wall in failed for pair in wall.pairs()), *orphans]:
        section = entry.section
        errors += [Problem(section.wall_id, section.section_id, error) for error in result.errors]
    notices = list(notices)
    if lineless := [w.wall.wall_id for w, length in zip(walls, lengths, strict=True) if not length]:
        notices.append(Message("diagnosis.no_line", count=len(lineless), ids=lineless[:10]))
    if inventory.crs is None:
        notices.append(Message("diagnosis.no_crs"))
    return Summary(
        run.run_id,
        tally(classes, lengths),
        provisional=sum(result.is_provisional for result in results),
        warnings=sum(result.status == "warning" for result in results),
        errors=errors,
        notices=notices,
    )


def _counts(summary: Summary) -> dict[str, int]:
    names = {STABLE: "stable", MONITOR: "monitor", UNSTABLE: "unstable"}
    return {f"walls_{names.get(k, k)}": total.walls for k, total in summary.tallies.items()}
