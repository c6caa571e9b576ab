"""A refusal's words: its causes on one line, and under it YAML that can be pasted whole."""

import json
import re
from collections import Counter
from typing import Any

from smokemort.readers.parsed import Parsed
from smokemort.readers.source import Blank, Keys, Source

_MOST_CAUSES, _MOST_TOTALS = 8, 3
_YAML_WORDS = {"yes", "no", "on", "off", "true", "false", "null", "y", "n"}


def causes(reasons: list[str]) -> str:
    """Each cause once, however many sheets have it, and the file's name once."""
    distinct: dict[str, str] = {}
    for reason in reasons:
        distinct.setdefault(reason.split(": ", 1)[-1], reason)
    said, last = [], None
    for cause, reason in list(distinct.items())[:_MOST_CAUSES]:
        table, _, line = reason.removesuffix(f": {cause}").partition(", line ")
        said.append(f"Also{f', in line {line}' if line else ''}: {cause}" if table == last else reason)
        last = table
    return " ".join(said)


def message(source: Source, reasons: list[str], keys: Keys, comments: list[str], *, was_tried: bool = True) -> str:
    entry = {"files": {source.settings_name or source.file_name: keys}}
    todo = " Fill in each <blank>." if has_blanks(keys) else ""
    lines = [*_block(entry, "  "), *(f"  # {' '.join(comment.split())}" for comment in comments)]
    how = (
        "The file reads with these lines in dataset.yml"
        if was_tried
        else "Put these lines in dataset.yml, and run again"
    )
    return "\n".join([f"{causes(reasons)}{todo} {how}:", *lines])


def has_blanks(value: Any) -> bool:
    return any(map(has_blanks, value.values())) if isinstance(value, dict) else isinstance(value, Blank)


def gives(parts: list[Parsed], keys: Keys) -> str:
    if any(has_blanks(keys.get(key)) for key in ("labels", "scale", "prevalence_unit")):
        return "They were tried with stand-ins for the blanks, on which the totals depend."
    return f"{'With stand-ins for the blanks they' if has_blanks(keys) else 'They'} give {totals(parts)}."


def totals(parts: list[Parsed]) -> str:
    deaths: Counter[str] = Counter()
    rows: Counter[str] = Counter()
    people, unknown, keys = 0.0, 0, {"places": set(), "subgroups": set(), "periods": set[Any]()}
    for role, table in ((role, table) for part in parts for role, table in part.tables.items()):
        if role not in ("deaths", "population"):
            rows[role] += table.num_rows
            continue
        frame = table.to_pandas()
        for name, column in (("places", "geo"), ("subgroups", "subgroup"), ("periods", "year_start")):
            keys[name] |= set(frame[column].unique())
        if role == "population":
            people += frame["population"].sum()
        else:
            deaths.update(frame.groupby("cause", observed=True)["deaths"].sum().to_dict())
            unknown += int(frame["deaths"].isna().sum())
    if len(deaths) > _MOST_TOTALS:
        whole = {"all_causes": deaths.pop("all_causes")} if "all_causes" in deaths else {}
        deaths = Counter(whole | {f"{len(deaths)} causes": deaths.total()})
    said = [f"{count:,.0f} deaths ({cause})" for cause, count in deaths.items()]
    said += [f"{people:,.0f} people"] if people else []
    said += [f"{count:,} rows of {role}" for role, count in rows.items()]
    shares = [
        share
        for part in parts
        if "prevalence" in part.tables
        for share in part.tables["prevalence"]["current_share"].drop_null().to_pylist()
    ]
    said += [f"in which {min(shares):.1%} to {max(shares):.1%} smoke"] if shares else []
    over = " and ".join(f"{len(labels):,} {name}" for name, labels in keys.items() if len(labels) > 1)
    return ", ".join(said) + (f", over {over}" if over else "") + (f"; {unknown:,} counts unknown" if unknown else "")


def inline(keys: Keys) -> str:
    return ", ".join(f"{_flow(key)}: {_flow(value)}" for key, value in keys.items())


def _block(keys: Keys, indent: str) -> list[str]:
    lines = []
    for key, value in keys.items():
        if key == "sheets" and not any(value.values()):
            value = list(value)
        if isinstance(value, dict) and value:
            lines += [f"{indent}{_flow(key)}:", *_block(value, indent + "  ")]
        else:
            is_bare = isinstance(value, Blank) and not re.search(": | #", value)
            lines.append(f"{indent}{_flow(key)}: {value if is_bare else _flow(value)}")
    return lines


def _flow(value: Any) -> str:
    if isinstance(value, dict):
        return f"{{{inline(value)}}}"
    if isinstance(value, list):
        return f"[{', '.join(map(_flow, value))}]"
    is_word = isinstance(value, str) and re.fullmatch(r"[A-Za-z][\w./-]*( [\w./-]+)*", value)
    return value if is_word and value.lower() not in _YAML_WORDS else json.dumps(value, ensure_ascii=False)
