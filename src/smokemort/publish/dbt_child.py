"""Run `dbt build` in this process, and stop at once if the refresh that started it is gone.

dbt takes seconds to start. It parses the project and loads the seeds while the refresh reads the files, and goes on
when the refresh writes a byte to its standard input. What failed is left in `FAILURES`.
"""

import gc
import json
import os
import sys
import threading
from contextlib import suppress
from pathlib import Path

from smokemort.publish import progress
from smokemort.warehouse import worker

FAILURES = "failures.json"


def _follow_parent() -> None:
    while os.read(0, 1):
        worker.files_are_read.set()
        # Any sooner, these would only slow the reading down.
        worker.preload("statistics.pgw", "statistics.direct", "warehouse.quality")
    os._exit(1)


def main() -> None:
    # Importing dbt and the libraries of its models makes millions of objects that all stay alive.
    gc.set_threshold(200_000, 50, 100)
    worker.start()
    worker.files_are_read.clear()
    threading.Thread(target=_follow_parent, daemon=True).start()
    from dbt.cli.main import dbtRunner

    # A dbt whose insides have moved is only slower.
    with suppress(ImportError, AttributeError):
        from smokemort.publish import dbt_shortcuts

        dbt_shortcuts.take()
    outcome = dbtRunner().invoke(["parse", *sys.argv[1:]])
    # Much of the build waits for the worker, so that should not have to share a core with DuckDB's threads.
    if hasattr(os, "nice"):
        os.nice(5)
    if outcome.success:
        steps = os.environ.get(progress.VARIABLE)
        runner = dbtRunner(outcome.result, callbacks=[progress.Recorder(Path(steps), outcome.result)] if steps else [])
        # Unit tests check the project's rules, not the user's data.
        outcome = runner.invoke(["build", "--exclude-resource-type", "unit_test", *sys.argv[1:]])
    results = getattr(outcome.result, "results", [])
    failed = {each.node.name: each.message or "" for each in results if each.status in ("error", "fail")}
    Path(FAILURES).write_text(json.dumps(failed), encoding="utf-8")
    print(outcome.exception or "", flush=True)
    worker.stop()
    # Taking those objects down one by one would take another second.
    os._exit(2 if outcome.exception else int(not outcome.success))


if __name__ == "__main__":
    main()
