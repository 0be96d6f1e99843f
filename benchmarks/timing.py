"""What the benchmarks share: timing, the cost of a child process, and a line per target."""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

sys.path.append(str(Path(__file__).resolve().parents[1] / "tests"))  # For `support`.


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def cpu_seconds(work: Callable[[], object], repeats: int = 3) -> float:
    """The least processor time that `work` takes."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def process_cost(command: Sequence[str | Path]) -> Cost:
    """The wall-clock time and peak memory of a whole process, on Linux."""
    start = time.perf_counter()
    child = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    if os.waitstatus_to_exitcode(status):
        raise SystemExit(f"failed: {command}")
    return Cost(time.perf_counter() - start, usage.ru_maxrss / 1024)


def report(what: str, value: float, *, at_least: float = 0, at_most: float = 0) -> None:
    is_met = value >= at_least if at_least else value <= at_most
    target = f"at least {at_least:,}" if at_least else f"at most {at_most:,}"
    print(f"{what}: {value:,.2f} ({target}: {'met' if is_met else 'MISSED'})")
