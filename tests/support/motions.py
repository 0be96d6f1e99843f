"""Made-up ground motions, as arrays and in each file format."""

import numpy as np

from ishigaki.engine.mechanics.dynamics.motion import Motion

GAL = 980.665


def noise(peak=0.6, dt=0.02, seconds=12, with_vertical=False):
    """Three tones that swell and die away."""
    time = np.arange(round(seconds / dt)) * dt
    swell = np.sin(np.pi * time / seconds) ** 4
    wave = swell * (np.sin(7 * time) + 0.6 * np.sin(17 * time + 1) + 0.5 * np.cos(14 * time))
    up = 0.3 * peak * swell * np.sin(23 * time) if with_vertical else None
    return Motion(dt, peak * wave / np.abs(wave).max(), up)


def columns_text(motion, heading="time (s),acceleration (gal)", row="{:.2f},{:.4f}"):
    rows = (row.format(i * motion.dt_s, a * GAL) for i, a in enumerate(motion.horizontal))
    return "\n".join([heading, *rows, ""])


def write_record(path, motion=None):
    path.write_text(columns_text(motion or noise()), "utf-8")
    return path


def _wrapped(cells, per_line):
    return ["".join(cells[at : at + per_line]) for at in range(0, len(cells), per_line)]


def at2_text(values, dt, component="0"):
    head = [
        "PEER NGA STRONG MOTION DATABASE RECORD",
        f"Fictional, 1/1/2000, Nowhere, {component}",
        "ACCELERATION TIME SERIES IN UNITS OF G",
        f"NPTS= {len(values)}, DT= {dt} SEC,",
    ]
    return "\n".join([*head, *_wrapped([f"{value:15.7E}" for value in values], 5), ""])


def knet_text(values, dt, direction="N-S"):
    counts = np.rint(values * GAL * 6182761 / 3920).astype(int) + 13000
    head = {
        "Origin Time": "2000/01/01 00:00:00",
        "Station Code": "XXX000",
        "Sampling Freq(Hz)": f"{1 / dt:.0f}Hz",
        "Duration Time(s)": f"{len(values) * dt:.0f}",
        "Dir.": direction,
        "Scale Factor": "3920(gal)/6182761",
        "Max. Acc. (gal)": f"{np.abs(values - values.mean()).max() * GAL:.3f}",
        "Memo.": "",
    }
    lines = [f"{name:18}{value}" for name, value in head.items()]
    return "\n".join([*lines, *_wrapped([f"{count:8d} " for count in counts], 8), ""])


def jma_text(north, east, up, dt):
    head = [
        "SITE CODE= 000架空市,35.0,135.0",
        " LAT.= 35.0",
        " LON.= 135.0",
        f" SAMPLING RATE= {1 / dt:.0f}Hz",
        " UNIT  = gal(cm/s/s)",
        "INITIAL TIME = 2000 01 01 00 00 00",
        " NS,EW,UD",
    ]
    rows = (",".join(f"{a * GAL:.3f}" for a in row) for row in zip(north, east, up, strict=True))
    return "\r\n".join([*head, *rows, ""])
