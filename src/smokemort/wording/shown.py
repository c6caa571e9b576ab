"""The marts as readers are shown them, in temporary views of the same names.

A dataset of many countries gains their sum, a wider place that only repeats a narrower one is dropped, and rows
gain `coverage` and `is_unreliable`. No query here fills a blank from other values.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from smokemort.warehouse import sql
from smokemort.wording import flags

MANY_COUNTRIES = 5
SUM = "all_countries"
# SQL for a sum that has enough of its places to be led with, as in the macro of this name.
STANDS_FOR_ITS_PLACE = "members_present >= 0.95 * members_total"
# SQL for what follows the name of a sum that lacks some of its places.
COVERAGE = "if(members_present < members_total, format(' ({:,} of {:,} places)', members_present, members_total), '')"

_TOTALS = ("attributable_deaths", "total_attributable_deaths")
_SUMMED = (
    *_TOTALS,
    *("attributable_deaths_by_cause", "total_attributable_deaths_by_cause"),
    *("attributable_deaths_by_age", "attributable_deaths_by_group", "sensitivity", "method_comparison"),
    *("potential_years_lost", "second_hand_deaths", "deaths_avoided"),
)
_KEYS = (
    *("dataset", "analysis", "method", "subgroup", "year_start", "year_end", "sex", "age_start", "age_end", "cause"),
    *("grouped_by", "cause_group", "choice", "alternative", "currency", "price_year"),
    *("scenario", "years_after", "share_quitting", "target_prevalence"),
)
_ADDED_UP = (
    *("deaths", "attributable_deaths", "annual_attributable_deaths"),
    *("attributable_deaths_at_least", "attributable_deaths_at_most"),
    *("years_lost", "standard_years_lost", "productivity_lost"),
    *("annual_deaths_avoided", "annual_deaths_avoided_by_other_curves"),
    *("annual_deaths_avoided_if_all_quit", "annual_deaths_avoided_by_other_curves_if_all_quit"),
)


def sum_if_all_known(column: str) -> str:
    """It is the same in whatever order threads add."""
    return f"if(count({column}) = count(*), sum(({column})::decimal(38, 6))::double, null)"


_OF_A_SUM = {
    **{column: sum_if_all_known(f"rows.{column}") for column in _ADDED_UP},
    "attributable_fraction": f"""
        {sum_if_all_known("rows.attributable_deaths")} / nullif({sum_if_all_known("rows.deaths")}, 0)""",
    "members_present": "count(*)::integer",
    "members_total": "max(summed.countries)::integer",
    "is_complete": "bool_and(is_complete)",
    "is_reliable": "bool_and(is_complete) and sum(if(is_reliable, 0, rows.deaths)) <= sum(rows.deaths) / 3",
    **{column: f"bool_or({column})" for column in ("is_approximate", "is_rounded")},
    **{column: f"min({column})" for column in ("incomplete_reason", "withheld_reason")},
    **{column: f"max({column})" for column in ("causes", "analyses_compared")},
    "approximate_reason": """nullif(
        array_to_string(list_sort(list_distinct(flatten(list(string_split(approximate_reason, ', '))))), ', '), ''
    )""",
    # The longest has the most clauses.
    "caution": """if(count(caution) < count(*), format('In {} of these places, t', count(caution)), 'T')
        || arg_max(caution, (length(caution), caution))[2:]""",
}
# The widest places of the latest period that has most of them. No death is in two of these.
_SUMMED_COUNTRIES = f"""
with widest as (
    select distinct places.dataset, year_start, year_end, widest_geo as geo, places.geo_level = 'country' as is_country
    from headline_deaths
    inner join places on headline_deaths.dataset = places.dataset and widest_geo = places.geo
    where attributable_deaths is not null
),

counted as (
    select
        *,
        count(*) over same_period as countries,
        bool_and(is_country) over same_period as are_all_countries
    from widest
    window same_period as (partition by dataset, year_start, year_end)
    qualify count(*) filter (where is_country) over same_period >= {MANY_COUNTRIES}
)

select
    dataset, geo, countries,
    format('{{}} {{}} together', countries, if(are_all_countries, 'countries', 'places')) as name
from counted
qualify rank() over (partition by dataset order by countries desc, year_end desc, year_start) = 1
"""
# One state's results also stand under its division, its region and the nation.
REPEATING_PLACES = f"""
with only_children as (
    select dataset, parent as geo, min(places.geo) as child from places
    group by dataset, parent
    having count(*) = 1
),

estimated as (
    select dataset, analysis, geo, bool_or({STANDS_FOR_ITS_PLACE}) as stands from attributable_deaths group by all
)

select dataset, analysis, geo
from estimated
inner join only_children using (dataset, geo)
semi join (select dataset, analysis, geo as child from estimated) using (dataset, analysis, child)
where not stands
"""


def has_wording(connection: sql.Connection) -> bool:
    """Whether a release has what the sentences need. One that was not refreshed since `caution` came has not."""
    return "caution" in connection.sql("from attributable_deaths").columns


@contextmanager
def opened(release: sql.Connection) -> Iterator[sql.Connection]:
    """A connection of its own to a release, which alone sees the views."""
    with release.cursor() as connection:
        connection.execute(f"create temp table summed as {_SUMMED_COUNTRIES}")
        connection.execute(f"create temp table repeating as {REPEATING_PLACES}")
        marts = connection.execute(
            "select table_name, format('\"{}\".main.{}', database_name, table_name), list(column_name) "
            "from duckdb_columns() where database_name = current_database() and schema_name = 'main' group by all"
        ).fetchall()
        for name, stored, columns in marts:
            if (view := _view(name, stored, columns)) is not None:
                connection.execute(f"create temp view {name} as {view}")
        yield connection


def _view(name: str, stored: str, columns: list[str]) -> str | None:
    if name == "places":
        own = f"select distinct dataset, '{SUM}' as geo, name, 'sum' as geo_level from summed"
        return f"from {stored} union all by name {own}"
    if name == "datasets":
        lead = f"if(dataset in (select dataset from summed), '{SUM}', lead_geo)"
        return f"select * replace ({lead} as lead_geo) from {stored}"
    rows = f"from {stored}"
    if name in _TOTALS:
        rows += " anti join repeating using (dataset, analysis, geo)"
    if name in _SUMMED:
        rows += f" union all by name ({_sum_of_countries(stored, columns)})"
    added = [f"{COVERAGE} as coverage"] if "members_total" in columns else []
    if "is_reliable" in columns:
        has_flags = {"is_complete", "withheld_reason"} <= set(columns)
        added.append(f"{flags.IS_UNRELIABLE if has_flags else 'is_reliable is false'} as is_unreliable")
    return f"select *, {', '.join(added)} from ({rows})" if added else None


def _sum_of_countries(stored: str, columns: list[str]) -> str:
    """It has no interval, because the marts do not hold how the countries err together."""
    keys = ", ".join(column for column in _KEYS if column in columns)
    sums = ", ".join(f"{value} as {column}" for column, value in _OF_A_SUM.items() if column in columns)
    return f"""
        select * from (
            select {keys}, '{SUM}' as geo, 'sum' as geo_level, {sums}
            from {stored} as rows
            inner join summed using (dataset, geo)
            group by {keys}
        )
        where {STANDS_FOR_ITS_PLACE}
    """
