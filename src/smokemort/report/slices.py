"""What the report reads from each mart. A blank in a mart stays blank: no query here fills one from other values."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Slice:
    mart: str
    columns: str
    where: str = "true"
    group_by: str = ""
    # About how many bytes a row takes when packed. A slice that has none does not grow with places and years.
    row_bytes: float = 0
    # When the report is too large, the cut that saves the most bytes for its slice's worth is made first.
    worth: float = 1


_WHO = "geo, subgroup, year_start, year_end"
_AGES = "age_start, age_end"
_FLAGS = "is_complete, is_rounded, withheld_reason"
_DOUBTS = f"is_reliable, is_approximate, {_FLAGS}"
_SHARE = "deaths, annual_attributable_deaths, attributable_fraction"
_MEMBERS = "members_present, members_total"
# The marts give these limits for the whole period.
_A_YEAR = "coalesce(annual_attributable_deaths / nullif(attributable_deaths, 0), 1 / (year_end - year_start + 1))"
_ESTIMATE = f"""{_AGES}, {_SHARE}, fraction_lower, fraction_upper,
    attributable_deaths_lower * {_A_YEAR} as annual_lower, attributable_deaths_upper * {_A_YEAR} as annual_upper,
    is_reliable, is_approximate, {_FLAGS}"""
_TOTAL = f"""geo_level, {_ESTIMATE}, interval_covers, incomplete_reason, {_MEMBERS},
    if(is_complete, null, attributable_deaths_at_least) as attributable_deaths_at_least,
    if(is_complete, null, attributable_deaths_at_most) as attributable_deaths_at_most"""
_ALTERNATIVE = f"{_AGES}, deaths, attributable_deaths, attributable_fraction, {_MEMBERS}, {_FLAGS}"
_BLANK_OR_SOME = "coalesce(attributable_deaths > 0, true)"
_FLAGS_OF_ALL = """bool_and(is_complete) as is_complete, bool_or(is_rounded) as is_rounded,
    bool_or(is_approximate) as is_approximate, min(withheld_reason) as withheld_reason"""


def _sum(column: str) -> str:
    """A sum that is the same in whatever order threads add."""
    return f"sum({column}::decimal(18, 6))::double"


SLICES = {
    "analyses": Slice("analyses", "* exclude (dataset)"),
    "places": Slice("places", "geo, name, iso_code", "name != geo or iso_code is not null"),
    "totals": Slice("attributable_deaths", f"analysis, {_WHO}, sex, {_TOTAL}", row_bytes=20, worth=20),
    "both_totals": Slice(
        "total_attributable_deaths",
        f"analysis, {_WHO}, 'both' as sex, {_TOTAL}, lowest_fraction_of_choices, highest_fraction_of_choices",
        row_bytes=20,
    ),
    "left_out": Slice(
        "deaths_left_out", f"analysis, {_WHO}, sex, {_AGES}, reason, deaths, places, withheld_reason", row_bytes=3
    ),
    "causes": Slice(
        "attributable_deaths_by_cause", f"analysis, {_WHO}, sex, cause, {_ESTIMATE}", _BLANK_OR_SOME, row_bytes=19
    ),
    "both_causes": Slice(
        "total_attributable_deaths_by_cause",
        f"analysis, {_WHO}, 'both' as sex, cause, {_ESTIMATE}",
        _BLANK_OR_SOME,
        row_bytes=19,
    ),
    "groups": Slice(
        "attributable_deaths_by_group",
        f"analysis, {_WHO}, sex, grouped_by, cause_group, causes, {_ESTIMATE}",
        row_bytes=19,
    ),
    # The sum over causes is blank if any of them is withheld.
    "ages": Slice(
        "attributable_deaths_by_age",
        f"""analysis, {_WHO}, sex, {_AGES},
        if(count(withheld_reason) = 0, {_sum("annual_attributable_deaths")}, null) as annual_attributable_deaths,
        {_FLAGS_OF_ALL}""",
        group_by=f"analysis, {_WHO}, sex, {_AGES}",
        row_bytes=4,
        worth=0.5,
    ),
    "sensitivity": Slice("sensitivity", f"analysis, {_WHO}, sex, choice, alternative, {_ALTERNATIVE}"),
    "methods": Slice(
        "method_comparison", f"analysis, {_WHO}, sex, {_ALTERNATIVE}", "analyses_compared > 1", row_bytes=9
    ),
    "life": Slice(
        "life_expectancy",
        f"""analysis, {_WHO}, sex, {_AGES}, years_of_life_lost, years_of_life_lost_lower, years_of_life_lost_upper,
        is_reliable, {_FLAGS}""",
        row_bytes=10,
    ),
    "losses": Slice(
        "potential_years_lost",
        f"""analysis, {_WHO}, sex, {_AGES}, attributable_deaths, years_lost is null as is_by_standard_table,
        coalesce(years_lost, standard_years_lost) as years_lost,
        coalesce(years_lost_lower, standard_years_lost_lower) as years_lost_lower,
        coalesce(years_lost_upper, standard_years_lost_upper) as years_lost_upper,
        productivity_lost, currency, price_year, {_DOUBTS}""",
        row_bytes=14,
        worth=0.5,
    ),
    "second_hand": Slice(
        "second_hand_deaths",
        f"""analysis, {_WHO}, sex, cause, {_AGES}, annual_attributable_deaths,
        attributable_deaths_lower * {_A_YEAR} as annual_lower, attributable_deaths_upper * {_A_YEAR} as annual_upper,
        {_DOUBTS}""",
        row_bytes=12,
    ),
    "quitting": Slice(
        "deaths_avoided",
        f"""analysis, {_WHO}, sex, scenario, years_after, share_quitting, target_prevalence, {_AGES},
        annual_deaths_avoided, annual_deaths_avoided_by_other_curves, annual_deaths_avoided_if_all_quit,
        annual_deaths_avoided_by_other_curves_if_all_quit, {_DOUBTS}""",
        row_bytes=15,
    ),
    "forecasts": Slice(
        "forecasts",
        f"""analysis, {_WHO}, sex, origin_year, horizon_years, is_indicative, {_AGES}, attributable_fraction,
        fraction_lower, fraction_upper, attributable_deaths, icd_changed_in, {_DOUBTS}""",
    ),
    "forecast_checks": Slice(
        "forecast_checks",
        f"""analysis, {_WHO}, sex, origin_year, horizon_years, forecast_fraction, observed_fraction, unchanged_fraction,
        is_within_interval, scored_with, is_approximate, {_FLAGS}""",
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
    ),
    "fits": Slice(
        "gompertz_fits",
        f"""{_WHO}, sex, geo_level, modal_age, modal_age_lower, modal_age_upper, is_modal_age_outside,
        modal_age_trend, modal_age_trend_periods, r_squared, {_MEMBERS}, {_FLAGS}""",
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
    "labels": Slice("causes", "cause, min(label) as label", group_by="cause"),
    "warnings": Slice("data_quality", "check_name, message", "not passed"),
    "files": Slice("source_files", "file, member, roles", "roles not in ('', 'settings')"),
}
