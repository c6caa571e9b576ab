"""Open gzip and zip files, Deflate64 included, without unpacking them to disk."""

import gzip
import io
import struct
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from dataclasses import replace
from functools import partial
from pathlib import PurePosixPath
from typing import IO, Any

import inflate64

from smokemort.readers import limits
from smokemort.readers.source import Source

_DEFLATE64 = 9
_BLOCK = 1 << 20


def unpack(source: Source, depth: int = 0) -> Iterator[Source]:
    """The files inside `source`, or `source` itself where it is no archive."""
    is_gzip = source.head.startswith(b"\x1f\x8b")
    members = _zip_members(source)
    if not is_gzip and (members is None or is_workbook(source)):
        yield source
        return
    if depth >= limits.ARCHIVE_DEPTH:
        raise source.error(f"archives are nested beyond the limit of {limits.ARCHIVE_DEPTH}. Unpack it.")
    if is_gzip:
        yield from unpack(replace(source, open=opener(source, _gzip_blocks)), depth + 1)
    for member in members or []:
        inner = replace(
            source,
            open=opener(source, partial(_zip_blocks, member)),
            members=(*source.members, member.filename),
        )
        yield from unpack(inner, depth + 1)


def is_workbook(source: Source) -> bool:
    return any(member.filename == "xl/workbook.xml" for member in _zip_members(source) or [])


def unpacked_size(source: Source) -> int:
    return sum(member.file_size for member in _zip_members(source) or [])


def _seekable(source: Source) -> IO[bytes]:
    stream = source.open()
    if stream.seekable():
        return stream
    stream.close()
    return io.BytesIO(source.read_all())


def _zip_members(source: Source) -> list[zipfile.ZipInfo] | None:
    if not source.head.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return None
    with _seekable(source) as stream, zipfile.ZipFile(stream) as archive:
        members = [member for member in archive.infolist() if not _is_clutter(member)]
    if not members:
        raise source.error("the archive holds no files.")
    if len(members) > limits.ARCHIVE_MEMBERS:
        raise source.error(f"the archive holds more than the limit of {limits.ARCHIVE_MEMBERS} files.")
    if sum(member.file_size for member in members) > limits.STREAM_BYTES:
        raise source.too_large(limits.STREAM_BYTES)
    if any(member.flag_bits & 1 for member in members):
        raise source.error("the archive has a password. Unpack it first.")
    return members


def _is_clutter(member: zipfile.ZipInfo) -> bool:
    path = PurePosixPath(member.filename)
    return member.is_dir() or "__MACOSX" in path.parts or path.name.startswith(".")


def _gzip_blocks(source: Source) -> Iterator[bytes]:
    with source.open() as packed, gzip.GzipFile(fileobj=packed) as stream:
        yield from iter(partial(stream.read, _BLOCK), b"")


def _zip_blocks(member: zipfile.ZipInfo, source: Source) -> Iterator[bytes]:
    with ExitStack() as stack:
        packed = stack.enter_context(_seekable(source))
        if member.compress_type == _DEFLATE64:
            yield from _deflate64_blocks(member, packed)
        else:
            stream = stack.enter_context(stack.enter_context(zipfile.ZipFile(packed)).open(member))
            yield from iter(partial(stream.read, _BLOCK), b"")


def _deflate64_blocks(member: zipfile.ZipInfo, packed: IO[bytes]) -> Iterator[bytes]:
    # A member's data follows its 30-byte local header, its name and its extra field.
    packed.seek(member.header_offset + 26)
    packed.seek(sum(struct.unpack("<HH", packed.read(4))), io.SEEK_CUR)
    inflater, checksum = inflate64.Inflater(), 0
    # Small reads, because the inflater takes no bound on its output.
    for start in range(0, member.compress_size, 8192):
        try:
            block = inflater.inflate(packed.read(min(8192, member.compress_size - start)))
        except ValueError as problem:
            raise zipfile.BadZipFile(str(problem)) from None
        checksum = zlib.crc32(block, checksum)
        yield block
    if checksum != member.CRC:
        raise zipfile.BadZipFile(f"bad checksum for {member.filename}")


def opener(source: Source, blocks: Callable[[Source], Iterator[bytes]]) -> Callable[[], IO[bytes]]:
    """A `Source.open` for the bytes that `blocks` makes of a source, as they are asked for."""
    return lambda: io.BufferedReader(_BlockStream(source, blocks(source)))


class _BlockStream(io.RawIOBase):
    """A readable file over blocks of unpacked bytes, which stops at the size limit."""

    def __init__(self, source: Source, blocks: Iterator[bytes]) -> None:
        self._source, self._blocks = source, blocks
        self._pending, self._size = memoryview(b""), 0

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        while not self._pending:
            block = next(self._blocks, None)
            if block is None:
                return 0
            self._pending, self._size = memoryview(block), self._size + len(block)
            if self._size > limits.STREAM_BYTES:
                raise self._source.too_large(limits.STREAM_BYTES)
        count = min(len(buffer), len(self._pending))
        buffer[:count], self._pending = self._pending[:count], self._pending[count:]
        return count
