"""A stream of bytes handed to the readers, whatever container it came out of."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import IO, TypeVar

from smokemort import limits
from smokemort.errors import InputError
from smokemort.hints import Hints
from smokemort.names import set_name

HEAD_BYTES = 4 * limits.LINE_BYTES
T = TypeVar("T")


@dataclass
class Source:
    file_name: str
    open: Callable[[], IO[bytes]]
    hints: Hints
    members: tuple[str, ...] = ()
    # Written out by us from a typed format, so UTF-8 with decimal points.
    is_typed: bool = False
    is_sheet: bool = False
    # What the format's publisher uses, for a file that is not UTF-8 and marks no encoding.
    usual_encoding: str | None = None

    @cached_property
    def head(self) -> bytes:
        with self.open() as stream:
            return stream.read(HEAD_BYTES)

    @property
    def name(self) -> str:
        return " > ".join((self.file_name, *self.members))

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
        return InputError(f"{self.name}{'' if line is None else f', line {line}'}: {message}")

    def too_large(self, limit: int) -> InputError:
        return self.error(f"it unpacks to more than the limit of {limit / 1024**3:g} GiB. Split it by year.")

    def line_too_long(self, line: int | None = None) -> InputError:
        return self.error(f"a line is longer than the limit of {limits.LINE_BYTES:,} bytes. Is this a data file?", line)

    def hint(self, key: str, parse: Callable[[str], T], advice: str) -> T:
        """The user's value for something that the file leaves out, or a refusal that asks for it."""
        value = getattr(self.hints, key)
        if value is None:
            raise self.error(f"{advice}, or {how_to_hint(key)}.")
        try:
            return parse(value)
        except ValueError as problem:
            raise self.error(f"the {key} given for this file, {value!r}, {problem}.") from None


def how_to_hint(key: str) -> str:
    return f"give `{key}` for this file under `files` in dataset.yml"
