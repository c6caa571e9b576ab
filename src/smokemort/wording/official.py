"""CDC's figure for the United States or a state beside ours, and what lies between them."""

from functools import cache

from smokemort import project
from smokemort.wording import Row, answers, names, numbers
from smokemort.wording.shown import STANDS_FOR_ITS_PLACE

_YEARS = "2005-2009"
# The rows that `comparison` takes: a place's latest period, and any within CDC's years.
ROWS = f"""(
    with american as (
        from {answers.ROWS}
        where
            (geo = 'USA' or geo_level = 'state') and subgroup = 'all' and not is_synthetic
            and attributable_fraction is not null and {STANDS_FOR_ITS_PLACE}
        qualify
            year_end = max(year_end) over (partition by dataset, analysis, geo)
            or (year_start >= 2005 and year_end <= 2009)
    ),

    causes as (
        from attributable_deaths_by_cause
        union all by name
        select *, 'both' as sex from total_attributable_deaths_by_cause
    ),

    lung as (
        select {answers.ESTIMATE}, sex, annual_attributable_deaths as annual_lung_deaths
        from causes
        where cause = 'lung_cancer' and geo = 'USA'
    )

    from american left join lung using ({answers.ESTIMATE}, sex)
)"""


@cache
def _of_states() -> dict[tuple[str, str], float]:
    rows = (row for row in project.seed("published_figures") if row["source"] == f"CDC SAMMEC, {_YEARS}")
    return {(row["geo"], row["sex"]): float(row["published_value"]) for row in rows}


def _of_nation(sex: str) -> dict[str, Row]:
    """Each row of the seed, with the deaths of one sex or of both."""
    sexes = ("female", "male") if sex == "both" else (sex,)
    rows = project.seed("official_us_deaths")
    return {row["count"]: row | {"deaths": sum(float(row[each]) for each in sexes)} for row in rows}


def figure(row: Row) -> str | None:
    """CDC's figure, with what it includes."""
    who, nation = "" if row["sex"] == "both" else f" for {names.PEOPLE[row['sex']]}", _of_nation(row["sex"])
    if row["geo"] == "USA":
        total, own, second_hand = (nation[name]["deaths"] for name in ("all", "own_smoking", "second_hand"))
        return (
            f"CDC's figure{who} is {numbers.deaths(total)} deaths a year, for {_YEARS}. It has {numbers.deaths(own)} "
            f"from people's own smoking at ages 35 and over. Unlike ours, it adds {numbers.roughly(second_hand)} from "
            f"second-hand smoke, and {numbers.roughly(total - own - second_hand)} among infants and in fires."
        )
    if (deaths := _of_states().get((row["geo"], row["sex"]))) is None:
        return None
    return (
        f"CDC's figure{who} in this state is {numbers.deaths(deaths)} deaths a year, for {_YEARS}, from people's own "
        "smoking at ages 35 and over."
    )


def difference(row: Row) -> str:
    """What accounts for the difference, as far as our own runs show it."""
    nation = _of_nation(row["sex"])
    own = nation["own_smoking"]["deaths"]
    said = [f"Ours is {answers.deaths_a_year(row)}, for {names.period(row)} and ages {names.ages(row)}."]
    if run := nation.get(row["method"]):
        said.append(
            f"On the whole country's deaths of {_YEARS}, at ages {run['age_start']} and over and with its usual "
            f"settings, the {names.method(row)} method gives {numbers.deaths(run['deaths'])}, or "
            f"{numbers.share(run['deaths'] / own)} of CDC's count from people's own smoking. That gap comes from "
            "the method and its ages alone. Any further one comes from the years, ages, data and settings used here."
        )
    else:
        said.append(f"We have no run of this method on {_YEARS}, so we cannot say how much the method itself explains.")
    if row["annual_lung_deaths"] is not None:
        lung, ours = nation["lung_cancer"]["deaths"], row["annual_lung_deaths"]
        our_others = row["annual_attributable_deaths"] - ours
        said.append(
            f"Lung cancer is {numbers.roughly(lung)} of CDC's count and {numbers.roughly(ours)} of ours. "
            f"Other diseases are {numbers.roughly(own - lung)} and {numbers.roughly(our_others)}."
        )
    return " ".join(said)
