"""The warehouse against values computed independently in R, and against the papers."""

import csv
import io
import shutil
import zipfile

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from support import ROOT, SHARED, write_settings

DOWNLOADS = ("us_2018_2022", "germany", "england_wales_1980")


def beside(shared, name, ours, keys):
    expected = pd.read_csv(shared / "reference/expected" / name)
    both = expected.merge(ours, on=keys, suffixes=("_r", ""), validate="one_to_one")
    assert len(both) == len(expected)
    return both


def assert_close(both, columns, **tolerance):
    for column in columns.split():
        known = both[both[f"{column}_r"].notna()]
        assert list(known[column]) == approx(list(known[f"{column}_r"]), **tolerance), column


@pytest.mark.parametrize(
    ("name", "where", "keys"),
    [
        ("us_states_coefficients.csv", "dataset = 'us_states'", ["analysis", "sex", "age_start"]),
        ("us_divisions_by_cause_coefficients.csv", "analysis = 'by_cause'", ["cause", "sex", "age_start"]),
    ],
)
def test_coefficients(shared, real, name, where, keys):
    query = (
        f"select * from pgw_coefficients join pgw_fits using (dataset, analysis, subgroup, sex, cause) where {where}"
    )
    both = beside(shared, name, real.query(query), keys)
    assert_close(both, "coefficient dispersion", abs=1e-6)
    assert_close(both, "std_error", rel=1e-4)


def of_coefficients(rows):
    """The standard error of the fraction that does not come from chance."""
    return np.sqrt(rows["deaths_std_error"] ** 2 - rows["chance_std_error"] ** 2) / rows["deaths"]


def by_chance_alone(rows):
    fraction_error = np.sqrt(rows["fraction_std_error"] ** 2 - of_coefficients(rows) ** 2)
    return rows.assign(deaths_std_error=rows["chance_std_error"], fraction_std_error=fraction_error)


def test_the_published_coefficients_give_the_widths_of_the_papers_intervals(shared, real):
    paper = pd.read_csv(shared / "reference/published/fenelon2012_state_fractions_2004.csv")
    codes = pd.read_csv(ROOT / "seeds/us_places.csv").set_index("name")["geo"]
    ours = real.rows("attributable_deaths", "us_states", analysis="published", year_start=2004, subgroup="all")
    both = paper.assign(geo=paper["state"].map(codes)).merge(ours.query("geo_level == 'state'"), on=["geo", "sex"])
    ratios = 2 * 1.96 * of_coefficients(both) / (both["upper"] - both["lower"])
    assert (len(both), list(ratios.groupby(both["sex"]).mean())) == (100, approx([1, 1], abs=0.15))


def lariscys_fractions(real, first_year, last_year):
    """His equation 3 with his printed coefficients, on the nation's lung cancer rates of some years."""
    rates = real.rows("death_rates", "us_hcd", cause_list="basic", cause="lung_cancer")
    rates = rates[rates["year_start"].between(first_year, last_year) & (rates["age_start"] >= 50)]
    sums = rates.groupby(["sex", rates["age_start"].clip(upper=85)])[["deaths", "population"]].sum()
    never = pd.read_csv(ROOT / "seeds/shipped_never_smoker_rates.csv").query("set_name == 'cps2'")
    cells = (1000 * sums["deaths"] / sums["population"]).rename("lung").reset_index().merge(never)
    cells["excess"] = cells["lung"] - cells["never_smoker_rate_per_100k"] / 100
    slopes = real.rows("published_coefficients", "us_hcd", coefficients="lariscy_2019").query("cause != 'lung_cancer'")
    others = slopes.merge(cells, on=["sex", "age_start"])
    return pd.concat(
        [
            cells.assign(cause="lung_cancer", fraction=cells["excess"] / cells["lung"]),
            others.assign(fraction=1 - np.exp(-others["coefficient"] * others["excess"])),
        ]
    )[["sex", "cause", "age_start", "fraction"]]


