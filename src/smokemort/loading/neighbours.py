"""The files around one file, so that `smokemort read` decides its places and numbers as a refresh would."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from smokemort.errors import InputError
from smokemort.loading import cache, folders, manifest, marks, place_names
from smokemort.readers import read_file
from smokemort.readers.marks import TwoReadingsError, choose, tables_of
from smokemort.readers.parsed import Parsed
from smokemort.settings import dataset_file

# A folder with no dataset.yml may be no dataset at all, such as one for downloads.
_MOST_LOOSE_FILES = 50
_MOST_LOOSE_BYTES = 32 * 1024**2


def around(path: Path) -> Iterator[place_names.File]:
    """A file that cannot be read is passed over: a refresh reports it."""
    return _in_dataset(path) if dataset_file.find(path.parent) else _loose(path)


def _in_dataset(path: Path) -> Iterator[place_names.File]:
    for file in manifest.survey(path.parent):
        if file.name != path.name:
            with suppress(InputError):
                yield from (place_names.File.cached(str(file.name), part) for part in cache.parts(file.key, file.read))


def _loose(path: Path) -> Iterator[place_names.File]:
    return (place_names.File(name, part.place_names()) for name, part in _loose_parts(path))


def _loose_parts(path: Path) -> Iterator[tuple[str, Parsed]]:
    files = [entry for entry in folders.entries(path.parent) if entry.is_file() and entry != path]
    for file in files if len(files) <= _MOST_LOOSE_FILES else ():
        if file.stat().st_size <= _MOST_LOOSE_BYTES:
            with suppress(InputError):
                yield from ((file.name, part) for part in read_file(file, advises=False))


def settle_mark(path: Path, problem: TwoReadingsError) -> list[Parsed]:
    if dataset_file.find(path.parent):
        files = [file for file in manifest.survey(path.parent) if file.name != path.name]
        return marks.settle(problem, manifest.gather(files).rows)
    if parts := choose(problem.readings, tables_of(part for _, part in _loose_parts(path))):
        return parts
    raise problem
