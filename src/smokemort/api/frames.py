"""Write DataFrames and settings as the files of a dataset, so that the readers of files serve them too."""

import csv
import re
from collections.abc import Mapping
from datetime import datetime, time
from decimal import Decimal
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import yaml

from smokemort.errors import InputError


def write_dataset(parent: Path, name: str, tables: Mapping[str, object], settings: Mapping[str, Any] | None) -> Path:
    """Make the folder of the dataset `name`, with a CSV file for each table that is not None."""
    files = {table: f"{_checked(table)}.csv" for table, frame in tables.items() if frame is not None}
    if not files:
        raise InputError("there is no table to read. Give deaths and population, as DataFrames.")
    (folder := parent / _checked(name)).mkdir()
    for table, file in files.items():
        _write_csv(folder / file, _as_frame(table, tables[table]))
    if settings is not None:
        document = _as_document(settings)
        if isinstance(document, dict) and isinstance(entries := document.get("files"), dict):
            # Left as it is, a table that is named in both ways is refused.
            renamed = {table: file for table, file in files.items() if file not in entries}
            document["files"] = {renamed.get(key, key): keys for key, keys in entries.items()}
        (folder / "dataset.yml").write_text(yaml.safe_dump(document, sort_keys=False), encoding="utf-8")
    return folder


def _checked(name: str) -> str:
    if not re.fullmatch(r"\w([\w .-]*\w)?", name):
        raise InputError(f"{name!r} cannot name a dataset or a table. Use letters, digits and underscores.")
    return name


def _as_frame(name: str, table: Any) -> pd.DataFrame:
    if isinstance(table, pd.Series):
        return table.to_frame(name if table.name is None else table.name)
    if not isinstance(table, pd.DataFrame):
        raise InputError(
            f"`{name}` must be a pandas DataFrame, not {type(table).__name__}. For files, use smokemort.refresh."
        )
    return table


def _write_csv(path: Path, frame: pd.DataFrame) -> None:
    levels = (frame.index.get_level_values(at) for at in range(frame.index.nlevels))
    keys = [level for level in levels if _is_key(level, frame)]
    columns = [_texts(values) for values in (*keys, *(values for _, values in frame.items()))]
    # Columns of several levels, as a pivot makes, have a line for each. The keys are named in the last.
    header = [[""] * len(keys) + _texts(frame.columns.get_level_values(at)) for at in range(frame.columns.nlevels)]
    header[-1][: len(keys)] = ["" if key.name is None else _text(key.name) for key in keys]
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.writer(file)
        writer.writerows(header)
        writer.writerows(zip(*columns, strict=True))


def _is_key(level: pd.Index, frame: pd.DataFrame) -> bool:
    """Whether a level of the index holds more than row numbers or a copy of a column."""
    if level.name is None:
        return not pd.api.types.is_integer_dtype(level) and not level.empty
    return not any(name == level.name and _texts(values) == _texts(level) for name, values in frame.items())


def _texts(values: pd.Series | pd.Index) -> list[str]:
    try:
        codes, distinct = pd.factorize(values.array)
    except TypeError:
        raise InputError(f"the column {values.name} holds lists or the like. Give one value in each cell.") from None
    # A missing value has the code -1.
    return np.array([*map(_text, distinct), ""], object)[codes].tolist()


def _text(value: object) -> str:
    if isinstance(value, float | np.floating | Decimal):
        return _number(value)
    if isinstance(value, datetime) and value.time() == time.min:
        return value.date().isoformat()
    # Ages from `pd.cut(..., right=False)`. What (50, 55] holds depends on whether the ages were whole years.
    if isinstance(value, pd.Interval) and value.closed == "left" and pd.api.types.is_number(value.left):
        return f"{value.left:g}+" if value.right == np.inf else f"{value.left:g}-{value.right - 1:g}"
    return value.decode(errors="replace") if isinstance(value, bytes) else str(value)


def _number(value: float | np.floating | Decimal) -> str:
    """2004.0 is 2004, and 3.136 is 3.1360, which no reader can take for three thousand."""
    text = np.format_float_positional(float(value) if isinstance(value, Decimal) else value, trim="-")
    return "" if text == "nan" else re.sub(r"\.\d{3}$", r"\g<0>0", text)


def _as_document(value: Any) -> Any:
    """Settings with every value as text, which is how dataset.yml is read."""
    if isinstance(value, Mapping):
        return {_text(key): _as_document(each) for key, each in value.items()}
    if pd.api.types.is_list_like(value):
        return [_as_document(each) for each in value]
    return None if value is None else _text(value)
