"""Time a command and its peak memory."""

import os
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

SHARED = Path(os.environ.get("SMOKEMORT_SHARED", Path(__file__).resolve().parents[2] / "shared"))


@dataclass
class Cost:
    seconds: float
    # Of the largest single process.
    gigabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.gigabytes:.2f} GB"


def python(*arguments: str | Path, cache: Path) -> Cost:
    started = time.perf_counter()
    environment = os.environ | {"SMOKEMORT_CACHE": str(cache)}
    with subprocess.Popen(
        [sys.executable, *arguments], env=environment, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True
    ) as process:
        printed = process.stderr.read() if process.stderr else ""
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(printed)
    return Cost(time.perf_counter() - started, usage.ru_maxrss / 1e6)


def refresh(data: Path, out: Path, cache: Path) -> Cost:
    return python("-m", "smokemort", "refresh", "--data", data, "--out", out, cache=cache)
