"""Run `dbt build` in this process, through dbt's programmatic interface. `build.py` starts it and reads its output.

Each finished step is printed, after `STEP`. What failed is left in the file `FAILURES`.
"""

import gc
import json
import os
import sys
import threading
from itertools import takewhile
from pathlib import Path
from typing import Any

STEP, FAILURES = "[step] ", "failures.json"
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


class _Steps:
    """A dbt callback that prints the steps done of all, and the stage."""

    def __init__(self, manifest: Any) -> None:
        self._lock = threading.Lock()
        self._done = self._total = 0
        models = {name: node for name, node in manifest.nodes.items() if node.resource_type == "model"}
        self._waiting = {name: Path(node.path).parts[0] for name, node in models.items()}

    def __call__(self, event: Any) -> None:
        if event.info.name == "LogStartLine":
            self._total = event.data.total
        elif event.info.name == "NodeFinished":
            # dbt calls from each of its threads.
            with self._lock:
                self._done += 1
                self._waiting.pop(event.data.node_info.unique_id, None)
                self._print()

    def _print(self) -> None:
        # dbt runs models of several stages at once, so the stage is the first that is not finished.
        folder = next((folder for folder in _STAGES if folder in self._waiting.values()), "validation")
        try:
            print(f"{STEP}{self._done} of {self._total} steps: {_STAGES[folder]}", flush=True)
        except OSError:
            # The refresh was killed, so nobody will publish this build.
            os._exit(1)


def main(arguments: list[str]) -> int:
    """`arguments` are those of `dbt build`, with any `--select` last."""
    # dbt and the libraries of its models make millions of objects that all stay alive, so look for garbage less often.
    gc.set_threshold(200_000, 50, 100)
    # Two of dbt's threads that imported statsmodels or SciPy at once could each see half of it.
    import statsmodels.genmod.generalized_linear_model  # noqa: F401
    from dbt.cli.main import dbtRunner

    outcome = dbtRunner().invoke(["parse", *takewhile(lambda argument: argument != "--select", arguments)])
    if outcome.success:
        # These test the project's rules and keys, and not the user's data.
        own_tests = ["test_type:unit"] + ([] if os.environ.get("SMOKEMORT_TEST_KEYS") else ["test_name:unique_key"])
        runner = dbtRunner(outcome.result, callbacks=[_Steps(outcome.result)])
        outcome = runner.invoke(["build", "--exclude", *own_tests, *arguments])
    results = getattr(outcome.result, "results", [])
    failed = {each.node.name: each.message or "" for each in results if each.status in ("error", "fail", "warn")}
    Path(FAILURES).write_text(json.dumps(failed), encoding="utf-8")
    print(outcome.exception or "", flush=True)
    return 2 if outcome.exception else int(bool(failed) or not outcome.success)


if __name__ == "__main__":
    exit_code = main(sys.argv[1:])
    # Spares a last search for garbage among those objects.
    gc.freeze()
    sys.exit(exit_code)
