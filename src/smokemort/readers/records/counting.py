"""Count records by cell: leave out those that cannot be placed, and understand each label of the rest."""

import re
from typing import Any

import numpy as np
import pandas as pd

from smokemort.readers.engine.words import SKIP, Words, matches, parses
from smokemort.readers.parsed import DEATH_RECORDS, Parsed
from smokemort.readers.records import ages, calendar, dates, opening, roles, whereabouts
from smokemort.readers.records.store import FEWEST_QUOTED, Labels, Store
from smokemort.readers.source import Blank, Source
from smokemort.readers.tables import cells
from smokemort.readers.tables.grid import categorical
from smokemort.readers.vocabulary import causes, icd, numbers, values
from smokemort.readers.vocabulary.names import clean, fold
from smokemort.readers.vocabulary.sexes import two_readings
from smokemort.readers.vocabulary.unknowns import is_unknown
from smokemort.settings.hints import as_list

Key = tuple[Labels, list[Any]]
_PAIRS = {"years": ("year_start", "year_end"), "ages": ("age_start", "age_end"), "cause": ("code_system", "cause")}
# Records of unknown sex or year are left out. With more than this share of them, the rest would mislead.
_MOST_UNKNOWN = 0.05
_OTHER_SEX = re.compile(r"[0389xin]|99|other|indetermin\w+|undetermined|intersex|non.?binary")
_ILL_DEFINED = {"": "R99", "icd10": "R99", "icd9": "7999", "icd8": "7969", "icd7": "7955", "name": "other_causes"}
# Cancers of the prostate, and of the cervix, uterus and ovary.
_OF_ONE_SEX = {"male": ("C61",), "female": ("C53", "C54", "C55", "C56")}


def read(source: Source) -> Parsed:
    start = opening.find(source)
    if start is None:
        raise source.error("it is said to hold records, but its lines are not rows with one number of columns.")
    if not start.rows:
        raise source.error("it has a header but no rows.")
    found, parsed = roles.find(source, start), Parsed(DEATH_RECORDS)
    hints = source.hints
    chosen = {name: roles.position(source, start, name) for name in (*(hints.keep or {}), *(hints.drop or {}))}
    positions = sorted({*chosen.values(), *(at for each in found.values() for at in each)})
    count = _Count(Store(source, start, positions, parsed), found)
    count.choose_rows(chosen)
    _add_deaths(source, parsed, count.cells())
    parsed.notes[:] = dict.fromkeys(parsed.notes)
    return parsed


