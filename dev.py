"""Set up QGIS in the checkout, then show, test or package Ishigaki. Needs only Python 3.11."""

import argparse
import sys
from pathlib import Path

from tools.environment import HOME, Environment

NEWEST_QGIS, OLDEST_QGIS = "3.44", "3.40"


def lint(qgis: Environment) -> int:
    """Run every static check, and return how many failed."""
    linked = HOME / "link"
    settings = linked / "ishigaki" / "pyproject.toml"
    python = (qgis.python, "-m")
    lint_imports = "from importlinter.cli import lint_imports_command as run; run()"
    statuses = [
        qgis.run(*python, "ruff", "check", "."),
        qgis.run(*python, "ruff", "format", "--check", "."),
        qgis.run(*python, "mypy", "--config-file", settings, "-p", "ishigaki", cwd=linked),
        qgis.run(*python, "mypy", "--config-file", settings, "ishigaki/dev.py", cwd=linked),
        qgis.run(qgis.python, "-c", lint_imports, "--no-cache"),
        qgis.run(*python, "flake8", "--select=QGS1,QGS4", "__init__.py", "plugin"),
    ]
    return sum(status != 0 for status in statuses)


def test(qgis: Environment, arguments: list[str]) -> int:
    """Run pytest with the given arguments or, with none, every check on both QGIS versions."""
    if arguments:
        return qgis.run(qgis.python, "-m", "pytest", *arguments)
    failures = lint(qgis)
    if qgis.version != OLDEST_QGIS:
        oldest = Environment(OLDEST_QGIS)
        oldest.install()
        failures += test(oldest, ["tests/plugin"]) != 0
    failures += test(qgis, ["tests"]) != 0
    return 1 if failures else 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--qgis", default=NEWEST_QGIS, help="QGIS version (default: %(default)s)")
    parser.add_argument("task", choices=["demo", "test", "lint", "package", "screenshots", "run"])
    parser.add_argument("arguments", nargs=argparse.REMAINDER, help="passed on to the task")
    options = parser.parse_args()
    qgis = Environment(options.qgis)
    qgis.install()
    if options.task == "test":
        return test(qgis, options.arguments)
    if options.task == "lint":
        return lint(qgis)
    if options.task == "run":
        return qgis.run(*options.arguments, cwd=Path.cwd())
    return qgis.run(qgis.python, "-m", f"tools.{options.task}", *options.arguments)


if __name__ == "__main__":
    sys.exit(main())
