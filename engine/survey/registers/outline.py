"""The columns of a register, even of one that cannot be imported as it stands."""

from collections.abc import Sequence
from contextlib import suppress
from functools import partial

from ...messages import IshigakiError
from ..columns import Column, columns_of
from ..importer import ImportOptions
from .header import find_header, guessed_header
from .job import chosen_sheets
from .layout import likeliest_target, matching_of, stated_target
from .sheet import Sheet
from .spread import gathered
from .wide import by_date


def outline(sheets: Sequence[Sheet], options: ImportOptions) -> list[Column]:
    """Each header once, with the columns of the first sheet that has it."""
    chosen = [sheet for sheet in chosen_sheets(sheets, options) if sheet.rows]
    headers = [(s, header) for s in chosen if (header := find_header(s, options.columns))]
    columns: dict[str, Column] = {}
    for sheet, header in headers or [(sheet, guessed_header(sheet)) for sheet in chosen]:
        with suppress(IshigakiError):  # The dry run says what is wrong.
            sheet, header = by_date(sheet, header, options)
            sheet = gathered(sheet, header, options.columns)
        target = stated_target(options.table or "walls")
        with suppress(IshigakiError):
            target = likeliest_target(sheet, header, options) or target
        matching = matching_of(sheet, header, target, options)
        cells_of = partial(header.cells, sheet)
        for column in columns_of(header.headings, matching, target.fields, options.units, cells_of):
            if column.samples:
                columns.setdefault(column.name, column)
    return list(columns.values())
