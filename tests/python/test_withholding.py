"""`withhold_below`: the release says nothing that the protected table does not, and that gives no count back."""

import shutil

import duckdb
import numpy as np
import pandas as pd
import pytest
from pytest import approx
from support import DEATHS, POPULATION, SEXES, SHARED, bands, grid, write_csv, write_settings

from smokemort.publish import summary
from smokemort.report import page

SEEDS = (1, 2)
AGES = bands(50, 85)
TOWNS = [f"Town {letter}" for letter in "ABCDEF"]
# The last two places and the last subgroup have rows of their own, which are the sums of the others'.
PLACES, SUBGROUPS = [*TOWNS, "East", "West"], ["black", "white", "all"]
PARENTS = dict.fromkeys(TOWNS[:3], "East") | dict.fromkeys(TOWNS[3:], "West") | {"East": "Land", "West": "Land"}
KEYS = ["geo", "subgroup", "year", "sex", "age"]
CELLS = pd.DataFrame(grid(PLACES, SUBGROUPS, [2003, 2004], SEXES, AGES), columns=KEYS)
# Where a row's numbers tell of a file, and not of its counts.
OF_THE_FILE = ["sha256", "bytes"]
ANALYSES = {
    "pgw": {"method": "pgw"},
    "smoothed": {"method": "pgw", "lung_rates": "smoothed", "period_years": 2},
    "refit": {"method": "pgw", "model": "fenelon_preston", "subgroup": "all", "sensitivity": False},
    "peto": {"method": "peto_lopez", "sensitivity": False},
}


def with_totals(counts):
    """Counts by town and race, with those of both races and of the two regions after them."""
    counts = np.concatenate([counts, counts.sum(axis=1, keepdims=True)], axis=1)
    return np.concatenate([counts, [counts[:3].sum(axis=0)], [counts[3:].sum(axis=0)]])


def protected(counts):
    """One period, sex and age of one cause, as docs/settings.md describes the protected table."""
    counts = with_totals(counts)
    small = np.where(counts < 10, counts, 0)
    pools = np.array([small[:3].sum(axis=0), small[3:6].sum(axis=0), small[6:].sum(axis=0)])
    return [np.where(each < 10, -1, np.round(each / 5)).tolist() for each in (counts, pools)]


def changed(counts, random, *, is_part_of_other_counts):
    """Other counts with the same protected table. One that a larger count holds must leave its rounding alone too."""
    counts = counts.copy()

    def shown(cell):
        return protected(cell), np.round(with_totals(cell) / 5).tolist() if is_part_of_other_counts else None

    for index in np.ndindex(counts.shape[2:]):
        cell = counts[:, :, *index]
        for _ in range(60 if (cell < 10).any() else 0):
            tried, at = cell.copy(), (random.integers(6), random.integers(2))
            tried[at] = random.integers(10)
            if cell[at] < 10 and shown(tried) == shown(cell):
                cell[:] = tried
    return counts


def world(seed):
    """People, and deaths by code. Only lung cancer and COPD have small counts that are not zero."""
    random = np.random.default_rng(seed)
    sizes = np.outer([4, 6, 60, 5, 40, 90], [0.25, 1])[:, :, None, None, None] * np.ones((2, 2, len(AGES)))
    by_age = np.linspace(0.5, 2, len(AGES))
    deaths = {"C34.9": random.poisson(sizes * by_age), "J44.9": random.poisson(0.3 * sizes * by_age)}
    deaths |= {code: 5 * (2 + random.poisson(sizes * by_age**2)) for code in ("I21.9", "R99", "X59.9")}
    return 500 * sizes, deaths


def write(folder, people, deaths, **settings):
    write_settings(folder, title="Towns", synthetic=True, analyses=ANALYSES, **settings)
    rows = pd.concat(CELLS.assign(cause=code, deaths=with_totals(each).ravel()) for code, each in deaths.items())
    # The publisher has suppressed some counts too, so that there are bounds.
    is_suppressed = rows.eval("cause == 'X59.9' and geo == 'Town A' and year == 2003 and age == '50-54'")
    rows.assign(deaths=rows["deaths"].astype(str).mask(is_suppressed, "<30")).to_csv(folder / "deaths.csv", index=False)
    CELLS.assign(population=with_totals(people).ravel()).to_csv(folder / "population.csv", index=False)
    pd.DataFrame(PARENTS.items(), columns=["geo", "parent"]).to_csv(folder / "places.csv", index=False)


