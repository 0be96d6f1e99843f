"""The main job: an inventory in, the changes that hold its diagnosis out."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import cached_property

from ..collector import uncollected
from ..diagnosis.evidence import gather_evidence
from ..diagnosis.hashes import section_hash
from ..diagnosis.missing.remembering import remember
from ..diagnosis.verdicts import section_result
from ..diagnosis.walls import Diagnosed, judge_walls
from ..inventory.inventory import Inventory
from ..inventory.packed import Spool, spooled
from ..inventory.table import Change
from ..maps.stored import default_style_changes
from ..messages import Language
from ..model.criteria import GUIDELINE, Criteria
from ..progress import SILENT, Progress
from ..reading.castle import Castle, check_size, fill_ids, read_castle, read_walls
from .counting import WallCount
from .inspection_columns import inspection_changes, inspection_notices
from .parts import Part, is_self_contained, parts_of
from .records import new_run
from .reuse import kept_walls
from .run_rows import OldChecks, RunRows
from .station_rows import station_changes
from .summary import DiagnosisSummary

WALLS_AT_ONCE = 12_000  # Enough for the mechanics to run at full speed, and for most parts.

Results = Callable[[], Sequence[Diagnosed]]


@dataclass(frozen=True)
class DiagnosisRun:
    changes: Sequence[Change]
    summary: DiagnosisSummary
    _results: Results

    @cached_property
    def walls(self) -> Sequence[Diagnosed]:
        """Each wall's whole result. Those that the run kept or let go are computed now."""
        return self._results()


@uncollected()
def diagnose(
    inventory: Inventory,
    criteria: Criteria = GUIDELINE,
    language: Language = "en",
    progress: Progress = SILENT,
    only: Collection[str] | None = None,
    *,
    reuse: bool = True,
) -> DiagnosisRun:
    """Diagnose every wall, or `only` those with these `id_key`s. Nothing is written here.

    Args:
        reuse: stored results that would come out the same are kept, and only stamped with the run.
    """
    progress(0)
    check_size(inventory)
    run = _Run(inventory, criteria, language, reuse)
    if only is None and (parts := parts_of(inventory)):
        if run.add_parts(parts, progress.part(0.05, 0.9)):
            return run.finished(
                lambda: judge_walls(inventory, read_walls(inventory), criteria), progress
            )
        run = _Run(inventory, criteria, language, reuse)
    old_checks = OldChecks.of(inventory, only)
    results = run.add(inventory, read_castle(inventory), old_checks, only, progress.part(0.1, 0.9))
    return run.finished(results, progress)


class _Run:
    """The changes and the count of one diagnosis, gathered from a whole file or from its parts."""

    def __init__(
        self, whole: Inventory, criteria: Criteria, language: Language, reuse: bool
    ) -> None:
        self._whole, self._criteria, self._language, self._reuse = whole, criteria, language, reuse
        self._record = new_run(whole, "diagnose", {"criteria": criteria.name, "language": language})
        self._count, self._spool = WallCount(), Spool()
        self._changes: list[Change] = []

    def add_parts(self, parts: Sequence[Part], progress: Progress) -> bool:
        """False as soon as one of them turns out to need the others."""
        return all(
            self._add_part(part.open(), progress.part(done / len(parts), (done + 1) / len(parts)))
            for done, part in enumerate(parts)
        )

    def _add_part(self, inventory: Inventory, progress: Progress) -> bool:
        old_checks, castle = OldChecks.of(inventory, None), read_castle(inventory)
        if not is_self_contained(inventory, castle.walls):
            return False
        first = len(self._changes)
        self.add(inventory, castle, old_checks, None, progress)
        self._changes[first:] = [spooled(change, self._spool) for change in self._changes[first:]]
        return True

    def add(
        self,
        inventory: Inventory,
        castle: Castle,
        old_checks: OldChecks,
        only: Collection[str] | None,
        progress: Progress,
    ) -> Results:
        criteria, language, count = self._criteria, self._language, self._count
        evidence = gather_evidence(inventory, castle.walls)
        chosen = [wall for wall in castle.walls if only is None or wall.key in only]
        kept = kept_walls(inventory, chosen, evidence, criteria, language) if self._reuse else {}
        rows = RunRows(
            inventory, old_checks, self._record, evidence, criteria, language, self._spool
        )

        judged: dict[int, Diagnosed] = {}
        verdicts: dict[int, str | None] = {}
        for start in range(0, len(chosen), WALLS_AT_ONCE):
            batch = chosen[start : start + WALLS_AT_ONCE]
            part = progress.part(start / len(chosen), (start + len(batch)) / len(chosen))
            judged.clear()
            due = [wall for wall in batch if wall.row not in kept]
            judged |= {d.wall.row: d for d in judge_walls(inventory, due, criteria, part, evidence)}
            found = [kept.get(wall.row) or judged[wall.row] for wall in batch]
            rows.add(found)
            verdicts |= count.add(inventory, found)
            del found  # So that the next batch has its memory.
        if len(chosen) > WALLS_AT_ONCE:
            judged.clear()
        orphans = [(e, section_result(e, None, section_hash(e, criteria))) for e in castle.orphans]
        rows.add_sections([(*orphan, "") for orphan in orphans])
        count.add_rest(orphans, [*castle.notices, *inspection_notices(inventory, castle.walls)])
        progress(1)
        self._changes += [
            *fill_ids(inventory, castle.walls),
            *rows.changes(inspection_changes(inventory, castle.walls, verdicts)),
            *station_changes(inventory, chosen, criteria),
            *remember(inventory, castle.walls, verdicts),
        ]

        def results() -> list[Diagnosed]:
            rest = [wall for wall in chosen if wall.row not in judged]
            judged.update(
                {d.wall.row: d for d in judge_walls(inventory, rest, criteria, SILENT, evidence)}
            )
            return [judged[wall.row] for wall in chosen]

        return results

    def finished(self, results: Results, progress: Progress) -> DiagnosisRun:
        whole = self._whole
        summary = self._count.summary(self._record.run_id, has_crs=whole.crs is not None)
        changes = [*self._changes, self._record.change(whole, **summary.counts())]
        changes += default_style_changes(whole.after(changes), self._language)
        progress(1)
        return DiagnosisRun(changes, summary, results)
