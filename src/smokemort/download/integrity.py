"""Whether the bytes that arrived are a whole archive or survey file. HTTP alone cannot always tell."""

import gzip
import shutil
import struct
import zipfile
import zlib
from enum import Enum, auto
from pathlib import Path

from smokemort.errors import InputError
from smokemort.readers import limits
from smokemort.readers.formats import nhanes
from smokemort.readers.source import Source
from smokemort.readers.tables import archives
from smokemort.settings.hints import Hints

_GZIP, _ZIP, _TRANSPORT = b"\x1f\x8b", b"PK", b"HEADER RECORD*******LIBRARY HEADER RECORD"
_SURVEYS = (".xpt", ".dat")
_DAMAGE = (zipfile.BadZipFile, zlib.error, struct.error, EOFError, OSError, ValueError, NotImplementedError, InputError)


class Verdict(Enum):
    WHOLE = auto()
    BROKEN = auto()
    SOMETHING_ELSE = auto()


def examine(path: Path, suffix: str) -> Verdict:
    """Unpack all of `path`, which should be a `suffix` file, against its checksums."""
    head = _head(path)
    if len(head) < len(_GZIP):
        return Verdict.BROKEN
    if suffix in _SURVEYS:
        try:
            with gzip.open(path) if head == _GZIP else path.open("rb") as stream:
                records = stream.read(limits.TABLE_BYTES + 1)
        except _DAMAGE:
            return Verdict.BROKEN
        return _examine_survey(records) if len(records) <= limits.TABLE_BYTES else Verdict.SOMETHING_ELSE
    if not head.startswith(_GZIP) and (suffix == ".gz" or not head.startswith(_ZIP)):
        return Verdict.SOMETHING_ELSE
    try:
        if head.startswith(_GZIP):
            with gzip.open(path) as stream:
                inside = stream.read(512)
            # Content-Encoding can put a sound gzip around an error page.
            is_page = inside.removeprefix(b"\xef\xbb\xbf").lstrip().startswith(b"<")
            if is_page or (suffix == ".zip" and not inside.startswith(_ZIP)):
                return Verdict.SOMETHING_ELSE
        elif not zipfile.is_zipfile(path):
            return Verdict.BROKEN
        # The readers' unpacker, because NCHS uses Deflate64, which zipfile cannot test.
        for member in archives.unpack(Source(path.name, lambda: path.open("rb"), Hints())):
            with member.open() as content:
                while content.read(1 << 20):
                    pass
    except _DAMAGE:
        return Verdict.BROKEN
    return Verdict.WHOLE


def _examine_survey(content: bytes) -> Verdict:
    """These files have no checksum, so only their start and the end of their last record can be checked."""
    if content.startswith(_TRANSPORT):
        return Verdict.BROKEN if len(content) % 80 else Verdict.WHOLE
    if nhanes.LINKED_LINE.fullmatch(content[:100].decode("latin-1").split("\n")[0]):
        last_line = content.rstrip(b"\r\n").rsplit(b"\n", 1)[-1].decode("latin-1")
        return Verdict.WHOLE if nhanes.LINKED_LINE.fullmatch(last_line) else Verdict.BROKEN
    return Verdict.SOMETHING_ELSE


def is_broken_gzip(path: Path) -> bool:
    """A cut zip lacks its directory and never looked finished, but a cut gzip in the folder may have."""
    return _head(path).startswith(_GZIP) and examine(path, path.suffix) is Verdict.BROKEN


def remove_wrapping(path: Path, suffix: str) -> None:
    """Undo a gzip that the server put around an archive or a survey file, which should be a `suffix` file.

    `Content-Encoding: gzip` may mean that, or may only describe a .gz file as it is, so the content decides.
    """
    if not _head(path).startswith(_GZIP):
        return
    inner = path.with_suffix(".inner")
    with gzip.open(path) as stream:
        if suffix not in _SURVEYS and not stream.read(4).startswith((_GZIP, _ZIP + b"\x03\x04")):
            return
        stream.seek(0)
        with inner.open("wb") as file:
            shutil.copyfileobj(stream, file)
    inner.replace(path)


def _head(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(2)
