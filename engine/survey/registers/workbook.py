"""The sheets of an xlsx workbook, with each cell as its author sees it."""

import re
import warnings
import zipfile
from dataclasses import replace
from pathlib import Path
from types import ModuleType
from typing import Any

from ...inventory.values.spelling import cell_text
from ...messages import IshigakiError
from ...progress import Cancelled, Progress
from .archive import GuardedArchive
from .sheet import MAX_CELLS, MAX_COLUMNS, Row, RowCounter, Sheet, Struck, Uncalculated

MAX_BYTES = 500_000_000  # Registers are full of photographs, which are never unpacked.
_LAST_ROW = 1_048_576

_MERGED = re.compile(rb"<(?:\w+:)?mergeCell ref=\"([A-Z]{1,3})(\d+):[A-Z]{1,3}(\d+)\"")
_NO_RESULT = re.compile(
    rb"<c r=\"([A-Z]{1,3})(\d+)\"(?![^<>]*t=\"str\")[^<>]*><f[^<>]*(?:/>|>[^<]*</f>)"
    rb"(?:<v ?/>|<v></v>)?</c>"
)
_HIDDEN = re.compile(rb"<(?:\w+:)?(row|col) ([^<>]*\bhidden=\"(?:1|true)\"[^<>]*)>")
_NUMBERS = re.compile(rb"\b(r|min|max)=\"(\d{1,7})\"")
_DECORATION = re.compile(r"\[[^\]]*\]|[_*].")
_DIGITS_IN_WORDS = re.compile(r'((?:"[^"]*"|\\.|[^0#"\\G])*)([0#][0#,.]*|General)(.*)')


def import_openpyxl() -> ModuleType:
    try:
        import openpyxl
    except ImportError:
        raise IshigakiError("file.needs_package", package="openpyxl") from None
    return openpyxl


def read_workbook(path: Path, progress: Progress) -> list[Sheet]:
    import_openpyxl()
    from openpyxl.reader.excel import ExcelReader

    with path.open("rb") as file, warnings.catch_warnings():
        warnings.simplefilter("ignore")  # Of styles and extensions, which are not read.
        try:
            reader = ExcelReader(file, read_only=True, data_only=True, keep_links=False)
            reader.archive = archive = GuardedArchive(file, path.name)
            reader.read()
            counter = RowCounter()
            return [_sheet(page, archive, counter, progress) for page in reader.wb.worksheets]
        except (IshigakiError, Cancelled):
            raise
        except Exception as error:  # openpyxl has no error of its own for a damaged part.
            raise IshigakiError("register.not_a_workbook", file=path.name) from error


def _sheet(page: Any, archive: zipfile.ZipFile, counter: RowCounter, progress: Progress) -> Sheet:
    from openpyxl.utils import column_index_from_string

    page.reset_dimensions()  # Other programs state them wrongly, which would cut rows off.
    rows: dict[int, Row] = {}
    for number, cells in enumerate(page.iter_rows(), 1):
        if number > _LAST_ROW:
            raise ValueError(number)
        seen = [None if cell.value is None else _as_seen(cell) for cell in cells]
        if row := counter.row(number, seen):
            rows[number] = row
        if number % 2000 == 0:
            progress(0)

    # openpyxl tells none of these when it streams, and only streaming is bounded in memory.
    xml = archive.read(page._worksheet_path)
    for letters, at in _NO_RESULT.findall(xml):
        _put(rows, int(at), column_index_from_string(letters.decode()) - 1, Uncalculated("="))
    filled, last_row = 0, max(rows, default=0)
    for letters, first, last in _MERGED.findall(xml):
        column = column_index_from_string(letters.decode()) - 1
        below = range(int(first) + 1, min(int(last), last_row) + 1)
        if (filled := filled + len(below)) > MAX_CELLS:
            raise ValueError(filled)
        for at in below if int(first) in rows else ():
            _put(rows, at, column, rows[int(first)].cell(column))
    hidden_rows, hidden_columns = _hidden(xml)
    return Sheet(
        page.title,
        list(rows.values()),
        is_hidden=page.sheet_state != "visible",
        hidden_rows=frozenset(hidden_rows),
        hidden_columns=frozenset(hidden_columns),
    )


def _hidden(xml: bytes) -> tuple[set[int], set[int]]:
    rows, columns = set(), set[int]()
    for tag, attributes in _HIDDEN.findall(xml) if b"hidden=" in xml else ():
        numbers = {name: int(number) for name, number in _NUMBERS.findall(attributes)}
        if tag == b"row":
            rows.add(numbers.get(b"r", 0))
        else:
            columns.update(range(numbers[b"min"] - 1, min(numbers[b"max"], MAX_COLUMNS)))
    return rows, columns


def _put(rows: dict[int, Row], number: int, column: int, cell: Any) -> None:
    if number in rows and cell is not None and column < MAX_COLUMNS:
        cells = [*rows[number].cells, *[None] * (column + 1 - len(rows[number].cells))]
        cells[column] = cell
        rows[number] = replace(rows[number], cells=cells)


def _as_seen(cell: Any) -> Any:
    value = _with_format(cell)
    return Struck(cell_text(value)) if cell.has_style and cell.font.strike else value


def _with_format(cell: Any) -> Any:
    """A number with what its format adds, as in 60cm, 1:0.45 or H-001, but never rounded."""
    value = cell.value
    if type(value) not in (int, float) or cell.number_format == "General":
        return value
    found = _DIGITS_IN_WORDS.fullmatch(_DECORATION.sub("", cell.number_format.split(";")[0])[:80])
    if not found or re.match(r"[Ee][+-]| ?\?", found[3]):
        return value
    before, after = (re.sub(r'["\\]', "", words).strip() for words in (found[1], found[3]))
    places = len(found[2]) if set(found[2]) == {"0"} and value >= 0 and value % 1 == 0 else 0
    if not (before or after or places > 1):
        return value
    return before + cell_text(value * 100 if "%" in after else value).zfill(places) + after
