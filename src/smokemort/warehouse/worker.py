"""Run the steps of the dbt Python models, in a second process if a refresh has started one.

statsmodels and Great Expectations take seconds to import, and dbt keeps its own process busy. The worker imports
them while dbt starts, and then computes while dbt goes on with other models.
"""

import gc
import importlib
import multiprocessing
import os
import threading
from collections.abc import Iterable
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import suppress
from typing import Any

KILLED = "the second process of the build was killed"
_pools: list[ProcessPoolExecutor] = []
# Cleared while a refresh is still reading the files for a build that has started.
files_are_read = threading.Event()
files_are_read.set()


def call(function: str, *arguments: Any) -> Any:
    """The result of a function of this package, named like `statistics.pgw.fit_all`."""
    return call_each(function, [arguments])[0]


def call_each(function: str, batches: Iterable[tuple[Any, ...]]) -> list[Any]:
    """The results for several tuples of arguments. The worker computes one while the next is being fetched."""
    if not _pools:
        return [_call(function, *arguments) for arguments in batches]
    try:
        started = [_pools[0].submit(_call, function, *arguments) for arguments in batches]
        return [each.result() for each in started]
    except BrokenProcessPool:
        raise MemoryError(KILLED) from None


def batch_size() -> int:
    """How many places, periods and sexes have their variances computed at once. Fewer need less memory."""
    return int(os.environ.get("SMOKEMORT_BATCH") or 40_000)


def start() -> None:
    _pools.append(ProcessPoolExecutor(1, multiprocessing.get_context("spawn")))
    _pools[0].submit(_get_ready)


def preload(*modules: str) -> None:
    """Have the worker import modules of this package before they are called."""
    # A worker that has died is reported by the first call that needs it.
    with suppress(BrokenProcessPool):
        for module in modules:
            _pools[0].submit(_import, module)


def stop() -> None:
    for process in multiprocessing.active_children():
        process.kill()


def _call(function: str, *arguments: Any) -> Any:
    module, name = f"smokemort.{function}".rsplit(".", 1)
    return getattr(importlib.import_module(module), name)(*arguments)


def _import(module: str) -> None:
    importlib.import_module(f"smokemort.{module}")


def _get_ready() -> None:
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    gc.set_threshold(200_000, 50, 100)


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