@pytest.mark.parametrize(
    ("years", "points_off"), [((1980, 2004), [1.7, 10.9]), ((2000, 2004), [3.0, 7.3]), ((2010, 2014), [0.5, 0.5])]
)
def test_lariscys_table_4_follows_from_the_lung_cancer_rates_of_2010_to_2014(shared, real, years, points_off):
    paper = pd.read_csv(shared / "reference/published/lariscy2019_mean_fractions_1980_2004.csv")
    ours = lariscys_fractions(real, *years).groupby(["sex", "cause"])["fraction"].mean().clip(lower=0)
    differences = (ours - paper.set_index(["sex", "cause"])["fraction"]).dropna()
    assert len(differences) > 50
    assert list(100 * np.sqrt((differences**2).groupby("sex").mean())) == approx(points_off, abs=0.1)


def test_those_rates_give_his_table_5_for_men(shared, real):
    deaths = real.rows("attributable_deaths_by_age", "us_divisions", analysis="by_cause", geo="USA", year_start=2000)
    both = deaths.merge(lariscys_fractions(real, 2010, 2014))
    annual = (both["deaths"] * both["fraction"].clip(lower=0)).groupby(both["sex"]).sum() / 5
    assert list(annual) == approx([238_000, 257_000], rel=0.01)


def test_a_few_hidden_deaths_of_unknown_age_leave_a_download_complete(shared, cases):
    rows = cases.rows("attributable_deaths", "us_2018_2022")
    assert (len(rows), rows["is_complete"].all(), rows["is_approximate"].all()) == (2, True, True)


def test_korean_womens_methods_are_far_apart(real):
    assert {"methods_far_apart", "covid_attributed"} <= real.failed_checks("korea")


def test_state_totals_and_intervals(shared, real):
    ours = real.rows("attributable_deaths", "us_states", year_start=2004, subgroup="all")
    both = beside(shared, "us_states_totals_2004.csv", ours, ["analysis", "geo", "sex"])
    assert_close(both, "deaths attributable_deaths attributable_fraction", rel=1e-6)
    totals = real.rows("total_attributable_deaths", "us_states", year_start=2004, subgroup="all").assign(sex="both")
    published = by_chance_alone(pd.concat([ours, totals]).query("analysis == 'published'"))
    chance = beside(shared, "us_states_published_chance_2004.csv", published, ["geo", "sex"])
    assert_close(chance.query("attributable_deaths > 200"), "deaths_std_error fraction_std_error", rel=0.03)
    refit = ours.query("analysis == 'refit' and geo == 'USA'")
    assert list(refit["fraction_std_error"]) == approx([0.012, 0.025], rel=0.05)


def test_the_jackknife_and_the_sensitivity_of_the_states_refit(shared, real):
    ours = real.rows("pgw_coefficients", "us_states", analysis="refit")
    both = beside(shared, "us_states_refit_jackknife.csv", ours, ["sex", "age_start"])
    assert_close(both, "jackknife_std_error", rel=0.05)
    rows = real.rows("sensitivity", "us_states", analysis="refit").groupby(["choice", "alternative"])
    fractions = rows["attributable_fraction"].agg(list)
    assert fractions["period_years", "3"] + fractions["period_years", "9"] == approx(
        [0.191, 0.253, 0.256, 0.398], abs=6e-4
    )
    assert fractions["lung_counts", "redrawn"] == approx([0.118, 0.137], abs=0.005)
    assert "refit_shrunk_by_chance" in real.failed_checks("us_states")
    assert (
        "East South Central"
        in real.row("data_quality", "us_divisions", check_name="refit_driven_by_one_place")["message"]
    )


def test_clean_data_raise_no_alarm_about_never_smokers_or_holes(real):
    failed = real.query("select * from data_quality where not passed")
    assert "lung_rate_below_never_smokers" not in set(failed["check_name"])
    assert list(failed.query("check_name == 'suppressed_cells'")["dataset"]) == ["us_wonder_pooled"]


def test_deaths_by_cause(shared, real):
    ours = real.rows("attributable_deaths_by_cause", "us_divisions", analysis="by_cause", geo="USA", year_start=2000)
    both = beside(shared, "us_divisions_by_cause_deaths_2000_2004.csv", ours, ["sex", "cause"])
    assert_close(both, "deaths attributable_deaths", rel=1e-6)
    fits = real.rows("pgw_fits", "us_divisions", analysis="by_cause")
    assert (len(fits), fits["converged"].all(), fits["is_poisson"].sum()) == (65, True, 5)


