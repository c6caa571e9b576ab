"""Show how far a build has come, in one line that is written over and then cleared."""

import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress


@contextmanager
def line() -> Iterator[Callable[[str], None]]:
    """A function that shows a state on a terminal or in a notebook. A log or a pipe gets nothing."""
    started, shown = time.monotonic(), ""
    is_watched = sys.stderr.isatty() or "ipykernel" in sys.modules

    def show(state: str) -> None:
        nonlocal shown
        # A line that wrapped could not be written over.
        text = f"[{time.monotonic() - started:.0f} s] {state}"[: _columns() - 1] if state else ""
        if is_watched:
            # A terminal that has gone must not stop the build.
            with suppress(OSError):
                print(f"\r{text.ljust(len(shown))}", end="" if text else "\r", file=sys.stderr, flush=True)
        shown = text

    try:
        yield show
    finally:
        show("")


def _columns() -> int:
    try:
        return os.get_terminal_size(sys.stderr.fileno()).columns or 80
    except OSError:
        return 80
