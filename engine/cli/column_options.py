"""The options by which a user says what the columns of a table are."""

from argparse import ArgumentParser

from ..messages import Language, say


def add_column_arguments(parser: ArgumentParser, language: Language) -> None:
    for name, shape in (("column", "HEADER=FIELD"), ("unit", "HEADER=UNIT")):
        text = say(f"import.{name}", language)
        parser.add_argument(f"--{name}", action="append", default=[], metavar=shape, help=text)
