"""What only helps a wall, and the verdict that it would have without."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...inventory.inputs.site import CREST_LOAD, FACE_RESTRAINT
from ...mechanics.masonry.batch import Batch
from ...messages import Message
from ...model.assessment import BY_SEVERITY, SEVERITY
from ...model.batches import load_cases
from ...model.criteria import GUIDELINE, MARUGAME, Criteria
from ...model.method import UNSTABLE
from ...model.section import Section
from .screening import severities


def is_milder(section: Section, criteria: Criteria) -> bool:
    """Whether the Marugame criteria shake the section less than the guideline does."""
    if criteria.name != MARUGAME.name:
        return False
    return GUIDELINE.load_cases(section)[-1] > criteria.load_cases(section)[-1]


def reliances(
    sections: Sequence[Section],
    batch: Batch,
    kh: np.ndarray,
    found: Sequence[str],
    criteria: Criteria,
) -> dict[int, list[Message]]:
    """For each section whose verdict in `found` holds only by an aid, the warnings that say so."""
    warnings: dict[int, list[Message]] = defaultdict(list)
    could_lose = np.array(found) != UNSTABLE
    none = np.zeros(len(batch))

    def worsened(applies: np.ndarray, changed: Batch, by: np.ndarray) -> list[tuple[int, str]]:
        if not (rows := np.flatnonzero(applies & could_lose)).size:
            return []
        without = severities(changed.take(rows), by[:, rows], criteria).tolist()
        pairs = zip(rows.tolist(), without, strict=True)
        return [(row, BY_SEVERITY[worse]) for row, worse in pairs if worse > SEVERITY[found[row]]]

    is_loaded, is_held = batch.crest_load_kn_m > 0, batch.face_restraint_kn_m > 0
    for fields, applies in (
        ([CREST_LOAD], is_loaded),
        ([FACE_RESTRAINT], is_held),
        ([CREST_LOAD, FACE_RESTRAINT], is_loaded & is_held),
    ):
        changed = replace(batch, **dict.fromkeys((field.name for field in fields), none))
        for row, verdict in worsened(applies, changed, kh):
            if len(fields) == 1 or row not in warnings:
                named = [field.mention for field in fields]
                warnings[row].append(Message("thrust.rests_on", fields=named, verdict=verdict))
    if criteria.name == MARUGAME.name:
        usual = load_cases(sections, GUIDELINE)
        for row, verdict in worsened(usual[-1] > kh[-1], batch, usual):
            values = {"kh": float(kh[-1, row]), "usual": float(usual[-1, row]), "verdict": verdict}
            warnings[row].append(Message("thrust.rests_on_criteria", **values))
    return warnings
