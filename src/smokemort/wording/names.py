"""The names that people know for sexes, ages, periods, methods, sets and analyses."""

from collections import Counter
from collections.abc import Sequence
from itertools import groupby
from operator import itemgetter

from smokemort.readers.vocabulary.names import set_name
from smokemort.settings.methods import METHODS
from smokemort.warehouse import sql
from smokemort.wording import Row

PEOPLE = {"both": "women and men", "female": "women", "male": "men"}
MODELS = {
    "fenelon_preston": "Fenelon and Preston's model",
    "preston_glei_wilmoth": "Preston, Glei and Wilmoth's model",
    "rostron": "Rostron's model",
    "lariscy": "Lariscy's model",
}
_SETS = {
    "fenelon_preston_2012": "Fenelon and Preston 2012",
    "lariscy_2019": "Lariscy 2019",
    "cps2": "CPS-II",
    "nhis": "NHIS",
    "kcps": "Korean KCPS",
    "kcps_ihd_stroke": "Korean KCPS heart disease and stroke",
    "nhs_digital_2018": "NHS Digital 2018",
    "rcp_2018": "Royal College of Physicians 2018",
    "peto_lopez": "Peto-Lopez",
    "peto_lopez_vascular": "Peto-Lopez vascular",
    "dai_2022": "Dai et al. 2022",
}


def listed(items: Sequence[str]) -> str:
    return " and ".join(filter(None, (", ".join(items[:-1]), items[-1])))


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def ages(row: Row) -> str:
    return f"{row['age_start']} and over" if row["age_end"] is None else f"{row['age_start']} to {row['age_end']}"


def people(row: Row) -> str:
    return f"{PEOPLE[row['sex']]} aged {ages(row)}"


def period(row: Row) -> str:
    return "-".join(map(str, dict.fromkeys((row["year_start"], row["year_end"]))))


def place_and_period(row: Row) -> str:
    subgroup = "" if row["subgroup"] == "all" else f" ({row['subgroup']})"
    return f"{row['place_name']}{subgroup}{row['coverage']}, {period(row)}"


def method(row: Row) -> str:
    """As in "the ... method"."""
    return METHODS[row["method"]].title if row["cigarettes_per_day"] is None else "dose-response"


def shipped_sets(connection: sql.Connection) -> dict[str, dict[str, str]]:
    """Each dataset's names of the shipped sets, less any that a file of the user's replaces and must not pass for."""
    sets = {dataset: dict(_SETS) for (dataset,) in connection.execute("select dataset from datasets").fetchall()}
    own = "select dataset, file, member from source_files where regexp_matches(roles, 'coefficients|risks|rates')"
    for dataset, file, member in connection.execute(own).fetchall():
        sets[dataset].pop(set_name(member or file), None)
    return sets


def analyses(connection: sql.Connection) -> dict[str, dict[str, str]]:
    """Each dataset's labels of the analyses that ran, with the settings that tell one from the others."""
    sets = shipped_sets(connection)
    ran = sql.rows(connection, "from analyses where status = 'ran' order by dataset, analysis").to_pylist()
    found: dict[str, dict[str, str]] = {dataset: {} for dataset in sets}
    for dataset, rows in groupby(ran, itemgetter("dataset")):
        own = list(rows)
        labels = {row["analysis"]: _label(row, own, sets[dataset]) for row in own}
        uses = Counter(labels.values())
        found[dataset] = {name: f'"{name}", {label}' if uses[label] > 1 else label for name, label in labels.items()}
    return found


def _label(row: Row, ran: list[Row], sets: dict[str, str]) -> str:
    def named(setting: str) -> str:
        return sets.get(row[setting], f'"{row[setting]}"')

    def differs(setting: str) -> bool:
        return len({each[setting] for each in ran if each["method"] == row["method"]}) > 1

    settings = []
    if row["model"]:
        settings += [f"refitted with {MODELS[row['model']]}", *(["by cause"] if row["cause_list"] != "basic" else [])]
    elif row["coefficients"]:
        settings.append(named("coefficients"))
    if row["cigarettes_per_day"]:
        settings.append(f"{row['cigarettes_per_day']:g} cigarettes a day")
    elif row["relative_risks"] not in (None, "peto_lopez"):
        settings.append(f"{named('relative_risks')} risks")
    if row["never_smokers"] not in (None, "cps2") and differs("never_smokers"):
        settings.append(f"{named('never_smokers')} never smokers")
    if row["lag_years"]:
        settings.append(f"{row['lag_years']}-year lag")
    if row["former_smokers"] is False:
        settings.append("current smokers only")
    if row["period_years"] > 1 and differs("period_years"):
        settings.append(f"{row['period_years']}-year periods")
    if row["lung_rates"] == "smoothed":
        settings.append("smoothed")
    return capital(method(row)) + (f" ({', '.join(settings)})" if settings else "")
