"""Tables for the engine: a publisher's by its shipped profile, the user's by `files`, and ordinary wide ones."""

import re
from functools import cache
from pathlib import Path
from typing import Any

from smokemort.readers.formats import plain
from smokemort.readers.parsed import Parsed
from smokemort.readers.source import Source
from smokemort.readers.tables import decoding
from smokemort.settings.hints import Hints

_FOLDER = Path(__file__).with_name("profiles")
_OPENING_LINES = 30
# What a profile has besides the keys that a user can write.
OWN_KEYS = ("name", "recognise", "notes", "refuse")


def read_by_settings(source: Source) -> Parsed | None:
    """The user's description comes before any format that the file may resemble."""
    if not source.hints.describes_table:
        return None
    parsed = _read(source)
    if parsed is None and not source.is_sheet and source.head.strip():
        raise _no_header(source)
    return parsed


def read(source: Source) -> Parsed | None:
    return None if source.hints.describes_table or plain.is_complete(source) else _read(source)


def _read(source: Source) -> Parsed | None:
    # Imported here, so that the other formats start as quickly as they can.
    from smokemort.readers import engine
    from smokemort.readers.engine.profile import Profile

    entry = _recognised(source)
    if entry is None:
        return engine.read(source, Profile("described table" if source.hints.describes_table else "wide table"))
    if "refuse" in entry:
        raise source.error(entry["refuse"])
    keys = Hints(**{key: value for key, value in entry.items() if key not in OWN_KEYS})
    parsed = engine.read(source, Profile(entry["name"], keys, tuple(entry.get("notes", ()))))
    if parsed is None and not source.is_sheet:
        raise _no_header(source)
    return parsed


def _no_header(source: Source) -> Exception:
    return source.needs(
        "the header of its table cannot be made out. Give its first line, and either what each of its rows "
        "holds or the column of the numbers",
        {"header_line": "<such as 5>", "across": "<such as [sex, age]>", "columns": {"value": "<or this heading>"}},
    )


@cache
def profiles() -> list[dict[str, Any]]:
    """Each file has what its publisher's tables share, and under `tables` what sets each apart."""
    import yaml

    from smokemort.readers.engine.profile import laid_over

    found = []
    for path in sorted(_FOLDER.glob("*.yml")):
        shared = yaml.load(path.read_text(encoding="utf-8"), getattr(yaml, "CSafeLoader", yaml.SafeLoader))
        tables = shared.pop("tables")
        for table in tables:
            found.append(laid_over(shared, table) | {"recognise": shared["recognise"] + table.get("recognise", [])})
    return found


def _recognised(source: Source) -> dict[str, Any] | None:
    """The first profile all of whose patterns are in the file's name and opening lines, written with commas."""
    lines = decoding.head_text(source).split("\n", _OPENING_LINES)[:_OPENING_LINES]
    name = (source.members[-1] if source.members else source.file_name).replace("\\", "/").rsplit("/", 1)[-1]
    text = re.sub(r" *[,;\t|] *", ",", "\n".join(line[:2000] for line in (name, *lines)).replace('"', ""))
    for entry in profiles():
        if all(re.search(pattern, text, re.IGNORECASE | re.MULTILINE) for pattern in entry["recognise"]):
            return entry
    return None
