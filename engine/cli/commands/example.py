"""`ishigaki example FILE.gpkg`"""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from ...messages import Language, Message, say
from ...progress import Progress
from ..command import Command, Outcome


def _add_arguments(parser: ArgumentParser, language: Language) -> None:
    parser.add_argument(
        "file", type=Path, metavar="FILE.gpkg", help=say("cli.example_file", language)
    )


def _run(options: Namespace, progress: Progress) -> Outcome:
    from ...example import CRS, example_changes
    from ...example.motion import write_example_motion
    from ...inventory.geopackage import create_geopackage
    from ...inventory.inventory import blank_inventory, create_inventory

    with create_geopackage(options.file) as store:
        inventory, _ = blank_inventory(store, CRS)
        changes = example_changes(inventory, options.lang)
        written = {"path": options.file, "walls": len(inventory.after(changes).walls)}
        create_inventory(store, CRS, changes)
    lines = [Message("example.written", **written), write_example_motion(options.file)]
    return Outcome(lines, written)


COMMAND = Command("example", Message("cli.example"), _add_arguments, _run)
