"""Turn bytes into text, by what the file marks or the user says."""

import codecs
import re

from smokemort.errors import InputError
from smokemort.readers.source import HEAD_BYTES, Blank, NeedsError, Source, how_to_hint

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WESTERN = "À-ÖØ-öø-ÿŒœ"
_PUNCTUATION = "\u00a0\u2013\u2014\u2018\u2019\u201c\u201d©®°"
# What another code page looks like when it is read as Windows-1252.
_GARBLED = re.compile(f"[^\x00-\x7f{_WESTERN}{_PUNCTUATION}](?<![Nn0-9.][ºª])|[{_WESTERN}]{{3}}|[a-z0-9][À-Þ]")


class EncodingError(NeedsError):
    """The file is not UTF-8, marks no encoding, and does not read as Windows-1252."""

    def __init__(self, message: str, content: bytes) -> None:
        super().__init__(message, [{"encoding": Blank("such as cp1250", "latin-1")}])
        self.content = content


def head_text(source: Source) -> str:
    """The start of the file, good enough to recognise its format."""
    return _plain_lines(source.head.decode(declared(source) or "utf-8", errors="replace"))


def legacy_head(source: Source) -> str:
    """The start of a file that is not UTF-8, as `full_text` will read it if it does not refuse it."""
    is_utf8 = "\ufffd" not in source.head[:-4].decode(errors="replace")[:-1] and len(source.head) == HEAD_BYTES
    encoding = declared(source) or ("utf-8" if is_utf8 else "cp1252")
    return _plain_lines(source.head.decode(encoding, errors="replace"))


def full_text(source: Source, notes: list[str]) -> str:
    return _decoded(source, source.read_all(), notes)


def _decoded(source: Source, content: bytes, notes: list[str]) -> str:
    encoding = declared(source)
    try:
        return _plain_lines(content.decode(encoding or "utf-8"))
    except UnicodeDecodeError as problem:
        line = content.count(b"\n", 0, problem.start) + 1
    if source.usual_encoding and not encoding:
        return _plain_lines(content.decode(source.usual_encoding))
    text = content.decode("cp1252", errors="replace")
    if encoding or _GARBLED.search(text):
        message = (
            f"the text is not valid {encoding or 'UTF-8'}, and its encoding cannot be told. "
            f"Save it as UTF-8, or {how_to_hint('encoding')}."
        )
        refusal = source.error(message, line)
        raise refusal if encoding else EncodingError(str(refusal), content)
    notes.append("not UTF-8: the encoding was taken to be Windows-1252")
    return _plain_lines(text)


def first_fault(problem: InputError, tables: list[Source]) -> InputError:
    """Whatever else is wrong with a text file may come of its encoding, if that is unknown."""
    for table in tables:
        if not declared(table) and not re.search(rb"[\0-\x08]", table.head):
            try:
                _decoded(table, table.head.rsplit(b"\n", 1)[0], [])
            except EncodingError as fault:
                return fault
    return problem


def declared(source: Source) -> str | None:
    if source.is_typed:
        return "utf-8"
    for mark, encoding in _MARKS:
        if source.head.startswith(mark):
            return encoding
    if source.hints.encoding:
        return source.hint("encoding", _known_encoding, "")
    # Unmarked UTF-16 shows as a zero in every other byte.
    start = source.head[:64]
    for offset, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if start[offset::2].count(0) > 0.4 * len(start):
            return encoding
    return None


def _known_encoding(name: str) -> str:
    try:
        b"text".decode(name, errors="replace")
    except LookupError:
        raise ValueError("is not a known text encoding") from None
    return name


def _plain_lines(text: str) -> str:
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")
