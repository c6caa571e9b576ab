"""Show how far a build has come, on a terminal or in a notebook. A log or a pipe gets nothing."""

import os
import sys
import threading
import time
from contextlib import suppress
from typing import Self


class Line:
    """The seconds gone and a state, in one line that is written over and at last cleared."""

    def __init__(self) -> None:
        self._is_watched = sys.stderr.isatty() or "ipykernel" in sys.modules
        self._started, self._state, self._shown = time.monotonic(), "", ""
        self._lock, self._is_over = threading.RLock(), threading.Event()

    def __enter__(self) -> Self:
        threading.Thread(target=self._count_seconds, daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        self._is_over.set()
        self.show("")

    def show(self, state: str) -> None:
        # A terminal that has gone must not stop the build.
        with self._lock, suppress(OSError):
            self._state = state
            # A line that wrapped could not be written over.
            text = f"[{time.monotonic() - self._started:.0f} s] {state}"[: _columns() - 1] if state else ""
            if self._is_watched and text != self._shown:
                print(f"\r{text.ljust(len(self._shown))}", end="" if text else "\r", file=sys.stderr, flush=True)
                self._shown = text

    def _count_seconds(self) -> None:
        """A regression can take minutes, and the line must not look dead meanwhile."""
        while not self._is_over.wait(1):
            with self._lock:
                self.show(self._state)


def _columns() -> int:
    try:
        return os.get_terminal_size(sys.stderr.fileno()).columns or 80
    except OSError:
        return 80
