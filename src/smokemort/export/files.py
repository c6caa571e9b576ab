"""Write a file so that a failure leaves the earlier one whole."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from smokemort.errors import PublishError


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A file to write, which takes the place of `path` once it is whole."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.draft")
    try:
        yield draft
        try:
            draft.replace(path)
        except PermissionError:
            # Windows replaces no file that is open.
            raise PublishError(
                f"{path} cannot be replaced. If a program has it open, close it and try again."
            ) from None
    finally:
        draft.unlink(missing_ok=True)
