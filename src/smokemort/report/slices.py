"""What the report reads from each mart, and the text that it stores beside each row."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from smokemort.wording import Row, answers, costs, numbers, official
from smokemort.wording.shown import STANDS_FOR_ITS_PLACE


@dataclass(frozen=True)
class Slice:
    mart: str
    columns: str
    where: str = "true"
    group_by: str = ""
    # SQL for the rows, where they need more than the mart.
    source: str = ""
    # Columns of text, each made from a row that has the slice's columns and `said_from`.
    said: Mapping[str, Callable[[Row], str | None]] = field(default_factory=dict)
    said_from: str = ""
    # About how many bytes a row takes when packed. A slice that has none does not grow with places and years.
    row_bytes: float = 0
    # When the report is too large, the cut that saves the most bytes for its slice's worth is made first.
    worth: float = 1


_WHO = "geo, subgroup, year_start, year_end"
_AGES = "age_start, age_end"
# Whichever of these the mart has, so that no figure lacks one.
_FLAGS = "columns('^(is_complete|is_unreliable|is_approximate|is_rounded|withheld_reason)$')"
_FLAGS_OF_ALL = """bool_and(is_complete) as is_complete, bool_or(is_rounded) as is_rounded,
    bool_or(is_approximate) as is_approximate, min(withheld_reason) as withheld_reason"""
_MEMBERS = "members_present, members_total, coverage"
_ANNUAL_LIMITS = f"""attributable_deaths_lower * {answers.A_YEAR} as annual_lower,
    attributable_deaths_upper * {answers.A_YEAR} as annual_upper"""
_SHARE = f"{_AGES}, deaths, annual_attributable_deaths, attributable_fraction, fraction_lower, fraction_upper, {_FLAGS}"
_ESTIMATE = f"{_SHARE}, {_ANNUAL_LIMITS}"
_ALTERNATIVE = f"{_AGES}, deaths, attributable_deaths, attributable_fraction, {_MEMBERS}, {_FLAGS}"
_BLANK_OR_SOME = "coalesce(attributable_deaths > 0, true)"
_BARS = {"said": answers.deaths_and_share}


def _sum(column: str) -> str:
    """A sum that is the same in whatever order threads add."""
    return f"sum({column}::decimal(18, 6))::double"


def _totals(mart: str, sexes: str, worth: float = 1) -> Slice:
    return Slice(
        mart,
        f"""analysis, {_WHO}, sex, geo_level, {_SHARE}, annual_lower, annual_upper, interval_covers, caution,
        lowest_fraction, highest_fraction, {_MEMBERS}, {STANDS_FOR_ITS_PLACE} as stands_for_its_place""",
        source=f"(from {answers.ROWS} where {sexes})",
        said={
            "said_answer": answers.answer,
            "said_range": answers.ranges,
            "said_briefly": answers.brief,
            "said_caveats": lambda row: "\n".join(answers.caveats(row)) or None,
        },
        said_from="""method, cigarettes_per_day, is_synthetic, a_year, incomplete_reason, approximate_reason,
        attributable_deaths_at_least, attributable_deaths_at_most""",
        row_bytes=32,
        worth=worth,
    )


def _told(mart: str, row_bytes: float) -> Slice:
    """A topic of the costs, which the report only tells."""
    topic, columns = costs.TOPICS[mart], f"analysis, {_WHO}, sex"
    rest = f"* exclude (dataset, {columns})"
    return Slice(mart, columns, source=topic.rows, said={"said": topic.tell}, said_from=rest, row_bytes=row_bytes)


def _of(column: str, write: Callable[[float], str]) -> Callable[[Row], str | None]:
    return lambda row: None if row[column] is None else write(row[column])


def _forecast(row: Row) -> str | None:
    if row["attributable_fraction"] is None:
        return None
    said = "{} ({} to {})".format(
        *(numbers.share(row[name]) for name in ("attributable_fraction", "fraction_lower", "fraction_upper"))
    )
    deaths = row["attributable_deaths"]
    return said if deaths is None else f"{said}, or about {numbers.roughly(deaths)} deaths"


SLICES = {
    "analyses": Slice("analyses", "* exclude (dataset)"),
    "places": Slice("places", "geo, name, iso_code, parent", "name != geo or coalesce(iso_code, parent) is not null"),
    "totals": _totals("attributable_deaths", "sex != 'both'", worth=20),
    "both_totals": _totals("total_attributable_deaths", "sex = 'both'"),
    "official": Slice(
        "attributable_deaths",
        f"analysis, {_WHO}, sex",
        source=official.ROWS,
        said={"said_figure": official.figure, "said_difference": official.difference},
        said_from=f"{_AGES}, method, cigarettes_per_day, annual_attributable_deaths, annual_upper, annual_lung_deaths",
    ),
    "left_out": Slice(
        "deaths_left_out",
        f"""analysis, {_WHO}, sex, {_AGES}, reason, deaths / (year_end - year_start + 1) as annual_deaths, places,
        withheld_reason""",
        said={"said": _of("annual_deaths", numbers.deaths)},
        row_bytes=3,
    ),
    "causes": Slice(
        "attributable_deaths_by_cause",
        f"analysis, {_WHO}, sex, cause, {_ESTIMATE}",
        _BLANK_OR_SOME,
        said=_BARS,
        row_bytes=22,
    ),
    "both_causes": Slice(
        "total_attributable_deaths_by_cause",
        f"analysis, {_WHO}, 'both' as sex, cause, {_ESTIMATE}",
        _BLANK_OR_SOME,
        said=_BARS,
        row_bytes=22,
    ),
    # With lung cancer as the only cause counted apart, the groups would only repeat the causes.
    "groups": Slice(
        "attributable_deaths_by_group",
        f"analysis, {_WHO}, sex, grouped_by, cause_group, causes, {_ESTIMATE}",
        "(dataset, analysis) in (select dataset, analysis from analyses where cause_list != 'basic')",
        said=_BARS,
        row_bytes=22,
    ),
    # The sum over causes is blank if any of them is withheld.
    "ages": Slice(
        "attributable_deaths_by_age",
        f"""analysis, {_WHO}, sex, {_AGES},
        if(count(withheld_reason) = 0, {_sum("annual_attributable_deaths")}, null) as annual_attributable_deaths,
        {_FLAGS_OF_ALL}""",
        group_by=f"analysis, {_WHO}, sex, {_AGES}",
        said={"said": _of("annual_attributable_deaths", numbers.roughly)},
        row_bytes=6,
        worth=0.5,
    ),
    "sensitivity": Slice("sensitivity", f"analysis, {_WHO}, sex, choice, alternative, {_ALTERNATIVE}"),
    "methods": Slice(
        "method_comparison", f"analysis, {_WHO}, sex, {_ALTERNATIVE}", "analyses_compared > 1", row_bytes=9
    ),
    "life": Slice(
        "life_expectancy",
        f"""analysis, {_WHO}, sex, {_AGES}, years_of_life_lost, years_of_life_lost_lower, years_of_life_lost_upper,
        {_FLAGS}""",
        row_bytes=10,
    ),
    "losses": _told("potential_years_lost", row_bytes=10),
    "second_hand_told": _told("second_hand_deaths", row_bytes=2),
    "second_hand": Slice(
        "second_hand_deaths",
        f"analysis, {_WHO}, sex, cause, {_AGES}, annual_attributable_deaths, {_ANNUAL_LIMITS}, {_FLAGS}",
        said={"said": _of("annual_attributable_deaths", numbers.roughly)},
        row_bytes=14,
    ),
    "quitting_told": _told("deaths_avoided", row_bytes=3),
    "quitting": Slice(
        "deaths_avoided",
        f"""analysis, {_WHO}, sex, scenario, years_after, share_quitting, target_prevalence, {_AGES},
        annual_deaths_avoided, annual_deaths_avoided_by_other_curves, annual_deaths_avoided_if_all_quit,
        annual_deaths_avoided_by_other_curves_if_all_quit, {_FLAGS}""",
        row_bytes=15,
    ),
    "forecasts": Slice(
        "forecasts",
        f"""analysis, {_WHO}, sex, origin_year, horizon_years, is_indicative, {_AGES}, attributable_fraction,
        fraction_lower, fraction_upper, attributable_deaths, icd_changed_in, {_FLAGS}""",
        said={"said": _forecast},
    ),
    "forecast_checks": Slice(
        "forecast_checks",
        f"""analysis, {_WHO}, sex, origin_year, horizon_years, forecast_fraction, observed_fraction, unchanged_fraction,
        is_within_interval, scored_with, {_FLAGS}""",
    ),
    # A forecast stops at 84, so it continues the totals only of an analysis that does too.
    "before_forecasts": Slice(
        "attributable_deaths_by_age",
        f"""analysis, {_WHO}, sex, min(age_start) as age_start, max(age_end) as age_end,
        if(count(withheld_reason) = 0, {_sum("attributable_deaths")} / nullif({_sum("deaths")}, 0), null)
            as attributable_fraction,
        {_FLAGS_OF_ALL}""",
        """age_end < 85 and (dataset, analysis, geo) in (
            select dataset, analysis, geo from forecasts inner join analyses using (dataset, analysis)
            where analyses.age_end is distinct from forecasts.age_end
        )""",
        group_by=f"analysis, {_WHO}, sex",
    ),
    "gaps": Slice(
        "regional_gaps",
        f"""analysis, comparison, subgroup, year_start, year_end, sex, {_AGES}, gap_per_100k,
        gap_without_smoking_per_100k, share_explained, share_lower, share_upper, is_reliable, places_absent,
        {_FLAGS}""",
        said={"said": _of("share_explained", numbers.share)},
    ),
    "fits": Slice(
        "gompertz_fits",
        f"""{_WHO}, sex, geo_level, modal_age, modal_age_lower, modal_age_upper, is_modal_age_outside,
        modal_age_trend, modal_age_trend_periods, r_squared, {_MEMBERS},
        {STANDS_FOR_ITS_PLACE} as stands_for_its_place, {_FLAGS}""",
        row_bytes=12,
    ),
    "sex_ratios": Slice(
        "gompertz_sex_differences",
        f"{_WHO}, intercept_ratio, age_slope_ratio, age_squared_ratio, {_FLAGS}",
        row_bytes=10,
        worth=0.5,
    ),
    "curves": Slice(
        "gompertz_rates",
        f"""{_WHO}, sex, age_midpoint, lung_rate_per_100k, fitted_lung_rate_per_100k, all_cause_rate_per_100k,
        fitted_all_cause_rate_per_100k, {_FLAGS}""",
        "fitted_lung_rate_per_100k is not null",
        row_bytes=13,
    ),
    "coefficients": Slice(
        "pgw_coefficients",
        f"analysis, subgroup, sex, cause, {_AGES}, coefficient, coefficient_lower, coefficient_upper, is_complete",
        "is_fitted",
    ),
    "published": Slice("published_coefficients", "* exclude (dataset)"),
    "survey_rates": Slice("survey_death_rates", "* exclude (dataset)"),
    "survey_risks": Slice("survey_risks", "* exclude (dataset)"),
    "labels": Slice("causes", "cause_list, cause, label, cause_group, evidence"),
    "warnings": Slice("data_quality", "check_name, message", "not passed"),
    "files": Slice("source_files", "file, member, roles", "roles not in ('', 'settings')"),
}
