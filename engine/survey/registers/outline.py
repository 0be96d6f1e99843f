"""The columns of a register, even of one that cannot be imported as it stands."""

from collections.abc import Sequence
from contextlib import suppress
from functools import partial

from ...messages import IshigakiError
from ..columns import Column, columns_of
from ..importer import ImportOptions
from ..matching import match_columns
from .body import is_ditto
from .header import Header, find_header, first_row_header
from .job import chosen_sheets
from .layout import likeliest_target, stated_target
from .sheet import Sheet


def outline(sheets: Sequence[Sheet], options: ImportOptions) -> list[Column]:
    """Each header once, with the columns of the first sheet that has it."""
    chosen = [sheet for sheet in chosen_sheets(sheets, options) if sheet.rows]
    headers = [(s, header) for s in chosen if (header := find_header(s, options.columns))]
    columns: dict[str, Column] = {}
    for sheet, header in headers or [(sheet, first_row_header(sheet)) for sheet in chosen]:
        target = stated_target(options.table or "walls")
        with suppress(IshigakiError):  # The dry run says so.
            target = likeliest_target(sheet, header, options) or target
        matching = match_columns(header.headings, target.fields, options.columns)
        cells_of = partial(_cells, sheet, header)
        units = header.units_with(options.units)
        for column in columns_of(header.headings, matching, target.fields, units, cells_of):
            if column.samples:
                columns.setdefault(column.name, column)
    return list(columns.values())


def _cells(sheet: Sheet, header: Header, column: int) -> list:
    cells = (row.cell(column) for row in sheet.rows if row.number > header.rows[-1].number)
    return [cell for cell in cells if cell not in (None, "") and not is_ditto(cell)]
