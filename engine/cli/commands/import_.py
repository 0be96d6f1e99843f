"""`ishigaki import TABLE --into FILE.gpkg`"""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from ...messages import Language, Message, say
from ...progress import Progress
from ..column_options import add_column_arguments
from ..command import Command, Outcome

_STATED = {
    "table": "NAME",
    "sheet": "NAME",
    "wall": "ID",
    "section": "ID",
    "date": "DATE",
    "crs": "CRS",
}


def _add_arguments(parser: ArgumentParser, language: Language) -> None:
    add = parser.add_argument
    add("files", type=Path, nargs="+", metavar="TABLE", help=say("import.files", language))
    into = say("cli.file", language)
    add("--into", dest="file", type=Path, required=True, metavar="FILE.gpkg", help=into)
    add("--layer", metavar="NAME", help=say("cli.layer", language))
    add("--dry-run", action="store_true", help=say("import.dry_run_option", language))
    add_column_arguments(parser, language)
    for name, shape in _STATED.items():
        add(f"--{name}", metavar=shape, help=say(f"import.{name}", language))
    add("--swap-xy", action="store_true", help=say("import.swap_xy", language))


def _run(options: Namespace, progress: Progress) -> Outcome:
    from ...survey.importer import ImportOptions
    from ...survey.importing import import_files, unmatched_lines
    from ...survey.matching import read_pairs
    from ..drawings import read_drawing
    from ..inventory_file import opened, save

    stated = ImportOptions(
        table=options.table,
        sheet=options.sheet,
        columns=read_pairs(options.column),
        units=read_pairs(options.unit),
        wall_id=options.wall,
        section_id=options.section,
        crs=options.crs,
        swap_xy=options.swap_xy,
        surveyed_on=options.date,
        read_drawing=read_drawing,
    )
    with opened(options, write=not options.dry_run) as inventory:
        imported = import_files(
            inventory,
            options.files,
            stated,
            options.lang,
            is_dry_run=options.dry_run,
            progress=progress,
        )
        saved = save(inventory, imported.changes, back_up=True)
    lines = [*imported.lines, *saved.lines, *unmatched_lines(imported)]
    return Outcome(lines, {**imported.data, "backup": saved.backup}, bool(imported.unmatched))


COMMAND = Command("import", Message("import.command"), _add_arguments, _run)