class _Count:
    def __init__(self, records: Store, found: roles.Roles) -> None:
        self.records, self.roles = records, found
        self.source, self.parsed, self.words = records.source, records.parsed, Words(records.source.hints)

    def _columns(self, role: str) -> list[int | str]:
        return [*self.roles[role]] if role in self.roles else [getattr(self.source.hints, role, None) or ""]

    def _labels(self, *names: str) -> Labels:
        return self.records.labels([column for role in names for column in self._columns(role)])

    def choose_rows(self, chosen: dict[str, int]) -> None:
        hints = self.source.hints
        self._drop_lines_that_are_no_records()
        for key, given in (("keep", hints.keep), ("drop", hints.drop)):
            for name, patterns in (given or {}).items():
                labels = self.records.labels([chosen[name]])
                is_named = np.array([matches(text, as_list(patterns)) for (text,) in labels.texts])
                if key == "keep" and not is_named.any():
                    raise self.source.error(f"no record has a label under {name} that `keep` names.")
                self.records.drop(labels, is_named ^ (key == "keep"), f"by `{key}` under {name}")
        for role, positions in self.roles.items():
            dimension = "geo" if role.startswith(roles.PLACE) else role
            if SKIP in (hints.labels or {}).get(dimension, {}).values():
                labels = self.records.labels(positions[:1])
                is_skipped = [self.words.meaning(dimension, text) == SKIP for (text,) in labels.texts]
                self.records.drop(labels, is_skipped, f"{dimension} labelled skip")
        if "age" in self.roles:
            labels = self._labels("age")
            self.records.drop(labels, [values.is_total(texts[0]) for texts in labels.texts], "total of ages")

    def _drop_lines_that_are_no_records(self) -> None:
        positions = [self.roles[role][0] for role in ("sex", "age", "age_unit") if role in self.roles]
        if positions:
            labels, headings = self.records.labels(positions), tuple(map(self.records.heading, positions))
            self.records.drop(labels, [texts == headings for texts in labels.texts], "header row")
        if len(positions) > 1:
            self.records.drop(labels, [not any(texts) for texts in labels.texts], "no sex and no age")

    def cells(self) -> pd.DataFrame:
        """Sexes and years come first, since they leave records out."""
        keys = {"sex": self._sexes()}
        days = self._dates() if "date" in self.roles else None
        keys["years"] = self._years(days)
        age_labels = self._labels("age", "age_unit") if "age_unit" in self.roles else self._labels("age")
        keys["ages"] = age_labels, ages.read(age_labels, self.words, self.parsed)
        keys["cause"] = self._causes(last_year=max(end for _, end in keys["years"][1]))
        keys["geo"] = whereabouts.read(self.records, self.roles, self.words)
        keys["subgroup"] = self._subgroups()
        if days:
            self._note_days(days, keys["years"])
        weights = self._weights()
        counted = self.records.count(keys, weights)
        if not self.parsed.basis.adds_up_subgroups:
            return counted
        labels, names = keys["subgroup"]
        everyone = self.records.count(keys | {"subgroup": (labels, ["all"] * len(names))}, weights)
        kind = {"subgroup": pd.CategoricalDtype(["all", *sorted(set(names) - {""})])}
        stated = counted[counted["subgroup"] != ""]
        stated["subgroup"] = stated["subgroup"].cat.set_categories(kind["subgroup"].categories)
        return pd.concat([everyone.astype(kind), stated], ignore_index=True)

    def _leave_out_unknown(self, labels: Labels, is_lacking: list[bool], what: str) -> None:
        if labels.share(is_lacking) > _MOST_UNKNOWN and labels.records[is_lacking].sum() >= FEWEST_QUOTED:
            raise self.source.error(
                f"{labels.share(is_lacking):.0%} of its records have no {what} under {labels.heading}, and would be "
                "left out. Name another column, or leave them out yourself under `drop`.",
                int(labels.first_lines[is_lacking][0]),
            )
        self.records.drop(labels, is_lacking, f"unknown {what}")

    def _sexes(self) -> Key:
        labels = self._labels("sex")
        texts = [self.words.meaning("sex", text) for (text,) in labels.texts]
        is_rare = labels.records < _MOST_UNKNOWN * labels.records.sum()
        texts = [
            "unknown" if is_unknown(text) or (rare and _OTHER_SEX.fullmatch(fold(text).removesuffix(".0"))) else text
            for text, rare in zip(texts, is_rare, strict=True)
        ]
        common = [at for at, rare in enumerate(is_rare) if not rare and texts[at] != "unknown"]
        given = {text: said for (text,) in labels.texts if (said := self.words.given("sex", text))}
        typed = [labels.texts[at][0] for at in common]
        is_doubtful = "sex" in self.roles and two_readings(typed, given, fold(labels.heading))
        if is_doubtful or any(not parses(values.sex, texts[at]) for at in common):
            trials = iter([*values.SEXES, *["unknown"] * len(common)])
            asked = {text: Blank("female or male", next(trials)) for text in typed}
            raise self.source.needs(f"the sexes under {labels.heading} are in doubt", {"labels": {"sex": asked}})
        meanings = dict(zip(labels.texts, texts, strict=True))
        sexes = labels.parse(lambda text: _sex(meanings[text,]))
        self.records.drop(labels, [sex == "both" for sex in sexes], "total of both sexes")
        self._leave_out_unknown(labels, [sex == "unknown" for sex in sexes], "sex")
        return labels, sexes

    def _dates(self) -> Key:
        labels = self._labels("date")
        found = dates.read(labels)
        if "year" not in self.roles:
            self._leave_out_unknown(labels, [day == dates.UNKNOWN for day in found], "year")
        return labels, found

    def _years(self, days: Key | None) -> Key:
        if days and "year" not in self.roles:
            return days[0], [(year, year) for year, _, _ in days[1]]
        labels = self._labels("year")
        years = labels.parse(lambda text: _period(self.words.meaning("year", text)))
        self._leave_out_unknown(labels, [period == (0, 0) for period in years], "year")
        return labels, years

    def _note_days(self, days: Key, years: Key) -> None:
        """Where a column of years disagrees with the dates, as a year of registration does, it alone counts."""
        counted = self.records.count({"day": days, "years": years})
        rows = [(day, deaths) for day, (year, _), deaths in counted.itertuples(index=False) if day[0] == year]
        self.parsed.basis.records_by_day = [[*day, int(deaths)] for day, deaths in rows]
        if partial := calendar.part_years(self.parsed.basis.records_by_day):
            self.parsed.notes.append(f"by its dates it has only part of {', '.join(map(str, partial))}")

    def _causes(self, last_year: int) -> Key:
        """Of several columns, the first that is filled holds the cause."""
        labels = self._labels("cause", "code_system")
        texts = {each: next((text for text in each[:-1] if not is_unknown(text)), "") for each in labels.texts}
        texts = {each: self.words.meaning("cause", text) for each, text in texts.items()}
        if labels.share([text[:1].isdigit() and not each[-1] for each, text in texts.items()]) > 0.5:
            raise self.source.needs(
                f"the codes under {labels.heading} are numbers, which could be of ICD-7, 8 or 9",
                {"code_system": Blank("icd7, icd8 or icd9", "icd9")},
            )

        def cause(*each: str) -> causes.Cause:
            system = causes.code_system(each[-1])
            if texts[each].startswith("name:"):
                return "name", causes.cause_name(texts[each].removeprefix("name:"))
            return causes.cause(texts[each] or _ILL_DEFINED[system], system, last_year)

        found = labels.parse(cause)
        if lacking := labels.share([not text for text in texts.values()]):
            self.parsed.notes.append(f"{_percent(lacking)} of the records have no cause, and count as ill-defined")
        if ("name", "all_causes") in found and len(set(found)) > 1:
            at = found.index(("name", "all_causes"))
            raise labels.error(at, "is all causes, and the other rows are added up. Leave it out under `drop`.")
        return labels, found

    def _subgroups(self) -> Key:
        """A record of unknown subgroup has a blank."""
        labels = self._labels("subgroup")
        if "subgroup" not in self.roles:
            return labels, labels.parse(values.subgroup)
        found = labels.parse(lambda *texts: _subgroup(self.words.meaning("subgroup", clean(" ".join(texts)))))
        if lacking := labels.share([not name for name in found]):
            self.parsed.notes.append(f"{_percent(lacking)} of the records have no subgroup, and count in `all` only")
        self.parsed.basis.adds_up_subgroups = True
        return labels, found

    def _weights(self) -> np.ndarray | None:
        if "value" not in self.roles:
            return None
        labels = self._labels("value")
        texts = [self.words.bare(each[0], "value") for each in labels.texts]
        grid = labels.as_grid({labels.heading: texts}, self.parsed, self.records.opening.delimiter)
        weights, _ = numbers.counts(grid, labels.heading)
        if (is_bad := ~(weights >= 0)).any():
            raise labels.error(int(is_bad.argmax()), "is not a number of deaths. Give every row one, of 0 or more.")
        return weights[labels.ids]


