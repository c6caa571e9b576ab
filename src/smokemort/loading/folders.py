"""Find the datasets in a data folder, and the files of each."""

import os
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from smokemort import project
from smokemort.errors import InputError
from smokemort.readers import is_document
from smokemort.settings import dataset_file

_CLUTTER = {"thumbs.db", "desktop.ini", "__macosx"}


@dataclass
class Dataset:
    name: str
    folder: Path
    settings: dataset_file.Settings
    # Paths within the folder, with forward slashes.
    files: list[str]


def data_folder() -> Path:
    return Path(os.environ.get("SMOKEMORT_DATA") or project.EXAMPLES)


def find_datasets(data: Path) -> list[Dataset]:
    if not data.is_dir():
        raise InputError(f"{data}: the data folder {'is a file' if data.exists() else 'does not exist'}.")
    shown = entries(data)
    folders = [entry for entry in shown if entry.is_dir() and any(_files(entry))]
    loose = [entry for entry in shown if not entry.is_dir() and not is_document(entry.name)]
    if loose and folders and not dataset_file.find(data):
        raise InputError(
            f"{loose[0]}: it lies beside the dataset folder {folders[0].name}, so its dataset is unclear. "
            "Move it into a dataset folder, or add a dataset.yml beside it to make the whole folder one dataset."
        )
    if not folders and not shown:
        raise InputError(f"{data}: the data folder holds no files.")
    if loose or not folders:
        return [_dataset(data, data.resolve().name)]
    return [_dataset(folder, folder.name) for folder in folders]


def entries(folder: Path) -> list[Path]:
    """What a file manager shows: no hidden files, and no lock files of open workbooks."""
    return sorted(
        entry
        for entry in folder.iterdir()
        if not entry.name.startswith((".", "~$")) and entry.name.lower() not in _CLUTTER
    )


def _files(folder: Path, above: tuple[Path, ...] = ()) -> Iterator[Path]:
    if folder.resolve() in above:
        raise InputError(f"{folder}: the link leads back to a folder that contains it.")
    for entry in entries(folder):
        if entry.is_dir():
            yield from _files(entry, (*above, folder.resolve()))
        elif entry.is_file():
            yield entry
        else:
            raise InputError(f"{entry}: it is a broken link, or not a regular file.")


def _dataset(folder: Path, name: str) -> Dataset:
    files = [path.relative_to(folder).as_posix() for path in _files(folder)]
    path = dataset_file.find(folder)
    if path is None:
        return Dataset(name, folder, dataset_file.Settings(), files)
    found = dataset_file.load(path, f"{name}/{path.name}")
    for pattern in found.files:
        if not any(dataset_file.matches(file, pattern) for file in files):
            raise InputError(f"{name}/{path.name}: `files` names {pattern!r}, which matches no file.")
    return Dataset(name, folder, found, files)
