"""The verdicts of many variants, from the three load cases that decide them."""

from collections.abc import Callable

import numpy as np

from ...inventory.inputs.site import FOOT
from ...mechanics.masonry.alternatives import with_strata
from ...mechanics.masonry.batch import Batch, present
from ...mechanics.masonry.restrained import UnderRestraint
from ...mechanics.masonry.standing import cases_stood
from ...model.assessment import SEVERITY
from ...model.criteria import Criteria
from ...model.method import MONITOR, UNSTABLE
from ...model.variants import IMPOSSIBLE, Variants
from .figures import DECIDING_CASES, VERDICT_BY_CASES_STOOD
from .strata import strata_judge

_SEVERITIES = np.array([*(SEVERITY[verdict] for verdict in VERDICT_BY_CASES_STOOD), IMPOSSIBLE])
_UNSTABLE_UP_TO = VERDICT_BY_CASES_STOOD.tolist().count(UNSTABLE) - 1


def screen(variants: Variants, criteria: Criteria) -> np.ndarray:
    if variants.kept is None:
        found = severities(variants.batch, variants.kh, criteria)
    else:
        found = variants.once(_by_restraint, criteria)(variants.batch.face_restraint_kn_m)
    is_capped = np.array([any(s[cause.name] for cause in FOOT) for s in variants.sections])
    return np.where(is_capped[variants.owner] & (found == 0), SEVERITY[MONITOR], found)


def severities(batch: Batch, load_cases: np.ndarray, criteria: Criteria) -> np.ndarray:
    """Before any cap, (m,)."""
    kh = load_cases[DECIDING_CASES]
    found = _SEVERITIES[cases_stood(batch, kh, _UNSTABLE_UP_TO)]
    rows = _judged_in_strata(batch, criteria)
    rows = rows[(found[rows] != IMPOSSIBLE) & (found[rows] < SEVERITY[UNSTABLE])]
    if rows.size:
        in_strata = _SEVERITIES[
            cases_stood(with_strata(batch.take(rows)), kh[:, rows], _UNSTABLE_UP_TO)
        ]
        found[rows] = np.maximum(found[rows], in_strata)
    return found


def _by_restraint(variants: Variants, criteria: Criteria) -> Callable[[np.ndarray], np.ndarray]:
    """`severities`, from the (m,) restraint on the faces."""
    batch, kh = variants.batch, variants.kh[DECIDING_CASES]
    rows = _judged_in_strata(batch, criteria)
    in_backfill = UnderRestraint(batch, kh)
    in_strata = UnderRestraint(with_strata(batch.take(rows)), kh[:, rows]) if rows.size else None

    def under(restraint: np.ndarray) -> np.ndarray:
        stood = in_backfill.cases_stood(restraint)
        if in_strata:
            stood[rows] = np.minimum(stood[rows], in_strata.cases_stood(restraint[rows]))
        return _SEVERITIES[stood]

    return under


def _judged_in_strata(batch: Batch, criteria: Criteria) -> np.ndarray:
    return np.array(present(batch.layered_sites) if strata_judge(criteria) else [], int)