def _sex(text: str) -> str:
    try:
        return values.sex(text)
    except ValueError:
        raise ValueError("is not a sex. Correct it, or give it under `labels` as female, male or unknown") from None


def _period(text: str) -> tuple[int, int]:
    return (0, 0) if is_unknown(text) or re.fullmatch(r"9999(\.0)?", text) else values.years(text)


def _subgroup(text: str) -> str:
    if is_unknown(text):
        return ""
    if (name := values.subgroup(text)) == "all":
        raise ValueError("is a total, and the other rows are added up. Leave it out under `drop`")
    return name


def _percent(share: float) -> str:
    """Coarse, so that it gives no small count away."""
    return f"{share:.0%}" if share >= 0.01 else "under 1%"


def _add_deaths(source: Source, parsed: Parsed, counted: pd.DataFrame) -> None:
    frame = counted[["geo", "subgroup", "sex", "deaths"]].copy()
    for key, names in _PAIRS.items():
        pairs, ids = list(counted[key].cat.categories), counted[key].cat.codes.to_numpy()
        for name, each in zip(names, zip(*pairs, strict=True), strict=True):
            frame[name] = categorical(ids, each) if key == "cause" else np.array(each, np.int32)[ids]
    found = list(counted["cause"].cat.categories)
    frame["sex"] = frame["sex"].cat.set_categories(values.SEXES)
    _refuse_swapped_sexes(source, frame)
    deaths = cells.as_deaths(
        frame,
        absent_is_zero=True,
        covers_all_causes=causes.reaches_beyond_neoplasms(found),
        covers_all_ages=True,
        is_grouped=any(icd.is_group(cause) for _, cause in found),
    )
    parsed.add("deaths", deaths)


def _refuse_swapped_sexes(source: Source, frame: pd.DataFrame) -> None:
    """1 and 2 are read as male and female, and some offices have them the other way round."""
    fitting = others = 0.0
    for sex, starts in _OF_ONE_SEX.items():
        codes = [code for code in frame["cause"].cat.categories if code.startswith(starts) and not icd.is_group(code)]
        rows = frame[frame["cause"].isin(codes)]
        fitting += rows.loc[rows["sex"] == sex, "deaths"].sum()
        others += rows.loc[rows["sex"] != sex, "deaths"].sum()
    if others >= 2 * FEWEST_QUOTED and others > 9 * fitting:
        raise source.error(
            "as its sexes were read, women die of prostate cancer or men of cancers of the uterus and ovary. "
            'Say what its codes mean, as in `labels: {sex: {"1": female, "2": male}}`.'
        )
