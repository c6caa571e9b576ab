"""A stream of bytes handed to the readers, whatever container it came out of."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import IO, Any, TypeVar

from smokemort.errors import InputError
from smokemort.readers import limits
from smokemort.readers.vocabulary.names import set_name
from smokemort.settings.hints import Hints

HEAD_BYTES = 4 * limits.LINE_BYTES
T = TypeVar("T")
Keys = dict[str, Any]


class Blank(str):
    """What only the user can fill in, with a value that stands in for it while the advice is tried."""

    trial: str | float

    def __new__(cls, text: str, trial: str | float = "") -> "Blank":
        blank = super().__new__(cls, f"<{text}>")
        blank.trial = trial
        return blank


BLANKS = {
    "year": Blank("such as 2019", "2019"),
    "sex": Blank("female or male, if the file holds only one", "female"),
    "age": Blank("such as 50-54, if the file holds only one", "50-54"),
    "cause": Blank("such as all_causes or C33-C34", "all_causes"),
    "geo": Blank("such as DEU", "the place"),
}


class NeedsError(InputError):
    """A refusal that keys under `files` may settle. `advice` tries them before they are shown.

    The first of `choices` that works is advised. Where only the user can choose, `ask` is shown in its place.
    """

    def __init__(self, message: str, choices: list[Keys], ask: Keys | None = None) -> None:
        super().__init__(message)
        self.choices, self.ask = choices, ask


@dataclass
class Source:
    file_name: str
    open: Callable[[], IO[bytes]]
    hints: Hints
    members: tuple[str, ...] = ()
    # Written out by us from a typed format, so UTF-8 with decimal points.
    is_typed: bool = False
    # The Parquet, Stata, SAS or SPSS file that it is written out from, for a reader that needs only some columns.
    original: "Source | None" = None
    is_sheet: bool = False
    # A sheet that `sheets` does not name.
    is_left_out: bool = False
    # What the format's publisher uses, for a file that is not UTF-8 and marks no encoding.
    usual_encoding: str | None = None
    # The file's path within its dataset, which is its key under `files`.
    settings_name: str = ""
    # The lines of the file before this stream, where it is one of several tables.
    lines_before: int = 0
    # No reader took it for a wide table, so it has one row for each cell.
    is_long: bool = False
    # What a PC-Axis or JSON-stat file says that its CSV cannot. They go to `Parsed`.
    notes: list[str] = field(default_factory=list)
    wholes: dict[str, str] = field(default_factory=dict)

    @cached_property
    def head(self) -> bytes:
        with self.open() as stream:
            return stream.read(HEAD_BYTES)

    @property
    def name(self) -> str:
        return " > ".join((self.file_name, *self.members))

    @property
    def sheet(self) -> str:
        return self.members[-1].removeprefix("sheet ") if self.is_sheet else ""

    @property
    def default_set_name(self) -> str:
        return set_name(self.file_name)

    def read_all(self) -> bytes:
        with self.open() as stream:
            content = stream.read(limits.TABLE_BYTES + 1)
        if len(content) > limits.TABLE_BYTES:
            raise self.too_large(limits.TABLE_BYTES)
        return content

    def error(self, message: str, line: int | None = None) -> InputError:
        return InputError(f"{self.name}{'' if line is None else f', line {line + self.lines_before}'}: {message}")

    def needs(self, message: str, *choices: Keys, line: int | None = None, ask: Keys | None = None) -> NeedsError:
        return NeedsError(str(self.error(f"{message}.", line)), list(choices), ask)

    def too_large(self, limit: int) -> InputError:
        return self.error(f"it unpacks to more than the limit of {limit / 1024**3:g} GiB. Split it by year.")

    def too_many_cells(self) -> InputError:
        return self.error(f"a table has more than the limit of {limits.SHEET_CELLS:,} cells. Split it by year.")

    def line_too_long(self, line: int | None = None) -> InputError:
        return self.error(f"a line is longer than the limit of {limits.LINE_BYTES:,} bytes. Is this a data file?", line)

    def hint(self, key: str, parse: Callable[[str], T], advice: str) -> T:
        """The user's value for something that the file leaves out, or a refusal that asks for it."""
        value = getattr(self.hints, key)
        if value is None:
            raise self.needs(f"{advice}, or give `{key}` for this file", {key: BLANKS[key]})
        try:
            return parse(value)
        except ValueError as problem:
            raise self.error(f"the {key} given for this file, {value!r}, {problem}.") from None


def how_to_hint(key: str) -> str:
    return f"give `{key}` for this file under `files` in dataset.yml"
