"""What is said of an estimate: the answer, its range and its caveats. Every count is by the year."""

from smokemort.statistics import error_kinds
from smokemort.wording import Row, flags, names, numbers

# On a first screen. The others fold away.
CAVEATS_SHOWN = 2
ESTIMATE = "dataset, analysis, geo, subgroup, year_start, year_end"
# SQL for the share of a period's count that one year has. A place may lack some years of its period.
A_YEAR = "coalesce(annual_attributable_deaths / nullif(attributable_deaths, 0), 1 / (year_end - year_start + 1))"
# The rows that the functions here take: each sex, and both together.
ROWS = f"""(
    with totals as (
        from attributable_deaths
        union all by name
        select *, 'both' as sex from total_attributable_deaths
    ),

    alternatives as (
        select
            {ESTIMATE}, coalesce(sex, 'both') as sex, min(members_present) as members_present,
            sum(attributable_deaths) / nullif(sum(deaths), 0) as fraction
        from sensitivity
        where is_complete
        group by {ESTIMATE}, choice, alternative, rollup (sensitivity.sex)
        having count(attributable_deaths) = 1 + grouping(sensitivity.sex)
    ),

    choices as (
        select {ESTIMATE}, sex, members_present, min(fraction) as lowest, max(fraction) as highest
        from alternatives
        group by all
    )

    select
        totals.*, places.name as place_name, analyses.is_synthetic, analyses.cigarettes_per_day,
        {A_YEAR.replace("year_end - year_start", "totals.year_end - totals.year_start")} as a_year,
        attributable_deaths_lower * a_year as annual_lower,
        attributable_deaths_upper * a_year as annual_upper,
        if(lowest is null, null, least(lowest, attributable_fraction)) as lowest_fraction,
        if(lowest is null, null, greatest(highest, attributable_fraction)) as highest_fraction
    from totals
    left join choices using ({ESTIMATE}, sex, members_present)
    left join places using (dataset, geo)
    inner join analyses using (dataset, analysis)
)"""
_HOLES = {
    "absent": "Some counts are absent from the files",
    "absent place": "Some places are absent from the files",
    "absent year": "Some years are absent from the files",
    "contradictory": "Some counts contradict each other",
    "hidden": "The publisher left some small counts out",
    "incomplete fit": "Some counts that the method was fitted to are lacking",
    "missing": "Some counts are missing from the files",
    "no causes": "Some deaths are not given by cause",
    "no population": "The population is lacking for some ages or places",
    "no survey": "No figures on smoking cover some ages or places",
    "not separable": "The files mix some causes of death that the method needs apart",
    "part of a year": "The files seem to hold only part of a year",
    "suppressed": "The publisher suppressed some small counts",
    "unknown age": "Some deaths cannot be given an age",
}


def is_estimated(row: Row) -> bool:
    return row["attributable_fraction"] is not None


def deaths_a_year(row: Row) -> str:
    return numbers.deaths(row["annual_attributable_deaths"], row["annual_upper"])


def answer(row: Row) -> str:
    """Where the method may not suit the place, it says what the method gives, and not what smoking did."""
    who = names.people(row)
    if not is_estimated(row):
        why = f"withheld, because it {row['withheld_reason']}" if row["withheld_reason"] else "not available"
        return f"The estimate for {who} is {why}."
    number = deaths_a_year(row)
    deaths = f"about {number} {'death' if number == '1' else 'deaths'} a year"
    if row["caution"]:
        claim = f"the {names.method(row)} method attributes {deaths} to smoking among {who}"
    else:
        claim = f"smoking caused {deaths} among {who}"
    claim = f"In these synthetic data, {claim}" if row["is_synthetic"] else names.capital(claim)
    whole = "all their deaths" if row["is_complete"] else "their deaths that the data cover"
    return f"{claim}. That is {numbers.share(row['attributable_fraction'])} of {whole}."


def ranges(row: Row) -> str | None:
    if not is_estimated(row):
        return None
    deaths, upper, said = row["annual_attributable_deaths"], row["annual_upper"], []
    if upper is not None:
        alone = ", for chance alone," if row["interval_covers"] == error_kinds.KINDS["chance"] else ""
        limits = numbers.deaths_between(row["annual_lower"], upper, deaths, upper)
        said.append(f"The 95% interval{alone} is {limits} deaths a year.")
    if row["lowest_fraction"] is not None:
        ends = (row[end] * row["deaths"] * row["a_year"] for end in ("lowest_fraction", "highest_fraction"))
        margin = 0 if upper is None else upper - deaths
        lowest, highest = (numbers.deaths(end, end + margin) for end in ends)
        span = "about the same" if lowest == highest else f"{lowest} to {highest}"
        said.append(f"With other reasonable choices within the method, the number is {span}.")
    return " ".join(said) or None


def brief(row: Row) -> str:
    """The estimate as it stands in a list, beside those of other methods or places."""
    if not is_estimated(row):
        return "withheld" if row["withheld_reason"] else "no estimate"
    doubts = flags.raised({name: row[name] for name in ("is_complete", "is_unreliable")})
    doubts += [] if row["is_complete"] else [_direction(row)]
    doubts += ["with caveats on the method"] if row["caution"] else []
    deaths = f"{deaths_a_year(row)} a year, {numbers.share(row['attributable_fraction'])} of deaths"
    return f"{deaths} at ages {names.ages(row)}" + (f" ({', '.join(doubts)})" if doubts else "")


def deaths_and_share(row: Row) -> str | None:
    """The label of a cause's bar."""
    if row["annual_attributable_deaths"] is None:
        return None
    return deaths_a_year(row) + (f" ({numbers.share(row['attributable_fraction'])})" if is_estimated(row) else "")


def caveats(row: Row) -> list[str]:
    """What a reader must know before quoting the answer, the weightiest first."""
    if not is_estimated(row):
        return [] if row["is_complete"] else [f"{_hole(row)}."]
    said = [row["caution"]] if row["caution"] else []
    if not row["is_complete"]:
        said.append(f"{_hole(row)}, {_direction(row)}.")
    if row["is_unreliable"]:
        said.append("The number is not reliable, because the counts behind it are too small.")
    if row["is_approximate"]:
        said.append(f"The number is approximate, because of {names.listed(row['approximate_reason'].split(', '))}.")
    if row["is_rounded"]:
        said.append("The counts behind it were rounded, to protect people's privacy.")
    return said


def _hole(row: Row) -> str:
    return _HOLES.get(row["incomplete_reason"], f"The data are incomplete ({row['incomplete_reason']})")


def _direction(row: Row) -> str:
    """Which way the holes can move the number, by its bounds. With no upper bound, it can be any amount too low."""
    deaths = row["annual_attributable_deaths"]
    least, most = (row[f"attributable_deaths_at_{end}"] for end in ("least", "most"))
    least, most = (least or 0) * row["a_year"], None if most is None else most * row["a_year"]
    ways = []
    if most is None:
        ways.append("too low")
    elif most > 1.001 * deaths:
        ways.append(f"too low by up to {numbers.roughly(most - deaths)}")
    if least < 0.999 * deaths:
        ways.append(f"too high by up to {numbers.roughly(deaths - least)}")
    return f"so the number may be {', or '.join(ways)}" if ways else "but that hardly moves the number"
