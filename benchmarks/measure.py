"""Time a command and its peak memory, with this code or an earlier commit's."""

import os
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
SHARED = Path(os.environ.get("SMOKEMORT_SHARED", ROOT.parent / "shared"))


@dataclass(order=True)
class Cost:
    seconds: float
    # Of the largest single process.
    gigabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.gigabytes:.2f} GB"


def earlier_commit() -> str:
    """The commit to measure against: the script's argument, or else the previous release."""
    return sys.argv[1] if len(sys.argv) > 1 else "3414b08"


def checkout(commit: str, folder: Path) -> Path:
    """The project as it was at a commit."""
    folder.mkdir()
    archive = subprocess.check_output(["git", "archive", commit], cwd=ROOT)
    subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
    return folder


def beside(cost: Cost, earlier: Cost, commit: str) -> str:
    return f"{cost}, against {earlier} at {commit} ({cost.seconds / earlier.seconds:.2f} of its time)"


def report_size(out: Path) -> str:
    return f"{(out / 'report.html').stat().st_size / 1e6:.1f} MB"


def python(*arguments: str | Path, cache: Path, code: Path = ROOT) -> Cost:
    """Run Python with the package of the checkout `code`."""
    started = time.perf_counter()
    environment = os.environ | {"SMOKEMORT_CACHE": str(cache), "PYTHONPATH": str(code / "src")}
    with subprocess.Popen(
        [sys.executable, *arguments], env=environment, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True
    ) as process:
        printed = process.stderr.read() if process.stderr else ""
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(printed)
    return Cost(time.perf_counter() - started, usage.ru_maxrss / 1e6)


def refresh(data: Path, out: Path, cache: Path, code: Path = ROOT) -> Cost:
    return python("-m", "smokemort", "refresh", "--data", data, "--out", out, cache=cache, code=code)
