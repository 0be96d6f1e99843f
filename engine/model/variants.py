"""Many variants of some dry stone sections, to be screened together."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import numpy as np

from ..mechanics.masonry.batch import Batch
from .batches import batch_of, load_cases
from .criteria import Criteria
from .section import Section

IMPOSSIBLE = -1  # In place of a severity: stones that fold on a curve, or run into the rock.

Found = TypeVar("Found")


@dataclass(frozen=True)
class Variants:
    """Row for row with `batch`, which holds what varies. The rest is as in each row's section.

    Attributes:
        owner: the place of that section in `sections`, (m,).
        kh: of each of `LOAD_CASES`, (4, m).
        kept: where the same rows are screened again and again, and only the restraint on their
            faces changes: what each screen has found `once`.
    """

    sections: Sequence[Section]
    owner: np.ndarray
    batch: Batch
    kh: np.ndarray
    kept: dict[Callable, Any] | None = None

    @classmethod
    def of(cls, sections: Sequence[Section], criteria: Criteria) -> "Variants":
        """One row for each section, as it is."""
        owner = np.arange(len(sections))
        return cls(sections, owner, batch_of(sections), load_cases(sections, criteria))

    def restrained(self, face_restraint_kn_m: np.ndarray) -> "Variants":
        return replace(self, batch=replace(self.batch, face_restraint_kn_m=face_restraint_kn_m))

    def once(self, find: Callable[["Variants", Criteria], Found], criteria: Criteria) -> Found:
        """For a screen's work that does not depend on the restraint."""
        kept = {} if self.kept is None else self.kept
        if find not in kept:
            kept[find] = find(self, criteria)
        return kept[find]

    def where(self, applies: Callable[[Section], bool]) -> tuple[np.ndarray, "Variants"]:
        """The rows of the sections that something applies to, and those rows alone."""
        places = [place for place, section in enumerate(self.sections) if applies(section)]
        rows = np.flatnonzero(np.isin(self.owner, places))
        if len(rows) == len(self.owner):
            return rows, self
        sections, owner = (
            [self.sections[p] for p in places],
            np.searchsorted(places, self.owner[rows]),
        )
        return rows, Variants(sections, owner, self.batch.take(rows), self.kh[:, rows], self.kept)
