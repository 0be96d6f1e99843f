"""`ishigaki flip FILE.gpkg WALL_ID…`"""

from argparse import ArgumentParser, Namespace

from ...messages import Language, Message, say
from ...progress import Progress
from ..command import Command, Outcome, add_inventory_arguments


def _add_arguments(parser: ArgumentParser, language: Language) -> None:
    add_inventory_arguments(parser, language)
    parser.add_argument("walls", nargs="+", metavar="WALL_ID", help=say("flip.walls", language))


def _run(options: Namespace, progress: Progress) -> Outcome:
    from ...survey.flip import fids_of, flip
    from ..inventory_file import opened, save

    with opened(options) as inventory:
        changes, done = flip(inventory, fids_of(inventory, options.walls))
        saved = save(inventory, changes)
    return Outcome([done, *saved.lines], {"flipped": done.values["count"], "backup": saved.backup})


COMMAND = Command("flip", Message("flip.command"), _add_arguments, _run)