def write_hidden(folder, **settings):
    """No row has a small count. But the publisher has suppressed Town A's lung cancer deaths in 2003, and in 2004 all
    races less white leave a few deaths that no row lists."""
    random = np.random.default_rng(0)
    shape = (6, 2, 2, 2, len(AGES))
    lung = random.integers(20, 60, shape)
    lung[0, 1, 0], lung[:, 0, 0], lung[:, 0, 1] = (
        random.integers(1, 10, shape[3:]),
        0,
        random.integers(0, 10, shape[3:]),
    )
    counts = {"lung_cancer": lung, "all_causes": lung + random.integers(200, 600, shape)}
    rows = pd.concat(CELLS.assign(cause=cause, deaths=with_totals(each).ravel()) for cause, each in counts.items())
    is_suppressed = rows.eval("cause == 'lung_cancer' and deaths < 10")
    rows = rows.assign(deaths=rows["deaths"].astype(str).mask(is_suppressed, "Suppressed"))
    write_settings(folder, synthetic=True, analyses={"pgw": {"method": "pgw", "sensitivity": False}}, **settings)
    rows.query("subgroup != 'black'").to_csv(folder / "deaths.csv", index=False)
    people = CELLS.assign(population=with_totals(np.full(shape, 20_000)).ravel())
    people.query("subgroup != 'black'").to_csv(folder / "population.csv", index=False)
    pd.DataFrame(PARENTS.items(), columns=["geo", "parent"]).to_csv(folder / "places.csv", index=False)


# By age. Most causes of the list have no deaths, heart disease is mostly shown, and stroke is mostly withheld.
COMMON = {"C34.9": [12] * 8, "R99": [30] * 8, "X59.9": [1] * 8}
COMMON |= {"I21.9": [4, 6, 7, 8, 9, 15, 20, 25], "I64": [2, 3, 3, 4, 5, 6, 8, 15]}


def write_common_cause(folder, **settings):
    write_settings(folder, analyses={"survey": {"method": "prevalence", "sensitivity": False}}, **settings)
    rows = [("X", 2004, "male", age, code, each[at]) for code, each in COMMON.items() for at, age in enumerate(AGES)]
    write_csv(folder / "deaths.csv", DEATHS, rows)
    write_csv(folder / "population.csv", POPULATION, grid("X", 2004, "male", AGES, 3000))
    write_csv(folder / "survey.csv", "geo year sex age current former", grid("X", 2004, "male", "35+", 0.2, 0.3))


def write_cases(data):
    for seed in SEEDS:
        people, deaths = world(seed)
        write(data / f"towns_{seed}", people, deaths, withhold_below=10)
        random = np.random.default_rng(seed)
        others = {code: changed(deaths[code], random, is_part_of_other_counts=code != "C34.9") for code in deaths}
        assert sum((others[code] != deaths[code]).sum() for code in deaths) > 50
        write(data / f"towns_{seed}_changed", people, others, withhold_below=10)
    write(data / "towns_open", *world(SEEDS[0]))
    write_hidden(data / "towns_hidden", withhold_below=10)
    write_hidden(data / "towns_hidden_open")
    write_common_cause(data / "town_of_many_causes", withhold_below=10)
    if SHARED.is_dir():
        for name in ("withheld_recovered", "results/withheld_subgroup", "results/withheld_message"):
            shutil.copytree(SHARED / "faults" / name, data / name.split("/")[-1], copy_function=shutil.copyfile)
        shutil.copytree(data / "withheld_recovered", data / "withheld_not", ignore=shutil.ignore_patterns("*.yml"))


def alone(cases, dataset):
    """The marts of one dataset, under a name of no dataset and without its files' hashes."""
    marts = {name: cases.rows(name, dataset) for name in cases.mart_names() - {"refreshes"}}
    marts["source_files"][OF_THE_FILE] = "0", 0
    return {name: rows.replace(dataset, "towns", regex=True) for name, rows in marts.items()}