def write_national_rates(shared, folder):
    write_settings(folder, analyses={"printed": {"method": "pgw", "coefficients": "lariscy_2019"}})
    for name, keys in (("deaths", ["sex", "age", "cause"]), ("population", ["sex", "age"])):
        rows = pd.read_csv(shared / f"data/us_divisions/{name}.csv.gz", dtype={"cause": str}).query("year >= 2000")
        pooled = rows.groupby(keys, as_index=False)[name].sum().assign(geo="USA", year="2000-2004")
        pooled.to_csv(folder / f"{name}.csv", index=False)


def write_cases(data):
    if (SHARED / "data").is_dir():
        write_national_rates(SHARED, data / "lariscy_printed")
        write_kongs_analyses(SHARED, data / "kong")
        write_downloads(SHARED, data)
        write_costs(SHARED, data)


def test_lariscys_printed_coefficients_need_only_coded_deaths(shared, cases):
    """On national rates for 2000-2004, as computed in R."""
    totals = cases.rows("attributable_deaths", "lariscy_printed")
    assert list(totals["annual_attributable_deaths"].round()) == [235_636, 296_902]


def test_gompertz(shared, real):
    ours = real.query(
        "select *, year_start as year from gompertz_fits join gompertz_sex_differences using (dataset, year_start) "
        "where dataset = 'us_hcd'"
    )
    both = beside(shared, "us_hcd_gompertz.csv", ours, ["year", "sex"])
    assert_close(both, "intercept age_slope age_squared modal_age r_squared p_intercept p_age p_age_squared", rel=1e-6)
    assert set(both.query("year >= 1989")["modal_age_trend"]) == {"rising"}
    assert len(real.rows("gompertz_all_cause_fits", "us_hcd")) == 80


def test_life_measures_and_the_southern_gap(shared, real):
    where = {"analysis": "published", "year_start": 2004, "subgroup": "all"}
    ours = real.rows("life_expectancy", "us_states", **where)
    ours = ours.merge(real.rows("standardized_rates", "us_states", **where), on=["geo", "sex"])
    both = beside(shared, "us_states_published_life_2004.csv", ours, ["geo", "sex"])
    assert_close(both, "years_lived years_lived_without_smoking", rel=1e-7)
    assert_close(both, "standardized_rate standardized_rate_without_smoking", rel=1e-7)
    gaps = real.rows("regional_gaps", "us_states", comparison="south_vs_all_other_states", **where)
    assert list(gaps["share_explained"]) == approx([0.225, 0.502], abs=0.0005)
    variances = both.groupby("sex")[["standardized_rate_r", "standardized_rate_without_smoking_r"]].var().to_numpy()
    explained = real.rows("variance_explained", "us_states", **where)["variance_explained"]
    assert list(explained) == approx(list(1 - variances[:, 1] / variances[:, 0]))


def test_code_163_is_lung_cancer_in_icd7_only(shared, real):
    raw = pd.read_csv(shared / "data/us_national/deaths.csv.gz", dtype={"cause": str})
    category = raw["cause"].str[:3]
    is_lung = category.isin(["162", "C33", "C34"]) | ((category == "163") & (raw["year"] <= 1967))
    ours = real.rows("death_rates", "us_national", cause="lung_cancer").groupby("year_start")["deaths"].sum()
    assert list(ours.index) == list(range(1959, 2005))
    assert list(ours) == approx(list(raw[is_lung].groupby("year")["deaths"].sum()))


def test_all_cause_deaths_equal_whos_total_rows(shared, real):
    countries = {
        "4030": "BGR",
        "4050": "DNK",
        "4150": "HUN",
        "4220": "NOR",
        "4274": "SVK",
        "4276": "SVN",
        "4290": "SWE",
    }
    expected = {}
    for path in (shared / "data/who_europe").glob("morticd*.zip"):
        with zipfile.ZipFile(path) as archive:
            for row in csv.DictReader(io.TextIOWrapper(archive.open(archive.namelist()[0]))):
                if row["Cause"] == {"07A": "A000", "08A": "A000", "09B": "B00"}.get(row["List"], "AAA"):
                    sex = {"1": "male", "2": "female"}[row["Sex"]]
                    expected[countries[row["Country"]], int(row["Year"]), sex] = float(row["Deaths1"])
    ours = real.query(
        "select geo, year_start, sex, cause_list, sum(deaths) as deaths from death_rates "
        "where dataset = 'who_europe' group by all"
    )
    keys = list(zip(ours["geo"], ours["year_start"], ours["sex"], strict=True))
    assert set(keys) == set(expected)
    assert list(ours["deaths"]) == approx([expected[key] for key in keys])


