"""Whether a series of readings goes somewhere, or only scatters."""

from dataclasses import dataclass

import numpy as np

LEAST_CHANGE_MM = 0.5  # Less than this is the gauge, or the weather.
YEAR_DAYS = 365.25

# Student's t that chance exceeds once in a hundred times, by degrees of freedom; but with three
# readings once in twenty, since nothing real would reach the 63.7 of the stricter level.
_FREEDOM = (1, 2, 3, 4, 5, 6, 8, 10, 15, 20, 30, 60, 120)
_CRITICAL_T = (12.71, 9.92, 5.84, 4.60, 4.03, 3.71, 3.36, 3.17, 2.95, 2.85, 2.75, 2.66, 2.62)


@dataclass(frozen=True)
class Trend:
    """The straight line through a series: `start_mm` on its first day, then `rate` a year.

    Attributes:
        scatter_mm: the standard deviation about that line and the yearly cycle.
        stands_out: the rate is beyond chance, and has added up to a real change.
        shift_mm: how far the last few readings, two at least, have left the earlier ones; or 0.
        lone_shift_mm: the same for the very last reading alone, which may be a slip of the pen.
    """

    start_mm: float
    rate_mm_per_year: float
    scatter_mm: float
    stands_out: bool
    shift_mm: float
    lone_shift_mm: float


def fit_trend(days: np.ndarray, readings_mm: np.ndarray) -> Trend | None:
    """Least squares on readings in order of day; `None` with fewer than three different days."""
    if len(np.unique(days)) < 3:
        return None
    years = (days - days[0]) / YEAR_DAYS
    kept = ~_strays(years, readings_mm)
    years, readings_mm = years[kept], readings_mm[kept]
    factors, spread, scatter, critical = _fit(_terms(years, _has_seasons(years)), readings_mm)
    start, rate = factors[:2].tolist()
    is_beyond_chance = abs(rate) > critical * scatter * np.sqrt(spread[1, 1])
    stands_out = bool(is_beyond_chance and abs(rate) * years[-1] >= LEAST_CHANGE_MM)
    lone, *shifts = (_shift(years, readings_mm, last) for last in (1, 2, 3, 4))
    return Trend(start, rate, scatter, stands_out, max(shifts, key=abs), lone)


def _has_seasons(years: np.ndarray) -> bool:
    """Whether there is enough to tell the stones' yearly swelling from a trend."""
    return len(years) >= 8 and years[-1] >= 0.9 and len(set((years % 1 * 4 + 0.5) % 4 // 1)) >= 3


def _terms(years: np.ndarray, has_seasons: bool) -> np.ndarray:
    cycle = [np.sin(2 * np.pi * years), np.cos(2 * np.pi * years)] if has_seasons else []
    return np.column_stack([years**0, years, *cycle])


def _fit(terms: np.ndarray, values: np.ndarray) -> tuple[np.ndarray, np.ndarray, float, float]:
    """The factors, their covariance for a scatter of 1, the scatter, and the critical t."""
    spread = np.linalg.pinv(terms.T @ terms)
    factors = spread @ terms.T @ values
    freedom = len(values) - terms.shape[1]
    scatter = float(np.sqrt(((values - terms @ factors) ** 2).sum() / freedom))
    return factors, spread, scatter, float(np.interp(freedom, _FREEDOM, _CRITICAL_T))


def _strays(years: np.ndarray, values: np.ndarray) -> np.ndarray:
    """Single readings far off both neighbours. Left in, one would drown a real trend."""
    strays = np.zeros(len(values), bool)
    if len(np.unique(years)) >= 6:
        neighbours = np.sort([values[:-2], values[2:]], axis=0)
        beyond = np.maximum(neighbours[0] - values[1:-1], values[1:-1] - neighbours[1])
        usual = max(np.median(np.abs(np.diff(values))), LEAST_CHANGE_MM / 2)
        strays[1:-1] = beyond > 6 * usual
    return strays


def _shift(years: np.ndarray, values: np.ndarray, last: int) -> float:
    """The latest reading's distance from the earlier line, if all the last ones are far off it."""
    if len(np.unique(years[:-last])) < 4:
        return 0.0
    terms = _terms(years, _has_seasons(years[:-last]))
    factors, spread, scatter, critical = _fit(terms[:-last], values[:-last])
    off = values[-last:] - terms[-last:] @ factors
    reach = np.sqrt(1 + ((terms[-last:] @ spread) * terms[-last:]).sum(axis=1))
    limit = np.maximum(1.5 * critical * scatter * reach, 2 * LEAST_CHANGE_MM)
    return float(off[-1]) if (off > limit).all() or (off < -limit).all() else 0.0
