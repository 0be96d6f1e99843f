"""Runs a command in a process that meets one accident: python doomed_command.py FATE N COMMAND…

kill, interrupt: SIGKILL or Ctrl+C just before the Nth statement that changes a database.
interrupt-late: Ctrl+C while the commit is under way.
full, crash: no file may grow past N bytes. A write past that fails, or kills the process.
count: no accident, and the number of those statements is the last line printed.
"""

import os
import resource
import signal
import sqlite3
import sys

from ishigaki.engine.cli.main import main

fate, number, *arguments = sys.argv[1:]
statements = 0


def before(statement):
    global statements
    if statement.startswith(("INSERT", "UPDATE", "DELETE", "CREATE", "ALTER", "COMMIT")):
        statements += 1
        if statements == int(number) and fate in ("kill", "interrupt"):
            os.kill(os.getpid(), signal.SIGKILL if fate == "kill" else signal.SIGINT)


class Watched(sqlite3.Connection):
    def __init__(self, *arguments, **options):
        super().__init__(*arguments, **options)
        super().execute("PRAGMA cache_size = 1")  # As with a large castle, pages reach the file.

    def execute(self, statement, *values):
        before(statement)
        cursor = super().execute(statement, *values)
        if statement == "COMMIT" and fate == "interrupt-late":
            signal.raise_signal(signal.SIGINT)
        return cursor

    def executemany(self, statement, rows):
        before(statement)
        return super().executemany(statement, rows)


connect = sqlite3.connect
sqlite3.connect = lambda *arguments, **options: connect(*arguments, **options, factory=Watched)
signal.signal(signal.SIGINT, signal.default_int_handler)
if fate in ("full", "crash"):
    sys.dont_write_bytecode = True
    signal.signal(signal.SIGXFSZ, signal.SIG_IGN if fate == "full" else signal.SIG_DFL)
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    resource.setrlimit(resource.RLIMIT_FSIZE, (int(number), int(number)))
status = main([*arguments, "--lang", "en"])
print(statements)
sys.exit(status)
