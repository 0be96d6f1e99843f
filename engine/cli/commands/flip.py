"""`ishigaki flip FILE.gpkg WALL_ID…`"""

from argparse import ArgumentParser, Namespace

from ...messages import Language, Message, say
from ...progress import Progress
from ..command import Command, Outcome, add_inventory_arguments


def _add_arguments(parser: ArgumentParser, language: Language) -> None:
    add_inventory_arguments(parser, language)
    parser.add_argument("walls", nargs="+", metavar="WALL_ID", help=say("flip.walls", language))


def _run(options: Namespace, progress: Progress) -> Outcome:
    from ...inventory.geopackage import open_geopackage
    from ...inventory.inventory import Inventory
    from ...survey.flip import fids_of, flip

    with open_geopackage(options.file, write=True) as store:
        inventory = Inventory(store, options.layer)
        changes, done = flip(inventory, fids_of(inventory, options.walls))
        backup = inventory.save(changes)
    lines = [done, *([Message("file.backed_up", path=backup)] if backup else [])]
    return Outcome(lines, {"flipped": done.values["count"], "backup": backup})


COMMAND = Command("flip", Message("flip.command"), _add_arguments, _run)