def report(cases, marts):
    with duckdb.connect() as connection:
        connection.execute(f"attach '{cases.out}/smokemort.duckdb' as built (read_only)")
        connection.execute("create table refreshes as from built.refreshes")
        for name, rows in marts.items():
            connection.execute(f"create table {name} as from built.{name} limit 0")
            connection.register("given", rows)
            connection.execute(f"insert into {name} from given")
        return page.render(connection)


@pytest.fixture(scope="module")
def told(cases):
    with duckdb.connect(str(cases.out / "smokemort.duckdb"), read_only=True) as connection:
        return summary.collect(connection, cases.out, "unchanged")


@pytest.mark.parametrize("seed", SEEDS)
def test_other_small_counts_with_the_same_protected_table_give_the_same_release(cases, told, seed):
    names = f"towns_{seed}", f"towns_{seed}_changed"
    first, second = (alone(cases, name) for name in names)
    for mart in first:
        pd.testing.assert_frame_equal(first[mart], second[mart], check_exact=True, obj=mart)
    assert first["attributable_deaths"].groupby("analysis")["attributable_deaths"].count().min() > 5
    assert not first["data_quality"]["passed"].all()
    assert report(cases, first) == report(cases, second)
    printed = [summary.as_text(told | {"datasets": [row]}) for row in told["datasets"] if row["dataset"] in names]
    assert "deaths a year" in printed[0]
    assert printed[0] == printed[1].replace(names[1], names[0])


def ranges_by_subtraction(rates):
    """For each blank count that is all that a total's shown parts leave, how many values it can still have."""
    rates = rates.assign(slack=2 * rates["is_rounded"], parent=rates["geo"].map(PARENTS))
    cell = ["geo", "subgroup", "year_start", "sex", "age_start", "cause_list", "cause"]
    without = {name: [each for each in cell if each != name] for name in cell}
    own = rates.query("members_total == 1 and geo != 'Town A'")
    # Most listed causes have no deaths here, which is taken as known.
    own = own[own.groupby(["cause_list", "cause"])["deaths"].transform("max") > 0]
    lists = own.groupby(without["cause"])[["deaths", "slack"]].sum(skipna=False).dropna().reset_index()
    ways = {
        "subgroups": (own.query("subgroup == 'all'"), own.query("subgroup != 'all'"), without["subgroup"]),
        "parents": (own.query("geo == 'West'"), own.assign(geo=own["parent"]), cell),
        # Every list divides the same deaths, so one that is shown whole gives the total of another.
        "causes": (lists, own, cell[:5]),
    }
    for way, (totals, parts, keys) in ways.items():
        parts = parts.assign(blanks=parts["deaths"].isna()).groupby(list({*keys, "cause_list"}), as_index=False)
        parts = parts[["deaths", "slack", "blanks"]].sum().query("blanks == 1")
        both = totals.dropna(subset="deaths").merge(parts, on=keys, suffixes=("", "_parts"))
        left, slack = both["deaths"] - both["deaths_parts"], both["slack"] + both["slack_parts"]
        yield way, (left + slack).clip(upper=9) - (left - slack).clip(lower=0) + 1


@pytest.mark.parametrize("seed", SEEDS)
def test_subtracting_across_subgroups_parents_causes_and_lists_finds_no_count(cases, seed):
    found = dict(ranges_by_subtraction(cases.rows("death_rates", f"towns_{seed}")))
    assert {way: (len(values) > 20, values.min() > 1) for way, values in found.items()} == dict.fromkeys(
        found, (True, True)
    )


def test_the_same_subtractions_find_every_count_that_is_only_left_blank(cases):
    rates = cases.rows("death_rates", "towns_open")
    rates["deaths"] = rates["deaths"].mask((rates["deaths"] < 10) & (rates["cause"] == "copd"))
    assert [set(values) for _, values in ranges_by_subtraction(rates)] == [{1}] * 3


def ranges_of_hidden_counts(rates):
    """How many values subtraction leaves to each count that the publisher suppressed, or that no row lists."""
    rates = rates.query("cause == 'lung_cancer'").assign(slack=lambda rows: 2 * rows["is_rounded"])
    rates = rates.set_index(["year_start", "geo", "subgroup", "sex", "age_start"]).sort_index()[["deaths", "slack"]]
    for way, year, total, parts in (
        ("suppressed", 2003, ("East", "all"), [("Town B", "all"), ("Town C", "all")]),
        ("unlisted", 2004, ("Town D", "all"), [("Town D", "white")]),
    ):
        whole, shown = rates.loc[year, *total], sum(rates.loc[year, *part] for part in parts)
        left, slack = whole["deaths"] - shown["deaths"], whole["slack"] + shown["slack"]
        yield way, (left + slack).clip(upper=9) - (left - slack).clip(lower=0) + 1


