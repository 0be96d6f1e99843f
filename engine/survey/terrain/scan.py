"""What a surface shows of one wall: the side that it faces, and the cuts worth keeping."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...diagnosis.surveyed_face import read_survey
from ...messages import IshigakiError, Message
from .locate import FLATTEST_DEG, FURTHEST_M, Rise, nearest_rise
from .strip import Strip
from .trace import CELLS_PER_HEIGHT, Face, Unfit, trace_face

# Differences that are within the accuracy of a measurement.
SAME_HEIGHT_M = 0.2
SAME_BATTER_DEG = 1.0

SIDES = ("right", "left")


@dataclass(frozen=True)
class Cut:
    """One cut, read as a face that looks to one side."""

    number: int
    station_m: float
    rise: Rise
    face: Face | Unfit
    cell_m: float

    @cached_property
    def points(self) -> np.ndarray:
        """The profile as it is stored, to the millimetre."""
        return np.round(self.face.points, 3) if isinstance(self.face, Face) else np.empty((0, 2))

    @property
    def height_m(self) -> float:
        return self.face.height_m if isinstance(self.face, Face) else self.rise.height_m

    @cached_property
    def mean_batter_deg(self) -> float:
        x, y = (self.points - self.points.mean(axis=0)).T
        return float(np.degrees(np.arctan2(y @ y, x @ y)))

    @cached_property
    def shape(self) -> dict[str, float | None] | Message:
        """Height, batter and curve as the diagnosis will read them, or why it could not."""
        if self.face is Unfit.HIDDEN:
            return Message("terrain.hidden")
        if self.face is Unfit.COARSE and self.cell_m:
            needed = self.height_m / CELLS_PER_HEIGHT / 2
            return Message("terrain.coarse", cell=self.cell_m, height=self.height_m, needed=needed)
        if self.face is Unfit.COARSE:
            return Message("terrain.sparse")
        try:
            return read_survey(self.points).shape
        except IshigakiError as error:
            return error.message

    @property
    def inputs(self) -> dict[str, float | None]:
        return {} if isinstance(self.shape, Message) else self.shape

    @property
    def is_sound(self) -> bool:
        return bool(self.inputs)

    @property
    def is_foot_seen(self) -> bool:
        return isinstance(self.face, Face) and self.face.is_foot_seen


@dataclass(frozen=True)
class Scan:
    """One wall.

    Attributes:
        covered: the stations at which the surface has points on the wall's line.
        cuts: those that show a rise to that side.
    """

    side: str
    covered: list[float]
    cuts: list[Cut]

    @cached_property
    def traced(self) -> list[Cut]:
        return [cut for cut in self.cuts if isinstance(cut.face, Face)]

    @cached_property
    def tallest(self) -> Cut | None:
        return _best(self.traced, lambda cut: cut.height_m)

    @cached_property
    def steepest(self) -> Cut | None:
        """The tallest of the cuts that are about the steepest, less the stubs at corners."""
        if self.tallest is None:
            return None
        least_m = min(self.tallest.height_m / 2, 2.0)
        cuts = [cut for cut in self.traced if cut.height_m >= least_m]
        steepest = _best(cuts, lambda cut: cut.mean_batter_deg) or self.tallest
        limit = steepest.mean_batter_deg - SAME_BATTER_DEG
        return _best([cut for cut in cuts if cut.mean_batter_deg >= limit], lambda c: c.height_m)

    def cut_again(self, number: int, station_m: float, strip: Strip) -> Cut | None:
        """One more cut of this wall, on the side that it faces."""
        seen = _seen_from(self.side, strip)
        rise = nearest_rise(seen)
        return rise and Cut(number, station_m, rise, trace_face(seen, rise), seen.cell_m)

    def failure(self) -> Message:
        """Why the wall has no section: the commonest cause, as its tallest cut words it."""
        cuts = sorted(self.cuts, key=lambda cut: -cut.height_m)
        causes = [cut.shape for cut in cuts if isinstance(cut.shape, Message)]
        if not causes:
            return Message("terrain.no_face", angle=FLATTEST_DEG, distance=FURTHEST_M)
        ((code, _),) = Counter(cause.code for cause in causes).most_common(1)
        return next(cause for cause in causes if cause.code == code)


def scan_wall(strips: Sequence[tuple[int, float, Strip]], typed_side: str | None) -> Scan:
    """Read a wall's cuts, each a number, a station and a strip.

    A typed side stands unless the other side is far the likelier.
    """
    found: dict[str, list[tuple[int, float, Strip, Rise]]] = {side: [] for side in SIDES}
    covered = []
    for number, station_m, strip in strips:
        if not len(strip.between(-FURTHEST_M, FURTHEST_M).across):
            continue
        covered.append(station_m)
        for side in SIDES:
            if rise := nearest_rise(seen := _seen_from(side, strip)):
                found[side].append((number, station_m, seen, rise))

    def weight(side: str) -> float:
        return sum(rise.likeness for *_, rise in found[side]) * (4 if side == typed_side else 1)

    side = max(SIDES, key=weight)
    cuts = [
        Cut(number, station_m, rise, trace_face(strip, rise), strip.cell_m)
        for number, station_m, strip, rise in found[side]
    ]
    return Scan(side, covered, cuts)


def _seen_from(side: str, strip: Strip) -> Strip:
    """The strip with its distances growing into a wall that faces that side."""
    return strip if side == "right" else strip.mirrored()


def _best(cuts: list[Cut], merit: Callable[[Cut], float]) -> Cut | None:
    return next((cut for cut in sorted(cuts, key=merit, reverse=True) if cut.is_sound), None)
