"""Hold every mart to what its flags promise, on synthetic worlds whose files are whole, spoiled and as expected.

A fourth copy of each is spoiled too, and has its people twice: in towns, and in wholes or districts.

A mart is covered as soon as it exists. One without flags is taken to say that it is complete and exact.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pandas as pd

from smokemort.publish import database
from smokemort.synthetic import overlapping, spoiling, world

# The rows of one mart and dataset.
Rows = Callable[[str, str], pd.DataFrame]

EXEMPT = {
    **dict.fromkeys(
        ("analyses", "causes", "datasets", "places", "refreshes"), "it describes the data, and has no result"
    ),
    **dict.fromkeys(("data_quality", "deaths_left_out", "source_files"), "it tells of the spoiling itself"),
    **dict.fromkeys(("smoking_prevalence", "survey_death_rates", "survey_risks"), "fewer people are another sample"),
    "estimate_history": "it copies attributable_deaths, of this and earlier refreshes",
}
EXEMPT_COLUMNS = {
    **dict.fromkeys(("lowest_fraction_of_choices", "highest_fraction_of_choices"), "incomplete choices are left out"),
}
_LOSSES = ("years_lost", "standard_years_lost", "productivity_lost")
# The results that have bounds.
BOUNDED = ("attributable_deaths", *_LOSSES, "annual_deaths_avoided")
# How far an approximate or rounded row may lie from the full result, as docs/uncertainty.md states.
TOLERANCES = {
    "attributable_fraction": 0.03,
    "years_of_life_lost": 0.25,
    "share_explained": 0.1,
}
# Each result, with the start of the names of its 95% limits.
INTERVALS = {
    "attributable_deaths": "attributable_deaths",
    "attributable_fraction": "fraction",
    "years_of_life_lost": "years_of_life_lost",
    "share_explained": "share",
    **{name: name for name in (*_LOSSES, "annual_deaths_avoided", "annual_deaths_avoided_by_other_curves")},
}
# These results of the towns do not depend on what other places hold the same people.
_OF_TOWNS_ALONE = ("attributable_deaths", "pgw_coefficients", "pgw_fits")
# Rounded counts may add up to a little more than the true ones.
_ROUNDING = 0.02
# The rows of one world err together, so a few worlds can fall well short of 95%.
FEWEST_COVERED = 0.88


@dataclass
class Findings:
    broken: list[str] = field(default_factory=list)
    # How many rows each promise was tried on.
    tried: dict[str, int] = field(default_factory=dict)
    # For each mart and result, whether each reliable interval held the truth.
    covered: dict[str, list[bool]] = field(default_factory=dict)

    def hold(self, promise: str, rows: pd.DataFrame, is_kept: pd.Series, what: str) -> None:
        self.tried[promise] = self.tried.get(promise, 0) + len(rows)
        if not is_kept.all():
            first = rows[~is_kept].iloc[0]
            keys = ", ".join(str(first[name]) for name in rows if name in ("geo", "year_start", "sex", "analysis"))
            self.broken.append(f"{what} is not {promise} in {(~is_kept).sum()} rows, such as {keys}")


def write(data: Path, seed: int) -> None:
    happened, expected = world.draw(seed)
    if spoiling.small_rows_dropped in (ways := spoiling.ways(seed)):
        # Any code may then be hidden, so no cell is exact, and a refit rightly stops the build.
        del happened.settings["analyses"]["refit"]
    spoiled = spoiling.spoil(happened, seed, [*ways, spoiling.projected_in_another_unit])
    # The months that a year lacks are lacking in a whole as they are in its parts.
    early = [way for way in ways if way is spoiling.part_of_a_year]
    twice = overlapping.beside_its_wholes(spoiling.spoil(happened, seed, early), seed)
    twice = spoiling.spoil(twice, seed, [way for way in ways if way not in early])
    for name, each in {"whole": happened, "spoiled": spoiled, "expected": expected, "twice": twice}.items():
        each.write(data / f"world_{seed}_{name}")


def check(rows: Rows, seeds: Iterable[int], found: Findings | None = None) -> Findings:
    found = found or Findings()
    for seed in seeds:
        ways = spoiling.ways(seed)
        for mart in sorted(set(database.mart_names()) - set(EXEMPT)):
            whole, spoiled, expected = (rows(mart, f"world_{seed}_{name}") for name in ("whole", "spoiled", "expected"))
            label = f"seed {seed} ({', '.join(way.__name__ for way in ways)}): {mart}"
            is_same_sample = spoiling.survey_ages_capped not in ways or not mart.startswith("method_comparison")
            if is_same_sample:
                _against_the_whole(found, label, _beside(_of_the_same_sample(spoiled, ways), whole, mart))
            for each in (whole, spoiled):
                for result, is_covered in _against_the_truth(_beside(each, expected, mart)):
                    if len(is_covered):
                        found.covered.setdefault(f"{mart}.{result}", []).extend(is_covered)
            if mart in _OF_TOWNS_ALONE:
                twice = _beside(rows(mart, f"world_{seed}_twice"), whole, mart)
                _against_the_whole(found, f"{label} of places given twice", twice)
            if mart == "headline_deaths":
                for name in ("whole", "spoiled", "twice"):
                    _against_the_deaths(found, f"{label} of {name}", rows(mart, f"world_{seed}_{name}"), seed)
    return found


def too_seldom_covered(found: Findings) -> list[str]:
    shares = {name: np.mean(held) for name, held in found.covered.items() if len(held) >= 100}
    return [f"{name} is covered {share:.0%} of the time" for name, share in shares.items() if share < FEWEST_COVERED]


def _of_the_same_sample(rows: pd.DataFrame, ways: list[spoiling.Way]) -> pd.DataFrame:
    """People with a capped age are left out, and the rest are another sample, which only its intervals answer for."""
    if spoiling.survey_ages_capped not in ways:
        return rows
    return rows[~rows["analysis"].isin(["survey", "direct"])] if "analysis" in rows else rows[:0]


def _beside(rows: pd.DataFrame, others: pd.DataFrame, mart: str) -> pd.DataFrame:
    """The rows that have the same key and ages as one of `others`, whose columns end in `_other`."""
    keys = [name for name in dict.fromkeys([*database.key(mart), "age_start", "age_end"]) if name in rows]
    flags = {"is_complete": True, "is_approximate": False, "is_rounded": False, "is_reliable": False}
    rows = rows.assign(**{flag: rows[flag].eq(True).fillna(False) if flag in rows else flags[flag] for flag in flags})
    rows["is_exact"] = ~rows["is_approximate"] & ~rows["is_rounded"]
    return rows.merge(others, on=[key for key in keys if key != "dataset"], suffixes=("", "_other"))


def _against_the_whole(found: Findings, label: str, both: pd.DataFrame) -> None:
    exact = both[both["is_complete"] & both["is_exact"]]
    for name in both.select_dtypes(float):
        if f"{name}_other" in both and name not in EXEMPT_COLUMNS:
            is_equal = exact[name].isna() | np.isclose(exact[name], exact[f"{name}_other"], 1e-6, 1e-6)
            found.hold("equal", exact, is_equal, f"{label}.{name}")
    near = both[both["is_complete"] & ~both["is_exact"] & both["is_reliable"]]
    for name in TOLERANCES.keys() & set(both):
        # Wide ages and rounding also move a small place's result about as chance does.
        margin = near.get(f"{INTERVALS[name]}_upper", np.nan) - near[name]
        # Without an interval, an approximate row has the tolerance alone, and a rounded one cannot be judged.
        margin = margin.where(margin.notna() | near["is_rounded"], 0)
        is_far = (near[name] - near[f"{name}_other"]).abs() > TOLERANCES[name] + margin
        found.hold("near", near, ~is_far, f"{label}.{name}")
    for name in (name for name in BOUNDED if f"{name}_at_most" in both):
        rows = both[both["is_exact"]]
        least, most, full = (rows[f"{name}_{end}"] for end in ("at_least", "at_most", "other"))
        slack = 1e-6 + 1e-9 * full
        is_outside = (least > full + slack) | (most < full - slack) | (least < 0)
        found.hold("within its bounds", rows, ~is_outside, f"{label}.{name}")
        if name == "attributable_deaths" and "cause" not in both and "cause_group" not in both:
            known = rows["deaths"].fillna(0) + rows["deaths_not_estimated"]
            is_above = (most > known + 1e-6) & rows["is_complete_other"] & np.isclose(known, rows["deaths_other"])
            found.hold("bounded by its deaths", rows, ~is_above, label)


def _against_the_deaths(found: Findings, label: str, headline: pd.DataFrame, seed: int) -> None:
    """A plain sum of the headline has no death twice, and every death if its rows are complete and no place is lost."""
    deaths = world.draw(seed)[0].deaths.query("subgroup == 'all'")
    sums = []
    for (first, last, sex), own in headline.groupby(["year_start", "year_end", "sex"]):
        is_of_age = deaths["age_start"].between(own["age_start"].min(), own["age_end"].fillna(999).max())
        true = deaths.loc[is_of_age & deaths["year"].between(first, last) & (deaths["sex"] == sex), "deaths"].sum()
        is_rounded = own["is_rounded"].any()
        is_full = own["is_complete"].eq(True).all() and len(own.drop_duplicates(["age_start", "age_end"])) == 1
        is_full &= not (is_rounded or own["is_approximate"].any() or spoiling.cells_lost in spoiling.ways(seed))
        sums.append((first, sex, own["deaths"].sum(), true * is_full, true * (1 + _ROUNDING * is_rounded)))
    rows = pd.DataFrame(sums, columns=["year_start", "sex", "deaths", "least", "most"])
    found.hold("counted once", rows, rows["deaths"].between(rows["least"] - 1e-6, rows["most"] + 1e-6), label)


def _against_the_truth(both: pd.DataFrame) -> Iterator[tuple[str, pd.Series]]:
    for result, limits in INTERVALS.items():
        if result in both and f"{limits}_lower" in both:
            rows = both[both["is_reliable"] & both["is_exact"] & both[[result, f"{result}_other"]].notna().all(axis=1)]
            yield result, rows[f"{result}_other"].between(rows[f"{limits}_lower"], rows[f"{limits}_upper"])