def test_koreas_five_analyses_stand_side_by_side(real):
    rows = real.rows("method_comparison", "korea", year_start=2021, sex="male")
    assert list(rows["analysis"]) == ["lag10", "lag20_current", "peto_lopez", "pgw", "sir"]
    assert (set(rows["age_start"]), rows["is_complete"].all()) == ({50}, True)


def test_hidden_wonder_rows_are_flagged(real):
    rows = real.rows("attributable_deaths", "us_wonder_pooled", analysis="pgw")
    assert (list(rows["age_end"]), rows["is_complete"].any()) == ([84, 84], False)
    assert rows["attributable_fraction"].between(0.1, 0.25).all()
    assert real.failed_checks("us_wonder_pooled") == {
        "suppressed_cells",
        "missing_denominators",
        "wonder_small_counts",
        "covid_attributed",
    }


def test_published_figures_stand_beside_ours(real):
    compared = real.query("select * from published_comparison")
    coefficients = compared.query("analysis == 'by_cause' and measure == 'coefficient'")
    assert len(coefficients) == 520
    assert np.corrcoef(coefficients["our_value"], coefficients["published_value"])[0, 1] == approx(0.995, abs=0.001)
    annual = compared.query("measure == 'annual_attributable_deaths'")
    totals = annual.query("analysis == 'by_cause' and cause == 'all_causes' and source.str.contains('Lariscy')")
    assert sorted(totals["published_value"]) == [167_243, 175_568, 253_041, 310_908]
    assert set(totals["our_value"].round()) == {250_011, 299_543}
    direct = compared.query(
        "analysis == 'published' and source.str.contains('direct') and source.str.contains('Table 4')"
    )
    assert (len(direct), direct["is_same_ages"].any()) == (4, False)


def write_kongs_analyses(shared, folder):
    """The paper prints no deaths by age, so any deaths will do: Korea's of 2021 stand in for 2012."""
    lags = {"none": (0, True), "ten": (10, True), "ten_current": (10, False), "twenty": (20, False)}
    analyses = {"cps2": {"method": "impact_ratio", "reference": "cps2", "relative_risks": "cps2"}}
    for risks in ("kcps", "kcps_ihd_stroke"):
        for name, (lag, former) in lags.items():
            settings = {"method": "prevalence", "lag_years": lag, "former_smokers": former}
            analyses[f"{risks}_{name}"] = settings | {"relative_risks": risks}
        for name in ("kcps", "kcps_adjusted"):
            analyses[f"{risks}_sir_{name}"] = {"method": "impact_ratio", "reference": name, "relative_risks": risks}
    write_settings(folder, analyses=analyses)
    for path in [*(shared / "data/korea").glob("[Mp]*"), shared / "reference/published/kong2016_impact_ratios.csv"]:
        (folder / path.name).write_text(path.read_text().replace(",,,2021,", ",,,2012,"))


def test_kongs_fractions_lie_within_our_range_by_age(shared, cases):
    ranges = cases.query(
        """
        select source, sex, cause, published_value,
            min(attributable_fraction) as low, max(attributable_fraction) as high
        from published_comparison join attributable_deaths_by_age using (dataset, analysis, year_start, sex, cause)
        where dataset = 'kong' and measure = 'attributable_fraction'
        group by all
        """
    )
    # The paper rounds to a tenth of a percentage point.
    outside = ranges.query("published_value < low - 0.0005 or published_value > high + 0.0005")
    figures = pd.read_csv(ROOT / "seeds/published_figures.csv").query("geo == 'KOR' and measure != 'impact_ratio'")
    assert len(ranges) == len(figures)
    assert outside.values.tolist() == []


def test_a_large_mart_is_stored_in_the_order_of_its_key(real):
    key = "dataset, geo, subgroup, year_start, year_end, sex, cause_list, cause, age_start"
    ranks = real.query(f"select rowid + 1 = row_number() over (order by {key}) as is_in_order from death_rates")
    assert len(ranks) > 200_000
    assert ranks["is_in_order"].all()


