"""A register, as CSV or as a workbook."""

from pathlib import Path

from ...inventory.inventory import Inventory
from ...messages import IshigakiError, Words
from ...progress import Progress
from ..importer import Imported, Importer, ImportOptions, check_size
from ..registers import delimited, workbook
from ..registers.job import import_sheets

_ZIP, _OLD_OR_LOCKED_WORKBOOK = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def _read(inventory: Inventory, path: Path, options: ImportOptions, progress: Progress) -> Imported:
    with path.open("rb") as file:
        start = file.read(4)
    if start == _OLD_OR_LOCKED_WORKBOOK:
        raise IshigakiError("register.not_a_workbook", file=path.name)
    if start == _ZIP:  # Told by content, since files get renamed.
        sheets = workbook.read_workbook(path, progress.part(0, 0.4))
    else:
        check_size(path, delimited.MAX_BYTES)
        sheets = [delimited.read_delimited(path)]
    return import_sheets(inventory, sheets, options, progress.part(0.4, 1))


IMPORTER = Importer(
    Words("台帳（Excel、CSV）", "Register (Excel, CSV)"),
    (".xlsx", ".xlsm", ".csv", ".tsv", ".txt"),
    workbook.MAX_BYTES,
    _read,
)
