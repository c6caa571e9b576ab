"""A file's records with each label as a small number. A label is understood once, however many records have it."""

import io
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from smokemort.errors import InputError
from smokemort.readers.parsed import Parsed
from smokemort.readers.records import streaming
from smokemort.readers.records.opening import Opening
from smokemort.readers.source import NeedsError, Source
from smokemort.readers.tables import decoding
from smokemort.readers.tables.grid import Grid, categorical
from smokemort.readers.vocabulary.names import clean

# A label that fewer records have could tell of a person, so no message shows it.
FEWEST_QUOTED = 10


@dataclass
class Labels:
    """The combinations of labels that some columns have, in the order of the file."""

    source: Source
    heading: str
    # For each record of the file, which of them it has.
    ids: np.ndarray
    texts: list[tuple[str, ...]]
    records: np.ndarray
    first_lines: np.ndarray

    def parse(self, parser: Callable[..., Any]) -> list[Any]:
        found = []
        for at, texts in enumerate(self.texts):
            try:
                found.append(parser(*texts))
            except ValueError as problem:
                raise self.error(at, f"{problem}.") from None
        return found

    def shown(self, at: int) -> str:
        is_quoted = self.records[at] >= FEWEST_QUOTED
        return f"{self.heading} {self.texts[at][0][:60]!r}" if is_quoted else f"the value under {self.heading}"

    def error(self, at: int, problem: str) -> InputError:
        return self.source.error(f"{self.shown(at)} {problem}", int(self.first_lines[at]))

    def share(self, is_counted: Sequence[bool] | np.ndarray) -> float:
        return float(self.records[np.asarray(is_counted, bool)].sum() / self.records.sum())

    def as_grid(self, columns: dict[str, list[str]], parsed: Parsed, delimiter: str) -> Grid:
        """For the steps that tables have too. `columns` have a text for each combination."""
        rows = {name: categorical(np.arange(len(texts)), texts) for name, texts in columns.items()}
        return Grid.of(self.source, pd.DataFrame(rows, self.first_lines), parsed, delimiter)


class Store:
    """Columns are known by their positions in the file."""

    def __init__(self, source: Source, opening: Opening, positions: list[int], parsed: Parsed) -> None:
        self.source, self.opening, self.parsed = source, opening, parsed
        numbers: dict[int, dict[bytes, int]] = {at: {} for at in positions}
        pieces: dict[int, list[np.ndarray]] = {at: [] for at in positions}
        for batch in streaming.batches(source, opening, positions):
            parsed.rows_read += len(batch[0])
            for at, column in zip(positions, batch, strict=True):
                pieces[at].append(_numbered(column, numbers[at]))
        self._ids = {at: np.concatenate(pieces.pop(at)) for at in positions}
        self._texts = {at: self._decoded(list(numbers[at]), self._ids[at]) for at in positions}
        self._is_kept = np.ones(parsed.rows_read, bool)

    def _decoded(self, labels: list[bytes], ids: np.ndarray) -> list[str]:
        """Only the columns in use are decoded, so a stray byte in a name or an address does no harm."""
        joined = b"\n".join(b" ".join(label.replace(b"\x1a", b"").split()) for label in labels)
        try:
            text = joined.decode()
        except UnicodeDecodeError as fault:
            line = self.opening.first_line + int((ids == joined.count(b"\n", 0, fault.start)).argmax())
            try:
                text = decoding.full_text(replace(self.source, open=lambda: io.BytesIO(joined)), self.parsed.notes)
            except NeedsError as problem:
                unknown = "its text is not UTF-8, and its encoding cannot be told"
                raise self.source.needs(unknown, *problem.choices, line=line, ask=problem.ask) from None
        # Arrow leaves the quotation marks on a value that follows a space.
        return [clean(label).strip('"') for label in text.split("\n")]

    def labels(self, columns: Sequence[int | str]) -> Labels:
        """A text in place of a position is a label that every record has."""
        if not self._is_kept.any():
            raise self.source.error("it has no record left to count.")
        key, size = np.zeros(len(self._is_kept), np.intp), 1
        for at in (at for at in columns if isinstance(at, int)):
            key *= len(self._texts[at])
            key += self._ids[at]
            if (size := size * len(self._texts[at])) > len(key):
                key, distinct = pd.factorize(key)
                size = len(distinct)
        # Records that were dropped are set apart under one more key.
        key[~self._is_kept] = size
        records, firsts = np.bincount(key)[:size], np.empty(size + 1, np.intp)
        firsts[key[::-1]] = np.arange(len(key))[::-1]
        held = sorted(np.flatnonzero(records), key=firsts.__getitem__)
        ids = np.zeros(size + 1, np.min_scalar_type(len(held)))
        ids[held] = np.arange(len(held))
        texts = zip(*(self._cells(at, firsts[held]) for at in columns), strict=True)
        lines = firsts[held] + self.opening.first_line
        return Labels(self.source, self.heading(columns[0]), ids[key], list(texts), records[held], lines)

    def _cells(self, column: int | str, rows: np.ndarray) -> list[str]:
        if isinstance(column, str):
            return [column] * len(rows)
        return [self._texts[column][each] for each in self._ids[column][rows].tolist()]

    def heading(self, column: int | str) -> str:
        if isinstance(column, str):
            return "its entry"
        return self.opening.headings[column] if self.opening.has_header else f"column {column + 1}"

    def drop(self, labels: Labels, is_dropped: Sequence[bool] | np.ndarray, reason: str) -> None:
        if np.any(is_dropped):
            is_lost = np.asarray(is_dropped, bool)[labels.ids] & self._is_kept
            self.parsed.dropped[reason] += int(is_lost.sum())
            self._is_kept &= ~is_lost

    def count(self, keys: dict[str, tuple[Labels, list[Any]]], weights: np.ndarray | None = None) -> pd.DataFrame:
        """The `deaths` for each combination of keys. A key has a meaning for each label, and a record has a weight."""
        cell, meanings = np.zeros(len(self._is_kept), np.int64), {}
        for name, (labels, each) in keys.items():
            ids, meanings[name] = pd.factorize(pd.Series(each, dtype=object))
            if len(meanings[name]) > 1:
                cell *= len(meanings[name])
                cell += ids.astype(labels.ids.dtype).take(labels.ids)
        if weights is None:
            cells, deaths = np.unique(cell[self._is_kept], return_counts=True)
        else:
            cells, ids = np.unique(cell[self._is_kept], return_inverse=True)
            deaths = np.bincount(ids, weights[self._is_kept]).round(6)
        parts = zip(meanings, np.unravel_index(cells, [len(each) for each in meanings.values()]), strict=True)
        columns = {name: pd.Categorical.from_codes(ids, meanings[name], validate=False) for name, ids in parts}
        return pd.DataFrame(columns | {"deaths": deaths.astype(float)}, copy=False)


def _numbered(column: pa.DictionaryArray, numbers: dict[bytes, int]) -> np.ndarray:
    own = [numbers.setdefault(label, len(numbers)) for label in column.dictionary.to_pylist()]
    ids: np.ndarray = np.array(own, np.min_scalar_type(len(numbers)))[column.indices.to_numpy()]
    return ids