def write_costs(shared, data):
    write_settings(data / "state_costs", productivity="grosse_2019")
    for name in ("deaths", "population"):
        rows = pd.read_csv(shared / f"data/us_states/{name}.csv.gz").query("year == 2004 and subgroup == 'all'")
        rows.to_csv(data / f"state_costs/{name}.csv", index=False)
    folder = shutil.copytree(shared / "data/us_hcd", data / "national_costs", copy_function=shutil.copyfile)
    folder.chmod(0o755)
    analyses = {name: {"method": name, "years": "2000-2006", "sensitivity": False} for name in ("pgw", "impact_ratio")}
    write_settings(folder, productivity="grosse_2019", analyses=analyses)
    smokers = pd.read_csv(shared / "reference/expected/nhanes_prevalence.csv").query("year_start == 2005")
    ages = smokers["age_start"].map({35: "35-54", 55: "55-64", 65: "65-74", 75: "75+"})
    # The share of non-smokers with cotinine in their blood in 2007-2008 (MMWR 59(35):1141).
    survey = smokers[["sex", "current"]].assign(geo="USA", year=2006, age=ages, second_hand=0.401)
    survey.to_csv(folder / "survey.csv", index=False)


def test_years_and_productivity_lost(shared, cases):
    ours = cases.rows("potential_years_lost", "state_costs")
    both = beside(shared, "us_states_years_lost_2004.csv", ours, ["geo", "sex"])
    assert_close(both, "attributable_deaths years_lost standard_years_lost productivity_lost", rel=1e-6)


def test_the_costs_that_the_docs_set_beside_official_ones(shared, cases):
    years = cases.rows("potential_years_lost", "national_costs").query("year_start <= 2004")
    years = years.groupby("analysis")[["attributable_deaths", "years_lost", "productivity_lost"]].sum() / 5
    passive = cases.rows("second_hand_deaths", "national_costs", analysis="impact_ratio", year_start=2006)
    passive = passive.groupby("cause")["attributable_deaths"].sum()
    figures = [
        *(f"{round(deaths, -3):,.0f}" for deaths in years["attributable_deaths"]),
        *(f"{lost / 1e6:.1f} million" for lost in years["years_lost"]),
        *(f"${lost / 1e9:.0f} billion" for lost in years["productivity_lost"]),
        *(f"{round(deaths, -2):,.0f}" for deaths in passive),
    ]
    assert [figure for figure in figures if figure not in (ROOT / "docs/validation.md").read_text()] == []


def write_downloads(shared, data):
    for name in DOWNLOADS:
        shutil.copytree(shared / "as_downloaded" / name, data / name)


def test_files_as_their_publishers_write_them(shared, cases):
    ours = pd.concat(cases.rows("attributable_deaths", name, analysis="pgw") for name in DOWNLOADS)
    both = beside(shared, "as_downloaded_totals.csv", ours, ["dataset", "year_start", "year_end", "sex", "age_start"])
    assert_close(both, "deaths attributable_deaths", rel=0.002)


def test_groups_that_add_up_to_the_total_leave_no_cause_absent(shared, cases):
    rows = cases.rows("attributable_deaths", "germany", analysis="peto_lopez", year_start=2019)
    assert (list(rows["is_complete"]), list(rows["is_approximate"])) == ([True, True], [True, True])


@pytest.mark.parametrize(
    ("name", "mart", "where", "tolerance"),
    [
        ("forecasts.csv", "forecasts", "true", {"abs": 1e-4}),
        ("us_hcd_forecast_rates.csv", "forecast_rates", "dataset = 'us_hcd'", {"rel": 1e-4}),
    ],
)
def test_forecasts(real, shared, name, mart, where, tolerance):
    expected = pd.read_csv(shared / "reference/expected" / name)
    values = list(expected.columns[-3:])
    ours = real.query(f"from {mart} where {where} and subgroup = 'all' and analysis in ('pgw', 'published')")
    found = expected.drop(columns=values).merge(ours, how="left")
    assert found[values].to_numpy() == approx(expected[values].to_numpy(), **tolerance)


def test_a_forecast_tells_of_a_recent_change_of_icd_revision(real):
    assert set(real.rows("forecasts", "us_national")["icd_changed_in"]) == {1999}
    assert real.rows("forecasts", "who_europe", geo="SWE")["icd_changed_in"].isna().all()
