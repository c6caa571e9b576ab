"""`smokemort export`: marts as one workbook, or as a folder of CSV files."""

import sys
from pathlib import Path

from smokemort.errors import InputError
from smokemort.export import csv_folder, tables, workbook
from smokemort.export.files import replacing
from smokemort.publish import database, release

_OTHER_FORMATS = (".csv", ".xls", ".xlsm", ".xlsb", ".ods", ".zip")
_TOO_LONG = "{0.name} has {0.length:,} rows, and a sheet holds {1:,} under its header."
_ADVICE = "Narrow it with --dataset, or read its Parquet file with Power Query."


def export(out: Path, to: Path, marts: list[str], datasets: list[str]) -> list[Path]:
    """Write the marts of the release under `out`, and return the files."""
    is_workbook = to.suffix.lower() == ".xlsx"
    if to.resolve().is_relative_to((out / release.PARQUET).resolve()):
        raise InputError(f"{to} is within the Parquet folder, which a refresh replaces. Choose another --to.")
    if to.is_dir() if is_workbook else to.is_file() or to.suffix.lower() in _OTHER_FORMATS:
        raise InputError(f"{to}: --to takes a file that ends in .xlsx, or a folder for CSV files.")
    with tables.opened(out) as connection:
        chosen = tables.chosen(connection, marts, datasets)
        too_long = {each.name: _TOO_LONG.format(each, workbook.ROWS) for each in chosen if each.length > workbook.ROWS}
        if is_workbook and marts and too_long:
            raise InputError(f"{' '.join(too_long.values())} {_ADVICE} Nothing was written.")
        for problem in too_long.values():
            outcome = "It is left out." if is_workbook else "Excel will not show all of its file."
            print(f"{problem} {outcome} {_ADVICE}", file=sys.stderr)
        if is_workbook:
            with replacing(to) as draft:
                fitting = [each for each in chosen if each.name not in too_long]
                source, said = workbook.origin(connection, datasets), workbook.in_words(connection, fitting, datasets)
                workbook.write(draft, fitting, source, said, list(too_long.values()))
            return [to]
        every_table = tables.chosen(connection, [mart.name for mart in database.marts(connection)], [])
        return csv_folder.write(to, chosen, every_table)
