"""The thrust on each course: the guideline's equation 3 as printed, and its maximum."""

from collections.abc import Callable, Iterable, Sequence
from math import cos, sin, sqrt
from types import SimpleNamespace
from typing import Any, NamedTuple

import numpy as np

from .batch import FEW_SECTIONS
from .wedge import Wedges

_FLOATS = SimpleNamespace(sqrt=sqrt, maximum=max, minimum=min)


class Thrusts(NamedTuple):
    """Each course's thrust, and the sums of the components from the top down to it, (n, m)."""

    force: np.ndarray
    outward: np.ndarray
    downward: np.ndarray


# Given a course, kh, the summed components above it and its free thrust: what is left of that.
Limit = Callable[[int, np.ndarray, np.ndarray, np.ndarray, np.ndarray], np.ndarray]


def thrusts(wedges: Wedges, kh: np.ndarray, limit: Limit | None = None) -> Thrusts:
    """The thrusts from the top down, each with those above held at their own maxima."""
    if len(kh) <= FEW_SECTIONS and not limit:
        return _thrusts_of_few(wedges, kh)
    force, outward, downward = (np.empty_like(wedges.cosine) for _ in range(3))
    out = down = none = np.zeros_like(kh)
    courses = zip(*_terms(wedges, kh), strict=True)
    for course, terms in enumerate(courses):
        trials, _ = _greatest(terms, wedges.cosine_rate, wedges.sine_rate, out, down)
        greatest = trials if trials.ndim == 1 else np.maximum.reduce(trials)
        if limit:
            greatest = limit(course, kh, out, down, greatest)
        thrust = np.multiply(np.maximum(greatest, none), wedges.has_plane[course], force[course])
        out = np.add(out, thrust * wedges.cos_thrust[course], outward[course])
        down = np.add(down, thrust * wedges.sin_thrust[course], downward[course])
    return Thrusts(force, outward, downward)


def equation_3(
    weight: float,
    ω: float,
    φ: float,
    δ: float,
    α: float,
    θ: float,
    above: Iterable[tuple[float, float]],
) -> float:
    """The thrust Pae of one trial wedge, as the guideline prints it. Equation 2 is θ = 0.

    In radians: ω is the plane's angle, φ the backfill's friction angle, δ the wall friction, α the
    back's angle from the vertical (negative where it leans into the fill) and θ = atan kh. `weight`
    is W, the wedge's with its loads, and `above` holds Pae and α of each course above.
    """
    held = sum(thrust * cos(ω - φ - δ - α_above) for thrust, α_above in above)
    return (weight / cos(θ) * sin(ω - φ + θ) - held) / cos(ω - φ - δ - α)


def greatest_thrust(
    wedges: Wedges, k: int, kh: np.ndarray, outward: np.ndarray, downward: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The maximum of `equation_3` on course k in each piece, and its extra reach: (p, m) or (m,).

    It is derived by three steps:

    1. sin(ω − φ + θ) ÷ cos θ = sin(ω − φ) + kh·cos(ω − φ).
    2. Σ Pae·cos(ω − φ − δ − α) = `outward`·cos(ω − φ) + `downward`·sin(ω − φ), where those two are
       the summed components of the thrusts above.
    3. Multiplied by the plane's length, each sine and cosine is linear in the extra reach e, as W
       is. So Pae = (a·e² + b·e + c) ÷ (denominator + its rate·e), with a < 0 for as long as the
       backfill stands. Its derivative is 0 at a root of a quadratic, taken in the form that
       loses no digits, and held within the piece.

    Water takes U·sin(ω − φ) off the numerator. Under level ground U is linear in e too.
    """
    terms = _terms(wedges, kh, k)
    return _greatest(terms, wedges.cosine_rate, wedges.sine_rate, outward, downward)


def greatest_thrusts(w: Wedges, kh: np.ndarray, found: Thrusts) -> tuple[np.ndarray, np.ndarray]:
    """`greatest_thrust` on every course at once, when the thrusts above are known: (n, p, m)."""
    outward, downward = (np.concatenate([0 * sums[:1], sums[:-1]])[:, None] for sums in found[1:])
    terms = [each.reshape(len(each), -1, len(kh)) for each in _terms(w, kh)]
    return _greatest(terms, w.cosine_rate, w.sine_rate, outward, downward)


def _terms(w: Wedges, kh: np.ndarray, k: int | slice = slice(None)) -> tuple[np.ndarray, ...]:
    """All that `_greatest` needs of the courses k. a, b and c are before the thrusts above."""
    # With one piece, one shape for all takes numpy's fast path.
    own, pieces = ((k,), (k, 0)) if w.weight.shape[1] == 1 else ((k, None), (k,))
    weight, weight_rate = w.weight[pieces], w.weight_rate[pieces]
    cosine, sine = w.cosine[own], w.sine[own]
    drive, drive_rate = sine + kh * cosine, w.sine_rate + kh * w.cosine_rate
    a, b, c = weight_rate * drive_rate, weight * drive_rate, weight * drive
    b += weight_rate * drive
    if w.buoyancy is not None:
        lift, lift_rate = w.buoyancy[0][own], w.buoyancy[1][own]
        a, b, c = (
            a - lift_rate * w.sine_rate,
            b - lift * w.sine_rate - lift_rate * sine,
            c - lift * sine,
        )
    divisor = w.denominator[own], w.denominator_rate[own]
    return a, b, c, w.start[pieces], w.end[pieces], cosine, sine, *divisor


def _greatest(
    terms: Sequence[Any],
    cosine_rate: Any,
    sine_rate: Any,
    outward: Any,
    downward: Any,
    using: Any = np,
) -> tuple[Any, Any]:
    """The maximum of (a·e² + b·e + c) ÷ (denominator + rate·e) from `start` to `end`, and its e."""
    a, b, c, start, end, cosine, sine, denominator, rate = terms
    b = b - (cosine_rate * outward + sine_rate * downward)
    c = c - (cosine * outward + sine * downward)
    constant = (c * rate - b * denominator) / a
    root = using.sqrt(using.maximum(denominator * denominator + rate * constant, 0.0))
    extra = using.minimum(using.maximum(constant / (denominator + root), start), end)
    return ((a * extra + b) * extra + c) / (denominator + rate * extra), extra


def _thrusts_of_few(w: Wedges, kh: np.ndarray) -> Thrusts:
    """`thrusts` in Python's own floats, to the same digits. It keeps a slider quick."""
    terms = np.empty((9, *w.weight.shape))
    for place, each in enumerate(_terms(w, kh)):
        terms[place] = each.reshape(len(each), -1, len(kh))
    sections = zip(
        np.array([w.cosine_rate, w.sine_rate]).T.tolist(),
        np.array([w.cos_thrust, w.sin_thrust, w.has_plane]).T.tolist(),
        terms.transpose(3, 1, 2, 0).tolist(),
        strict=True,
    )
    found = []
    for (cosine_rate, sine_rate), *courses in sections:
        outward = downward = 0.0
        for (cos_thrust, sin_thrust, has_plane), pieces in zip(*courses, strict=True):
            thrust = 0.0
            for piece in pieces if has_plane else ():
                peak, _ = _greatest(piece, cosine_rate, sine_rate, outward, downward, _FLOATS)
                thrust = max(thrust, peak)
            outward, downward = outward + thrust * cos_thrust, downward + thrust * sin_thrust
            found.append((thrust, outward, downward))
    return Thrusts(*np.reshape(found, (len(kh), -1, 3)).T.copy())
