"""What a command is, and what it hands back."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..messages import Language, Message, say
from ..progress import Progress


@dataclass(frozen=True)
class Outcome:
    """What a command did: `lines` for people, `data` for `--json`."""

    lines: Sequence[Message]
    data: Mapping[str, Any]
    has_row_errors: bool = False


@dataclass(frozen=True)
class Command:
    """One subcommand. `--lang` and `--json` are added for it, and `options.lang` is always set.

    Its module imports the engine inside `run`, so that no command pays for another's imports.
    """

    name: str
    help: Message
    add_arguments: Callable[[ArgumentParser, Language], None]
    run: Callable[[Namespace, Progress], Outcome]


def add_inventory_arguments(parser: ArgumentParser, language: Language) -> None:
    """The `FILE.gpkg [--layer NAME]` that most commands take."""
    parser.add_argument("file", type=Path, metavar="FILE.gpkg", help=say("cli.file", language))
    parser.add_argument("--layer", metavar="NAME", help=say("cli.layer", language))
