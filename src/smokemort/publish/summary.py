"""What a refresh prints for people: each dataset's first screen. The detail is under `--json`."""

from collections.abc import Iterator
from typing import Any

from smokemort.publish.outcome import collect
from smokemort.wording import Row, answers, names, numbers

__all__ = ["as_text", "collect"]


def as_text(result: dict[str, Any]) -> str:
    if result["status"] == "unchanged":
        lines = [f"Nothing changed since refresh {result['refresh_id']} ({result['refreshed_at']}); nothing was built."]
    else:
        carried = f"; {len(result['carried_over'])} of {len(result['datasets'])} datasets had not changed"
        lines = [f"Published refresh {result['refresh_id']} in {result['seconds']:.0f} s"]
        lines[0] += f"{carried}." if result["carried_over"] else "."
    # Beside real data, a synthetic dataset is only a demonstration.
    in_full = [row for row in result["datasets"] if not row["is_synthetic"]] or result["datasets"]
    for dataset in in_full:
        lines += ["", *_dataset(dataset, result)]
    if others := [_one_line(dataset, result) for dataset in result["datasets"] if dataset not in in_full]:
        lines += ["", *others]
    if result["answers"]:
        lines += ["", "The report has every place, year and method, and --json more of the above."]
    lines += ["", *(f"{name.capitalize():9}{result[name]}" for name in ("database", "parquet", "report"))]
    return "\n".join(lines)


def _own(dataset: Row, rows: list[Row]) -> list[Row]:
    return [row for row in rows if row["dataset"] == dataset["dataset"]]


def _name(dataset: Row) -> str:
    return dataset["dataset"] + (" (synthetic data)" if dataset["is_synthetic"] else "")


def _one_line(dataset: Row, result: dict[str, Any]) -> str:
    screens, warnings = _own(dataset, result["answers"]), _own(dataset, result["warnings"])
    said = (
        [f"{screens[0]['heading']}.", screens[0]["answer"], *screens[0]["caveats"][:1]] if screens else ["No estimate."]
    )
    if warnings:
        said.append(f"Warnings: {', '.join(row['check_name'] for row in warnings)}.")
    return f"{_name(dataset)}: {' '.join(said)}"


def _dataset(dataset: Row, result: dict[str, Any]) -> Iterator[str]:
    screens, never_smokers, analyses, warnings, unread = (
        _own(dataset, result[key]) for key in ("answers", "never_smokers", "analyses", "warnings", "files_not_read")
    )
    yield _name(dataset) + (f": {screens[0]['heading']}. Method: {screens[0]['method']}" if screens else "")
    said = [line for screen in screens for line in _first_screen(screen)]
    said += map(_never_smokers, never_smokers)
    if not screens and not never_smokers:
        # PGW needs the least, so its reason is the one to act on.
        first = min(analyses, key=lambda row: row["method"] != "pgw")
        said.append(f"No deaths could be attributed: for {first['method']}, {first['reason']}.")
    # Of the notes, only those that name a setting ask the user to do something.
    notes = (note for row in analyses for note in (row["notes"] or "").split("; ") if "`" in note)
    said += [dataset["advice"], *(f"{names.capital(note)}." for note in dict.fromkeys(notes))]
    said += (f"warning ({row['check_name']}): {row['message']}" for row in warnings)
    if unread:
        files = (" > ".join(filter(None, (row["file"], row["member"]))) for row in unread)
        said.append(f"Not read as data: {', '.join(files)}")
    yield from (f"  {line}" for line in said if line)


def _first_screen(screen: Row) -> Iterator[str | None]:
    yield screen["answer"]
    yield screen["range"]
    yield from screen["caveats"][: answers.CAVEATS_SHOWN]
    if screen["other_methods"]:
        yield "Other methods give:"
        yield from (f"  {row['method']}: {row['answer']}" for row in screen["other_methods"])
    yield screen["official_figure"]


def _never_smokers(row: Row) -> str:
    who = names.people(row | {"sex": "both" if len(row["sexes"]) > 1 else row["sexes"][0]})
    return (
        f"By the {row['reference']} rates, about {numbers.deaths(row['annual_deaths'])} {who} who never smoked die of "
        f"lung cancer a year ({row['geo']}, {names.period(row)}{', approximate' * row['is_approximate']})."
    )
