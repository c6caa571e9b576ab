"""Smoking-attributable mortality on dbt and DuckDB.

`estimate` builds a `Release` from DataFrames, `refresh` builds one from a folder, and `open_release` opens one.
"""

from typing import TYPE_CHECKING, Any

from smokemort.errors import BusyError, InputError, PublishError, QualityError, SmokemortError

if TYPE_CHECKING:
    from smokemort.api import Release, estimate, open_release, refresh

__version__ = "0.4.0"
__all__ = [
    "BusyError",
    "InputError",
    "PublishError",
    "QualityError",
    "Release",
    "SmokemortError",
    "estimate",
    "open_release",
    "refresh",
]


def _from_api(name: str) -> Any:
    """pandas and DuckDB are imported on first use, so that the command starts quickly."""
    if name not in __all__:
        raise AttributeError(f"module 'smokemort' has no attribute {name!r}")
    from smokemort import api

    return getattr(api, name)


if not TYPE_CHECKING:
    # A type checker that saw this would accept any name.
    __getattr__ = _from_api


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
