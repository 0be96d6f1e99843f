"""When and where a photograph was taken, and which way the camera looked."""

import math
import struct
import warnings
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any

from ..messages import IshigakiError

_EXIF, _GPS, _TAKEN = 0x8769, 0x8825, 0x9003
_LATITUDE, _LONGITUDE, _DIRECTION, _DATUM = 2, 4, 17, 18


@dataclass(frozen=True)
class Exposure:
    """`direction_deg` is clockwise from north. What the file does not say is `None`."""

    taken_on: str | None
    longitude_latitude: tuple[float, float] | None
    crs: str
    direction_deg: float | None


def read_exposure(path: Path) -> Exposure | None:
    """`None` if the file is no JPEG. Only its header is read, never its pixels."""
    try:
        from PIL.JpegImagePlugin import JpegImageFile
    except ImportError:
        raise IshigakiError("file.needs_package", package="Pillow") from None
    try:
        with warnings.catch_warnings(action="ignore"), JpegImageFile(path) as image:
            tags = image.getexif()
            taken, gps = tags.get_ifd(_EXIF).get(_TAKEN), tags.get_ifd(_GPS)
    except (OSError, SyntaxError, ValueError, TypeError, struct.error):  # Pillow's, for bad files.
        return None
    longitude, latitude = _degrees(gps, _LONGITUDE, "W"), _degrees(gps, _LATITUDE, "S")
    # A camera that has no fix writes zeros.
    is_placed = abs(longitude) <= 180 and abs(latitude) <= 90 and bool(longitude or latitude)
    direction = _number(gps.get(_DIRECTION))
    return Exposure(
        _day(taken),
        (longitude, latitude) if is_placed else None,
        "EPSG:4301" if "TOKYO" in str(gps.get(_DATUM)).upper() else "EPSG:4326",
        direction if 0 <= direction <= 360 else None,
    )


def _number(value: Any) -> float:
    try:
        return float(value)
    except (TypeError, ValueError, ZeroDivisionError):
        return math.nan


def _degrees(gps: dict[int, Any], tag: int, negative: str) -> float:
    parts = gps.get(tag)
    if not isinstance(parts, tuple) or not 1 <= len(parts) <= 3:
        return math.nan
    degrees = sum(_number(part) / 60**place for place, part in enumerate(parts))
    return -degrees if str(gps.get(tag - 1)).startswith(negative) else degrees


def _day(taken: Any) -> str | None:
    try:
        return date.fromisoformat(str(taken)[:10].replace(":", "-").replace("/", "-")).isoformat()
    except ValueError:
        return None
