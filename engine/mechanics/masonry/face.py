"""The face of a section: straight, curved (反り) or surveyed.

x runs into the backfill and y up from the toe. A curved face is straight up to `curve_start_m`;
above that its run p = dx/dy changes linearly with y, which makes it a parabola.
"""

import numpy as np

from .batch import Batch, present

_NEWTON_STEPS = 5  # Enough for 1e-12 m between a batter of 30° and one of 90°.


def face_length(batch: Batch) -> np.ndarray:
    """The length along each face, (m,)."""
    run, bend = _run_and_bend(batch)
    curved_length = _arc(run, bend, batch.height_m - batch.curve_start_m)
    length = batch.curve_start_m * np.sqrt(1 + run**2) + curved_length
    for section in present(batch.faces):
        length[section] = _stations(batch.faces[section])[-1]
    return length


def face_points(batch: Batch, station: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """x, y and the run dx/dy at distances `station` along the faces from the toe, all (k, m)."""
    foot_run, bend = _run_and_bend(batch)
    y = station / np.sqrt(1 + foot_run**2)
    x, run = y * foot_run, np.broadcast_to(foot_run, y.shape).copy()
    if (curved := np.flatnonzero(bend)).size:
        p, k, start = foot_run[curved], bend[curved], batch.curve_start_m[curved]
        along = np.maximum(station[:, curved] - start * np.sqrt(1 + p**2), 0)
        rise = np.minimum(along / np.sqrt(1 + p**2), batch.height_m[curved] - start)
        for _ in range(_NEWTON_STEPS):
            rise -= (_arc(p, k, rise) - along) / np.sqrt(1 + (p + k * rise) ** 2)
        y[:, curved] = np.minimum(y[:, curved], start) + rise
        x[:, curved] = y[:, curved] * p + k * rise**2 / 2
        run[:, curved] = p + k * rise
    for section in present(batch.faces):
        face_x, face_y = batch.faces[section].T
        stations = _stations(batch.faces[section])
        for result, known in ((x, face_x), (y, face_y), (run, np.gradient(face_x, face_y))):
            result[:, section] = np.interp(station[:, section], stations, known)
    return x, y, run


def _run_and_bend(batch: Batch) -> tuple[np.ndarray, np.ndarray]:
    """dx/dy at the foot, and d²x/dy² of the parabola; the second is 0 for a straight face."""
    foot, crest = (np.tan(np.radians(90 - a)) for a in (batch.batter_deg, batch.crest_batter_deg))
    is_curved = np.abs(crest - foot) > 1e-6
    rise = np.where(is_curved, batch.height_m - batch.curve_start_m, 1)
    return foot, np.where(is_curved, (crest - foot) / rise, 0)


def _arc(run: np.ndarray, bend: np.ndarray, rise: np.ndarray) -> np.ndarray:
    """The length of the parabola from its start up to `rise`."""

    def integral(p: np.ndarray) -> np.ndarray:
        return (p * np.sqrt(1 + p**2) + np.arcsinh(p)) / 2

    parabola = (integral(run + bend * rise) - integral(run)) / np.where(bend == 0, 1, bend)
    return np.where(bend == 0, rise * np.sqrt(1 + run**2), parabola)


def _stations(face: np.ndarray) -> np.ndarray:
    return np.concatenate([[0], np.cumsum(np.hypot(*np.diff(face, axis=0).T))])
