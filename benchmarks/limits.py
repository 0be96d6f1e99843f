"""How long a command takes to refuse input that is past a limit, with its memory capped.

Run: python3 dev.py run python benchmarks/limits.py
"""

import tempfile
import time
from pathlib import Path

from timing import report

from support.oversized import CASES, refusal


def main() -> None:
    for case, (write, _, code) in CASES.items():
        with tempfile.TemporaryDirectory() as folder:
            arguments, start = write(Path(folder)), time.perf_counter()
            if code not in refusal(arguments)[1]:
                raise SystemExit(f"{case} was not refused")
            report(f"s to refuse {case}", time.perf_counter() - start, at_most=5)


if __name__ == "__main__":
    main()
