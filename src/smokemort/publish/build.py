"""`dbt build` in a subprocess: in this process it would keep its lock on the database."""

import json
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from smokemort import project
from smokemort.errors import InputError, PublishError, QualityError, SmokemortError
from smokemort.loading import cache
from smokemort.publish import dbt_child, history, progress

# How the `stop_on` macro marks a message for the user.
_MESSAGE = re.compile(r"\[(input|quality)\] (.*) \[end\]", re.DOTALL)
_NO_SPACE = re.compile("No space left|Disk quota exceeded|File too large")
_MODEST_MEMORY, _MOST_MEMORY = "1300MB", "70%"
_SIGKILL = 9
_PARSED_PROJECT = "partial_parse.msgpack"


class _OutOfMemoryError(SmokemortError):
    pass


def build(data: Path, work: Path, select: Sequence[str] = ()) -> Path:
    """Build and test under `work` everything, or what the dbt selectors name. Returns the working database."""
    if chosen := os.environ.get("SMOKEMORT_MEMORY"):
        return _build(data, work, chosen, select)
    try:
        return _build(data, work, _MODEST_MEMORY, select)
    except _OutOfMemoryError:
        # DuckDB spills most steps to disk, but not every one.
        print("This dataset needs more memory; building again with it...", file=sys.stderr)
        return _build(data, work, _MOST_MEMORY, select)


def _build(data: Path, work: Path, memory: str, select: Sequence[str]) -> Path:
    target = work / "target"
    shutil.rmtree(target, ignore_errors=True)
    target.mkdir()
    parsed = cache.folder("dbt") / cache.digest(project.ROOT, project.code_digest())
    with suppress(FileNotFoundError):
        shutil.copyfile(parsed, target / _PARSED_PROJECT)
    command = [
        *(sys.executable, "-m", "smokemort.publish.dbt_child"),
        *("--project-dir", str(project.ROOT), "--profiles-dir", str(project.ROOT)),
        *("--target-path", str(target), "--log-path", str(work), "--log-level-file", "none"),
        *("--quiet", "--no-use-colors", "--no-send-anonymous-usage-stats", "--no-write-json"),
        *(("--select", *select) if select else ()),
    ]
    exit_code, printed = _run(command, work, _environment(data, work, memory))
    with suppress(OSError):
        if exit_code in (0, 1):
            (target / _PARSED_PROJECT).replace(parsed)
    if exit_code:
        raise _failure(work / dbt_child.FAILURES, printed, exit_code)
    return work / "warehouse.duckdb"


def _run(command: list[str], work: Path, environment: dict[str, str]) -> tuple[int, str]:
    """The exit code of dbt's process, and what it printed apart from its steps."""
    printed = []
    process = subprocess.Popen(
        command,
        cwd=work,
        env=environment,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
    )
    with process, progress.Line() as progress_line:
        try:
            progress_line.show("starting dbt")
            for line in process.stdout or ():
                if line.startswith(dbt_child.STEP):
                    progress_line.show(line.removeprefix(dbt_child.STEP).strip())
                else:
                    printed.append(line)
            return process.wait(), "".join(printed)
        finally:
            # A notebook's stop button may interrupt this process alone.
            process.kill()


def _environment(data: Path, work: Path, memory: str) -> dict[str, str]:
    # Settings meant for the user's other dbt projects, and database passwords, stay out.
    kept = {name: value for name, value in os.environ.items() if not name.startswith(("DBT_", "PG"))}
    return kept | {
        "SMOKEMORT_DATA": str(data.resolve()),
        "SMOKEMORT_CACHE": str(cache.root()),
        "SMOKEMORT_WAREHOUSE": "warehouse.duckdb",
        "SMOKEMORT_MEMORY": memory,
        history.FOLDER_VARIABLE: str(work),
        "PYTHONDONTWRITEBYTECODE": "1",
        "PYTHONUTF8": "1",
        # Models run side by side, and the last digits of a fit must not depend on what else is running.
        "OPENBLAS_NUM_THREADS": "1",
    }


def _failure(failures: Path, printed: str, exit_code: int) -> SmokemortError:
    try:
        failed = json.loads(failures.read_text(encoding="utf-8"))
    except (OSError, ValueError):
        failed = {}
    found = [match for _, text in sorted(failed.items()) if (match := _MESSAGE.search(text))]
    if found:
        # dbt indents every line of an error.
        message = "\n".join(line.strip() for match in found for line in match[2].split("\n"))
        return InputError(message) if any(match[1] == "input" for match in found) else QualityError(message)
    if _NO_SPACE.search(printed):
        return PublishError(f"the disk of the cache folder {cache.root()} is full. Free space, or set SMOKEMORT_CACHE.")
    if "Out of Memory Error" in printed:
        return _OutOfMemoryError(
            "the build ran out of memory. Raise SMOKEMORT_MEMORY, or refresh fewer years at a time."
        )
    if exit_code == -_SIGKILL:
        return SmokemortError(
            "the build was killed, as happens when the machine runs out of memory. Free some memory, "
            "lower SMOKEMORT_MEMORY to leave the regressions more, or refresh fewer years at a time."
        )
    causes = [f"{name}: {_cause(text)}" for name, text in failed.items()]
    return SmokemortError(f"the build failed. {'; '.join(causes) or _cause(printed) or f'dbt ended with {exit_code}'}")


def _cause(text: str) -> str:
    """The line of an error report that says what went wrong."""
    lines = [line.strip() for line in text.split("\n") if line.strip()]
    named = [line for line in lines if re.search(r"(Error|Exception):", line)]
    return (named or lines or [""])[-1]
