"""Compare every mart with what an earlier commit makes of the same data, and time the two side by side.

python benchmarks/compare.py COMMIT [DATA ...]    (by default that commit's examples and the real datasets)

The earlier commit runs on this environment's libraries. The exit code is 1 if any released value moved.
"""

import argparse
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import duckdb
import measure

from smokemort.publish import database
from smokemort.warehouse.sql import Connection, literal

_TOLERANCE = 1e-9
# These tell of the run, not of the data.
_NOT_COMPARED = {"refreshed_at", "fingerprint", "smokemort_version"}


def differences(earlier: Path, later: Path, *, complete_only: bool = False) -> Iterator[str]:
    """A line for each mart and column of the earlier release in which the later one differs."""
    with database.connect(earlier) as connection:
        marts = database.marts(connection)
    with duckdb.connect() as connection:
        for name, path in (("earlier", earlier), ("later", later)):
            connection.execute(f"attach {literal(str(path))} as {name} (read_only)")
        for mart in marts:
            has_flag = any(column.name == "is_complete" for column in mart.columns)
            yield from _in_mart(connection, mart, "old.is_complete" if complete_only and has_flag else "true")


def _in_mart(connection: Connection, mart: database.Mart, compared: str) -> Iterator[str]:
    changes = {"rows lost": "new.row_key is null", "rows added": "old.row_key is null"} | {
        column.name: f"old.row_key = new.row_key and {_moved(column)}"
        for column in mart.columns
        if column.name not in (*_NOT_COMPARED, *mart.key)
    }
    labelled = f"select *, concat_ws(', ', {', '.join(mart.key)}) as row_key"
    counts = [f"count(*) filter ({test}), min(row_key) filter ({test})" for test in changes.values()]
    (found,) = connection.execute(
        f"""
        select {", ".join(counts)}
        from ({labelled} from earlier.{mart.name}) as old
        full join ({labelled} from later.{mart.name}) as new using (row_key)
        where {compared}
        """
    ).fetchall()
    for change, count, example in zip(changes, found[::2], found[1::2], strict=True):
        if count:
            yield f"{mart.name}: {change}: {count:,} rows, such as {example}"


def _moved(column: database.Column) -> str:
    old, new = f'old."{column.name}"', f'new."{column.name}"'
    if column.type != "DOUBLE":
        return f"{old} is distinct from {new}"
    return f"coalesce(abs({old} - {new}) > {_TOLERANCE} * greatest(abs({old}), 1), {old} is distinct from {new})"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("commit")
    parser.add_argument("data", nargs="*", type=Path)
    parser.add_argument("--complete-only", action="store_true", help="compare only rows that were marked complete")
    options = parser.parse_args()
    has_moved = False
    with tempfile.TemporaryDirectory() as name:
        code = measure.checkout(options.commit, Path(name, "code"))
        defaults = filter(Path.is_dir, [code / "examples", measure.SHARED / "data"])
        for number, data in enumerate(options.data or defaults):
            old, new = Path(name, f"old{number}"), Path(name, f"new{number}")
            before = measure.refresh(data, old, old.with_suffix(".cache"), code)
            after = measure.refresh(data, new, new.with_suffix(".cache"))
            print(f"{data.name}: {measure.beside(after, before, options.commit)}")
            databases = old / "smokemort.duckdb", new / "smokemort.duckdb"
            lines = list(differences(*databases, complete_only=options.complete_only))
            print(*(f"  {line}" for line in lines or ["every mart is the same"]), sep="\n")
            has_moved |= bool(lines)
    return int(has_moved)


if __name__ == "__main__":
    sys.exit(main())
