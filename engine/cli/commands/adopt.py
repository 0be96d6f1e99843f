"""`ishigaki adopt LINES --output FILE.gpkg`"""

from argparse import ArgumentParser, Namespace
from contextlib import nullcontext
from pathlib import Path

from ...messages import Language, Message, say
from ...progress import Progress
from ..column_options import add_column_arguments
from ..command import Command, Outcome


def _add_arguments(parser: ArgumentParser, language: Language) -> None:
    add = parser.add_argument
    add("lines", type=Path, metavar="LINES", help=say("adopt.lines", language))
    add(
        "--output",
        type=Path,
        required=True,
        metavar="FILE.gpkg",
        help=say("adopt.output", language),
    )
    add("--layer", metavar="NAME", help=say("cli.layer", language))
    add("--dry-run", action="store_true", help=say("import.dry_run_option", language))
    add_column_arguments(parser, language)
    add("--skip-unreadable", action="store_true", help=say("adopt.skip_unreadable", language))
    add("--crs", help=say("adopt.crs", language))
    units = ("m", "cm", "mm")
    add("--drawing-unit", choices=units, default="m", help=say("adopt.drawing_unit", language))
    add("--split", action="store_true", help=say("adopt.split", language))
    add("--corner-angle", type=float, metavar="DEG", help=say("adopt.corner_angle", language))
    add("--shortest-face", type=float, metavar="M", help=say("adopt.shortest_face", language))


def _run(options: Namespace, progress: Progress) -> Outcome:
    from ...inventory.geopackage import create_geopackage
    from ...inventory.inventory import blank_inventory, create_inventory
    from ...inventory.projection import reproject
    from ...inventory.store import MemoryStore
    from ...survey.adoption.faces import Corners
    from ...survey.adoption.job import AdoptOptions, adopt
    from ...survey.matching import read_pairs
    from ..line_layer import read_line_layer

    limits = {"angle_deg": options.corner_angle, "shortest_m": options.shortest_face}
    limits = {name: value for name, value in limits.items() if value is not None}
    stated = AdoptOptions(
        read_pairs(options.column),
        read_pairs(options.unit),
        Corners(**limits) if options.split or limits else None,
        options.skip_unreadable,
        options.drawing_unit,
    )
    source, schema = read_line_layer(options.lines, options.layer)
    crs = options.crs or schema.crs
    in_memory = nullcontext(MemoryStore(reproject=reproject))
    with in_memory if options.dry_run else create_geopackage(options.output) as store:
        inventory, _ = blank_inventory(store, crs)
        adopted = adopt(inventory, source, schema, stated, options.lang, progress)
        create_inventory(store, crs, adopted.changes)
    written = Message("adopt.written", path=options.output)
    lines = [*adopted.lines, Message("import.dry_run") if options.dry_run else written]
    data = {**adopted.data, "written": not options.dry_run}
    return Outcome([*lines, *adopted.warnings], data, bool(adopted.warnings))


COMMAND = Command("adopt", Message("adopt.command"), _add_arguments, _run)
