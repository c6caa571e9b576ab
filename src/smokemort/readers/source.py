"""A stream of bytes handed to the readers, whatever container it came out of."""

import json
import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import IO, Any, TypeVar

from smokemort.errors import InputError
from smokemort.readers import limits
from smokemort.readers.vocabulary.names import set_name
from smokemort.settings.hints import Hints

HEAD_BYTES = 4 * limits.LINE_BYTES
T = TypeVar("T")
EXAMPLES = {
    "year": "<such as 2019>",
    "sex": "<female or male>",
    "age": "<such as 50-54>",
    "cause": "<such as all_causes or C33-C34>",
    "geo": "<such as DEU>",
}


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
    # The file's path within its dataset, which is its key under `files`.
    settings_name: str = ""
    # The lines of the file before this stream, where it is one of several tables.
    lines_before: int = 0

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
        return InputError(f"{self.name}{'' if line is None else f', line {line + self.lines_before}'}: {message}")

    def needs(self, message: str, keys: dict[str, Any], line: int | None = None) -> InputError:
        """A refusal that ends with the lines of dataset.yml that would settle it."""
        entry = {"files": {self.settings_name or self.file_name: keys}}
        return self.error(f"{message}, with these lines in dataset.yml:\n" + "\n".join(_yaml_lines(entry, "  ")), line)

    def too_large(self, limit: int) -> InputError:
        return self.error(f"it unpacks to more than the limit of {limit / 1024**3:g} GiB. Split it by year.")

    def line_too_long(self, line: int | None = None) -> InputError:
        return self.error(f"a line is longer than the limit of {limits.LINE_BYTES:,} bytes. Is this a data file?", line)

    def hint(self, key: str, parse: Callable[[str], T], advice: str) -> T:
        """The user's value for something that the file leaves out, or a refusal that asks for it."""
        value = getattr(self.hints, key)
        if value is None:
            raise self.needs(f"{advice}, or give `{key}` for this file", {key: EXAMPLES.get(key, "...")})
        try:
            return parse(value)
        except ValueError as problem:
            raise self.error(f"the {key} given for this file, {value!r}, {problem}.") from None


def how_to_hint(key: str) -> str:
    return f"give `{key}` for this file under `files` in dataset.yml"


def _yaml_lines(keys: dict[str, Any], indent: str) -> list[str]:
    lines = []
    for key, value in keys.items():
        if isinstance(value, dict):
            lines += [f"{indent}{_quoted(key)}:", *_yaml_lines(value, indent + "  ")]
        else:
            text = f"[{', '.join(map(_quoted, value))}]" if isinstance(value, list) else value
            lines.append(f"{indent}{_quoted(key)}: {text}")
    return lines


def _quoted(text: str) -> str:
    return text if re.fullmatch(r"[A-Za-z][\w./-]*", text) else json.dumps(text, ensure_ascii=False)
