"""What is said of the years and production lost, of second-hand smoke and of quitting. Every count is by the year."""

from collections.abc import Callable
from dataclasses import dataclass

from smokemort.wording import Row, flags, names, numbers
from smokemort.wording.answers import A_YEAR, ESTIMATE
from smokemort.wording.shown import sum_if_all_known

YEARS_AFTER = 10


def _for_each_sex_and_both(source: str, sums: list[str], keys: tuple[str, ...] = (), more: str = "") -> str:
    """Both sexes are added up only where they cover the same ages and places."""
    key = ", ".join((ESTIMATE, *keys))
    return f"""(
        select
            {key}, coalesce(sex, 'both') as sex, min(age_start) as age_start, min(age_end) as age_end,
            min(members_present) as members_present, min(members_total) as members_total,
            min(coverage) as coverage,
            bool_and(is_complete) as is_complete, bool_or(is_unreliable) as is_unreliable,
            bool_or(is_approximate) as is_approximate, bool_or(is_rounded) as is_rounded,
            {", ".join(f"{sum_if_all_known(f'rows.{column}')} as {column}" for column in sums)}{more}
        from {source} as rows
        group by {key}, rollup (rows.sex)
        having
            count(distinct rows.sex) = 1 + grouping(rows.sex)
            and count(distinct (rows.age_start, rows.age_end, rows.members_present)) = 1
    )"""


def _flagged(sentence: str, row: Row) -> str:
    doubts = flags.raised(row)
    return f"{sentence} ({', '.join(doubts)})." if doubts else f"{sentence}."


def _years_lost(row: Row) -> str | None:
    years = row["standard_years_lost"] if row["years_lost"] is None else row["years_lost"]
    if years is None or not row["attributable_deaths"]:
        return None
    said = _flagged(
        f"Among {names.people(row)}, each year's deaths from smoking cost about "
        f"{numbers.roughly(years * row['a_year'])} years of life, or {years / row['attributable_deaths']:.0f} for each "
        f"death{', by the standard life table' if row['years_lost'] is None else ''}",
        row,
    )
    if row["productivity_lost"] is None:
        return said
    money = (
        f"{numbers.roughly(row['productivity_lost'] * row['a_year'])} {row['currency'] or 'in an unstated currency'}"
    )
    prices = row["price_year"] or "an unstated year"
    said += f" What those people would have produced is worth about {money} a year, at the prices of {prices}."
    return f"{said} {row['caution']}" if row["caution"] else said


def _second_hand(row: Row) -> str | None:
    if row["annual_attributable_deaths"] is None:
        return None
    causes = names.listed([cause.replace("_", " ").replace("copd", "COPD") for cause in row["causes"].split(",")])
    return _flagged(
        f"Among {names.people(row)}, our reading of the method attributes about "
        f"{numbers.roughly(row['annual_attributable_deaths'])} further deaths a year from {causes} "
        "to second-hand smoke",
        row,
    )


def _avoided(row: Row) -> str | None:
    main, other = row["annual_deaths_avoided"], row["annual_deaths_avoided_by_other_curves"]
    if main is None or other is None:
        return None
    if row["share_quitting"] is None:
        event = f"smoking fell to {100 * row['target_prevalence']:.3g}% wherever it is higher"
    else:
        event = f"{100 * row['share_quitting']:.3g}% of smokers quit"
    if not main and not other:
        return f"If {event}, no fewer {names.people(row)} would die."
    return _flagged(
        f"If {event}, about {numbers.roughly(main)} fewer {names.people(row)} would die each year after "
        f"{YEARS_AFTER} years, or {numbers.roughly(other)} by a second estimate of how fast their risk falls",
        row,
    )


@dataclass(frozen=True)
class Topic:
    """`rows` is SQL for what `tell` takes: a row for each estimate and sex, and for both sexes."""

    rows: str
    tell: Callable[[Row], str | None]


# By the mart that each is told from.
TOPICS = {
    "potential_years_lost": Topic(
        _for_each_sex_and_both(
            f"""(
                from potential_years_lost
                inner join (select {ESTIMATE}, sex, {A_YEAR} as a_year from attributable_deaths) using ({ESTIMATE}, sex)
            )""",
            ["attributable_deaths", "years_lost", "standard_years_lost", "productivity_lost"],
            more=""", max(a_year) as a_year, min(currency) as currency, min(price_year) as price_year,
            min(caution) as caution""",
        ),
        _years_lost,
    ),
    "second_hand_deaths": Topic(
        _for_each_sex_and_both(
            "second_hand_deaths",
            ["annual_attributable_deaths"],
            more=", string_agg(distinct cause, ',' order by cause) as causes",
        ),
        _second_hand,
    ),
    "deaths_avoided": Topic(
        _for_each_sex_and_both(
            f"(from deaths_avoided where years_after = {YEARS_AFTER})",
            ["annual_deaths_avoided", "annual_deaths_avoided_by_other_curves"],
            keys=("scenario", "share_quitting", "target_prevalence"),
        ),
        _avoided,
    ),
}
