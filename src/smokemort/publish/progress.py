"""How far a build has come. dbt's process writes it to a file, and the refresh shows it on a terminal."""

import os
import subprocess
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path
from typing import Any

# Names the file. It is set only when there is a terminal, so that other builds do no work for it.
VARIABLE = "SMOKEMORT_PROGRESS_FILE"
_STAGES = {
    "input": "loading the tables",
    "harmonized": "harmonizing places, ages and causes",
    "rates": "computing death rates",
    "attribution": "attributing deaths",
    "measures": "computing totals and intervals",
    "forecasts": "forecasting",
    "messages": "writing notes",
    "marts": "writing the marts",
    "validation": "checking the results",
}
_SECONDS_BETWEEN_LOOKS = 0.25


class Recorder:
    """A dbt callback that keeps one line in a file: the steps done of all, and the stage."""

    def __init__(self, path: Path, manifest: Any) -> None:
        self._path, self._lock = path, threading.Lock()
        self._done = self._total = 0
        models = {name: node for name, node in manifest.nodes.items() if node.resource_type == "model"}
        self._waiting = {name: Path(node.path).parts[0] for name, node in models.items()}

    def __call__(self, event: Any) -> None:
        if event.info.name not in ("LogStartLine", "NodeFinished"):
            return
        # dbt calls from each of its threads. A full disk is for the build itself to report.
        with self._lock, suppress(OSError):
            if event.info.name == "NodeFinished":
                self._done += 1
                self._waiting.pop(event.data.node_info.unique_id, None)
            else:
                self._total = event.data.total
            # dbt runs models of several stages at once, so the stage is the first that is not finished.
            folder = next((folder for folder in _STAGES if folder in self._waiting.values()), "validation")
            self._path.write_text(f"{self._done} of {self._total} steps: {_STAGES[folder]}\n")


def wait(process: subprocess.Popen[bytes], path: Path) -> int:
    """Wait for the build and return its exit code, keeping one line of the terminal up to date and then clearing it."""
    started, state, shown = time.monotonic(), "starting dbt", ""
    try:
        while True:
            with suppress(OSError):
                # Without its newline, the line is still being written.
                if (text := path.read_text()).endswith("\n"):
                    state = text.strip()
            shown = _show(f"[{time.monotonic() - started:.0f} s] {state}", shown)
            with suppress(subprocess.TimeoutExpired):
                return process.wait(_SECONDS_BETWEEN_LOOKS)
    finally:
        _show("", shown)


def _show(line: str, shown: str) -> str:
    # A terminal that has gone must not stop the build.
    with suppress(OSError):
        # A line that wrapped could not be written over.
        line = line[: (os.get_terminal_size(sys.stderr.fileno()).columns or 80) - 1]
        if line != shown:
            print(f"\r{line:{len(shown)}}", end="" if line else "\r", file=sys.stderr, flush=True)
    return line
