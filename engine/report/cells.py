"""A workbook that is written row by row, and in which a user's text is never a formula."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from ..messages import Language, Message, Words
from .packages import needed
from .wording import Text, plain_text, text_width, worded

MOST_ROWS = 1_000_000  # A little under Excel's limit. Further rows go to a further worksheet.
_ESCAPE = re.compile("_(?=x[0-9A-Fa-f]{4}_)")  # Excel reads _x0041_ as A.
_FILLS = {"heading": "DDE3EA", "title": "F0F0F0", "formula": "EAF4E6"}


class Formula(str):
    """The only kind of cell that is computed."""


class Column(NamedTuple):
    """`decimals` is `None` for text, and for numbers that are shown as they are."""

    heading: Text
    width: float = 0
    decimals: int | None = None


class Book:
    def __init__(self, language: Language) -> None:
        self.language = language
        self.workbook = needed("openpyxl").Workbook(write_only=True)

    def save(self, path: Path) -> None:
        self.workbook.save(path)

    def discard(self) -> None:
        """Remove the temporary files of a workbook that was not saved."""
        for sheet in self.workbook.worksheets:
            if not sheet.closed:
                sheet.close()
                sheet._writer.cleanup()


class Grid:
    """A worksheet with a row of headings. `row` is the number that the next row will have."""

    def __init__(
        self, book: Book, title: Text, columns: Sequence[Column], *, is_list: bool = True
    ) -> None:
        self._book, self._title, self._columns = book, worded(title, book.language), columns
        self._is_list, self._count = is_list, 0
        self._start()

    def keep_together(self, rows: int) -> None:
        if self.row + rows > MOST_ROWS:
            self._start()

    def add(self, values: Iterable[Any], look: str = "") -> None:
        """`look` is `heading`, `title`, `wrapped` or nothing."""
        self.keep_together(1)
        self._sheet.append([self._cell(column, v, look) for column, v in enumerate(values)])
        if self._is_list:
            self._sheet.auto_filter.ref = f"A1:{self._last_letter}{self.row}"
        self.row += 1

    def _start(self) -> None:
        from openpyxl.utils import get_column_letter

        self._count += 1
        title = self._title if self._count == 1 else f"{self._title} {self._count}"
        self._sheet = sheet = self._book.workbook.create_sheet(title)
        self._cells: dict[tuple[int, str, str], Any] = {}
        for number, column in enumerate(self._columns, 1):
            self._last_letter = get_column_letter(number)
            heading = text_width(worded(column.heading, self._book.language))
            width = column.width or min(max(heading * 0.6 + 5, 11), 24)
            sheet.column_dimensions[self._last_letter].width = width
        sheet.freeze_panes = "B2" if self._is_list else "A2"
        sheet.row_dimensions[1].height = 32
        sheet.print_title_rows = "1:1"
        sheet.sheet_properties.pageSetUpPr.fitToPage = True
        sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
        sheet.page_setup.paperSize = 8 if len(self._columns) > 12 else 9  # A3, A4.
        self.row = 1
        self.add([column.heading for column in self._columns], "heading")

    def _cell(self, column: int, value: Any, look: str) -> Any:
        """Each cell is written out at once, so one object per column and look serves all rows."""
        if isinstance(value, (Message, Words)):
            value = value.text(self._book.language)
        if value is None or value == "":
            return None
        kind = "n"
        if isinstance(value, Formula):
            kind = "f"
        elif isinstance(value, str):
            kind, value = "s", _ESCAPE.sub("_x005F_", plain_text(value))
        if (cell := self._cells.get((column, look, kind))) is None:
            cell = self._cells[column, look, kind] = self._styled(column, look, kind)
        cell.value = value
        if kind == "s":
            cell.data_type = "s"
        return cell

    def _styled(self, column: int, look: str, kind: str) -> Any:
        from openpyxl.cell import WriteOnlyCell
        from openpyxl.styles import Alignment, Font, PatternFill

        cell = WriteOnlyCell(self._sheet)
        decimals = self._columns[column].decimals
        if decimals is not None and kind != "s" and not look:
            cell.number_format = f"0.{'0' * decimals}".rstrip(".")
        if colour := _FILLS.get("formula" if kind == "f" else look):
            cell.fill = PatternFill("solid", fgColor=colour)
        if look in ("heading", "title"):
            cell.font = Font(name=cell.font.name, size=cell.font.size, bold=True)
        if look in ("heading", "wrapped"):
            cell.alignment = Alignment(wrap_text=True, vertical="top")
        cell.quotePrefix = kind == "s"  # It stays text even when the user edits the cell.
        return cell
