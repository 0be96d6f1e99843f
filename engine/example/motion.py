"""A synthetic ground motion to try the example with. No earthquake made it."""

from pathlib import Path

import numpy as np

from ..inventory.files import written_whole
from ..mechanics.dynamics.motion import GRAVITY, Motion
from ..messages import Message
from ..survey.motions.columns import SYNTHETIC_MARK

_SECONDS, _DT_S, _PEAK_GAL = 30, 0.01, 600
_HEADING = (
    "# 模擬地震波（架空）: 実際の地震の記録ではありません。設計には使えません。\n"
    f"# {SYNTHETIC_MARK}: not the record of any earthquake, and not for design.\n"
    "time (s),acceleration (gal)\n"
)


def synthetic_motion() -> Motion:
    """Random waves, strongest near 2 Hz, that swell for 3 s, hold until 10 s and die away."""
    time = np.arange(round(_SECONDS / _DT_S)) * _DT_S
    hertz = np.fft.rfftfreq(len(time), _DT_S)
    amplitude = hertz**2 / (0.25 + hertz**2) / np.hypot(1 - (hertz / 2) ** 2, 0.6 * hertz)
    # The legacy generator gives the same numbers in every release of numpy.
    phase = np.random.RandomState(1).uniform(0, 2 * np.pi, len(hertz))
    waves = np.fft.irfft(amplitude * np.exp(1j * phase), len(time))
    waves *= np.minimum(time / 3, 1) ** 2 * np.exp(-0.25 * np.maximum(time - 10, 0))
    return Motion(_DT_S, waves / np.abs(waves).max() * _PEAK_GAL / (100 * GRAVITY))


def example_motion_path(castle: Path) -> Path:
    return castle.with_name("synthetic-motion.csv")


def write_example_motion(castle: Path) -> Message:
    """Put it beside the example's GeoPackage, unless a file of that name is there already."""
    path = example_motion_path(castle)
    if not path.exists():
        gal = synthetic_motion().horizontal * 100 * GRAVITY
        rows = "".join(f"{step * _DT_S:.2f},{value:.3f}\n" for step, value in enumerate(gal))
        with written_whole(path) as draft:
            draft.write_text(_HEADING + rows, "utf-8-sig")
    return Message("shake.example_motion", path=path)
