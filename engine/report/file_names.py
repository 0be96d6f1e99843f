"""A file name for each sheet that every system takes, whatever the wall is called."""

import re
import unicodedata
from itertools import count

_DEVICE = re.compile(r"(con|prn|aux|nul|conin\$|conout\$|com\d|lpt\d) *(\.|$)", re.IGNORECASE)
_FORBIDDEN = set('<>:"/\\|?*%')  # % is allowed, but Office and QGIS read it as an escape in links.
_LONGEST = 48  # Characters. Windows allows 260 for a whole path, and Linux 255 bytes for a name.


class FileNames:
    """Hands out stems that differ even where letter case and Unicode forms are not told apart."""

    def __init__(self) -> None:
        self._taken: set[str] = set()

    def take(self, *ids: str) -> str:
        stem = _plain("_".join(filter(None, ids)))
        numbered = (stem if number == 1 else f"{stem}~{number}" for number in count(1))
        name = next(name for name in numbered if _folded(name) not in self._taken)
        self._taken.add(_folded(name))
        return name


def _plain(text: str) -> str:
    def is_safe(character: str) -> bool:
        return character.isprintable() and character not in _FORBIDDEN

    stem = "".join(c if is_safe(c) else "_" for c in unicodedata.normalize("NFC", text))
    stem = re.sub(r"^[. ]|[. ]$", "_", stem[:_LONGEST]) or "_"
    return f"_{stem}" if _DEVICE.match(unicodedata.normalize("NFKC", stem)) else stem


def _folded(name: str) -> str:
    return unicodedata.normalize("NFKC", name.upper().casefold())
