"""The encoding of a shapefile's text, which is often unstated or stated wrongly."""

import codecs
import re
from contextlib import suppress
from pathlib import Path

_SAMPLE_BYTES = 20_000_000
_FIELD_BYTES, _NAME_BYTES, _LENGTH_AT = 32, 11, 16
_SHIFT_JIS_OR_UTF_8 = re.compile(r"s(hift)?.?jis|932|31j|utf.?8|65001", re.IGNORECASE)


def shapefile_encoding(path: Path) -> str | None:
    """`CP932` or `UTF-8`; `None` for other files, and where GDAL's own reading will do."""
    if path.suffix.lower() != ".shp":
        return None
    stated = _beside(path, ".cpg").decode("ascii", "ignore").strip()
    if stated and not _SHIFT_JIS_OR_UTF_8.search(stated):
        return None
    # Those two get mixed up, and strict Shift_JIS lacks 髙 and ①, so the bytes decide.
    texts = _texts(_beside(path, ".dbf"))
    for encoding in ("UTF-8", "CP932") if texts else ():
        with suppress(UnicodeDecodeError):
            # A text may be cut off in mid-character by its field's length.
            if any([codecs.getincrementaldecoder(encoding)().decode(text) for text in texts]):  # noqa: C419
                return encoding
    return "CP932" if stated and not re.search("utf|65001", stated.lower()) else None


def _beside(path: Path, suffix: str) -> bytes:
    for name in (suffix, suffix.upper()):
        with suppress(OSError), path.with_suffix(name).open("rb") as file:
            return file.read(_SAMPLE_BYTES)
    return b""


def _texts(dbf: bytes) -> set[bytes]:
    """The field names and cells of a dBASE file that are not plain ASCII."""
    header_size, record_size = (int.from_bytes(dbf[at : at + 2], "little") for at in (8, 10))
    starts = range(_FIELD_BYTES, min(header_size, len(dbf)) - _FIELD_BYTES, _FIELD_BYTES)
    texts = {dbf[start : start + _NAME_BYTES].partition(b"\0")[0] for start in starts}
    offset = 1  # A record begins with its deletion mark.
    for length in (dbf[start + _LENGTH_AT] for start in starts if record_size > 1):
        cells = range(header_size + offset, len(dbf), record_size)
        texts.update(dbf[at : at + length].rstrip(b" \0") for at in cells)
        offset += length
    return {text for text in texts if not text.isascii()}