def test_subtracting_finds_no_count_that_is_suppressed_or_unlisted(cases):
    for way, values in ranges_of_hidden_counts(cases.rows("death_rates", "towns_hidden")):
        assert (values.count(), values.min() > 1) == (16, True), way
    unprotected = ranges_of_hidden_counts(cases.rows("death_rates", "towns_hidden_open"))
    assert [list(values) for _, values in unprotected] == [[1] * 16] * 2


def test_causes_that_are_never_shown_do_not_squeeze_the_common_ones(cases):
    causes = cases.rows("attributable_deaths_by_cause", "town_of_many_causes").set_index("cause")
    assert causes.loc["ischemic_heart_disease", "deaths"] == approx(sum(COMMON["I21.9"]), rel=0.1)
    assert causes.loc["stroke", "withheld_reason"] == "rests mostly on withheld counts"


def test_small_counts_are_blank_and_the_others_within_two(cases):
    shown, true = (cases.rows("death_rates", name).query("members_total == 1") for name in ("towns_1", "towns_open"))
    is_small = true["deaths"] < 10
    assert shown.loc[is_small, ["deaths", "rate_per_100k"]].isna().all(axis=None)
    assert set(shown.loc[is_small, "withheld_reason"]) == {"rests on fewer than 10 deaths"}
    assert shown.loc[~is_small, "deaths"].equals((true.loc[~is_small, "deaths"] / 5).round() * 5)
    assert shown["population"].equals(true["population"])


def test_an_estimate_is_blank_if_it_rests_mostly_on_substitutes_and_otherwise_near_the_truth(cases):
    shown, true = (cases.rows("attributable_deaths", name, analysis="pgw") for name in ("towns_1", "towns_open"))
    is_blank = shown["withheld_reason"].notna()
    assert is_blank[shown.eval("geo == 'Town A' and subgroup == 'black'")].all()
    assert not is_blank[shown.eval("geo in ('Town F', 'West', 'Land')")].any()
    assert shown[is_blank].select_dtypes(float).isna().all(axis=None)
    assert not shown.loc[is_blank, "is_reliable"].any()
    assert ((shown["attributable_deaths"] - true["attributable_deaths"]).abs() / true["deaths_std_error"]).max() < 1.5


def test_the_states_move_little(shared, cases):
    shown, true = (cases.rows("attributable_deaths", name) for name in ("withheld_recovered", "withheld_not"))
    moved = (shown["attributable_deaths"] - true["attributable_deaths"]).abs()
    assert (moved / true["attributable_deaths"])[true["geo"] == "USA"].max() < 0.002
    assert (moved / true["deaths_std_error"]).max() < 1.5
    assert cases.rows("death_rates", "withheld_recovered")["is_rounded"].all()


def test_all_less_white_less_black_gives_no_count_back(shared, cases):
    rates = cases.rows("death_rates", "withheld_subgroup", cause="lung_cancer", geo="KY")
    assert (rates["deaths"].isna().sum(), set(rates["deaths"].dropna() % 5)) == (16, {0})


def test_no_warning_tells_of_a_withheld_count(shared, cases):
    assert cases.failed_checks("withheld_message") == set()
    assert cases.rows("attributable_deaths", "withheld_message")["attributable_deaths"].isna().all()


def test_a_curve_is_fitted_without_the_withheld_cells(cases):
    where = {"geo": "Town C", "subgroup": "black", "sex": "male", "year_start": 2004}
    shown = cases.rows("death_rates", "towns_1", cause_list="basic", cause="lung_cancer", **where)["deaths"].count()
    curve = cases.row("gompertz_fits", "towns_1", **where)
    assert (curve["age_groups"], curve["incomplete_reason"]) == (shown - 1, "withheld")


def test_wonder_data_without_withholding_are_warned_of(cases):
    message = cases.row("data_quality", "suppressed", check_name="wonder_small_counts")["message"]
    assert ("9 or fewer" in message, "`withhold_below: 10`" in message) == (True, True)
