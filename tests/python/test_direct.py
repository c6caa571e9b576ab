"""The direct method, from person records to the marts."""

import gzip
import shutil

import numpy as np
import pandas as pd
import pytest
import yaml
from support import ROOT, SHARED, simple_dataset, write_settings

from smokemort.synthetic import cohort as truth

BANDS = ["sex", "age_start"]
MARK = "zq7private"
PEOPLE = "synthetic_people.csv.gz"


def write_nhanes(folder, years, **settings):
    shutil.copytree(SHARED / "surveys/nhanes", folder, copy_function=shutil.copyfile)
    folder.chmod(0o755)
    for path in (SHARED / "data/us_hcd").iterdir():
        rows = pd.read_csv(path, dtype=str, keep_default_na=False)
        rows[rows["year"].isin(years)].to_csv(folder / path.name, index=False)
    write_settings(folder, **settings)


def write_cohort(folder, people, change=lambda rows: rows, **settings):
    truth.write(folder, 10)
    change(people).to_csv(folder / PEOPLE, index=False, compression={"method": "gzip", "compresslevel": 1})
    write_settings(folder, **yaml.safe_load((folder / "dataset.yml").read_text()) | settings)


def awkward(rows):
    """Marked ids and answers, a stratum with one PSU, and a lone person of 22."""
    rows = rows.assign(id=[f"{MARK}{n}" for n in rows.index], note=MARK, psu=rows["psu"].mask(rows["stratum"] == 1, 1))
    rows.loc[0, ["sex", "age", "follow_up_years", "died", "cause"]] = ["male", 22, 1.37, 1, "lung_cancer"]
    return rows


def write_cases(data):
    direct = {"method": "direct"}
    adjusted = direct | {"adjust_for": ["education"]}
    if (SHARED / "surveys").is_dir():
        others = {name: {"method": name, "years": 2018} for name in ("pgw", "prevalence", "impact_ratio", "peto_lopez")}
        analyses = others | {"direct": direct, "education": adjusted | {"years": 2010}}
        write_nhanes(data / "nhanes", ["2010", "2018"], analyses=analyses)
    analyses = {
        "adjusted": adjusted,
        "crude": direct,
        "by_cause": adjusted | {"causes": "basic", "ages": "55+"},
        "pgw": {"method": "pgw", "never_smokers": "survey", "ages": "60-84"},
    }
    write_cohort(data / "cohort", truth.cohort(60_000, clustered=False), analyses=analyses)
    write_cohort(data / "cohort_small", truth.cohort(1500), awkward, analyses={}, withhold_below=10)
    write_cohort(data / "cohort_ten_year_ages", truth.cohort(8000))
    deaths = truth.vital_statistics().query("cause == 'all_causes' and age != '35-39'")
    starts = deaths["age"].str[:2].astype(int) // 10 * 10
    deaths["age"] = [f"{start}-{start + 9}" if start < 80 else "80+" for start in starts]
    deaths.groupby(["geo", "year", "sex", "age", "cause"]).sum().to_csv(data / "cohort_ten_year_ages/deaths.csv")
    state = simple_dataset(data / "survey_only", places="Ohio", years=2020)
    answers = truth.cohort(3000, clustered=False)[["sex", "age", "smoking", "weight"]]
    answers.assign(geo="Ohio", year=2020).to_csv(state / "answers.csv", index=False)


def expected(shared, name):
    return pd.read_csv(shared / f"reference/expected/{name}.csv")


def assert_near(ours, theirs, keys):
    both = theirs.merge(ours, on=keys, suffixes=("_r", ""), validate="1:1")
    assert len(both) == len(theirs)
    for name in set(theirs) - set(keys):
        assert list(both[name]) == pytest.approx(list(both[f"{name}_r"]), rel=0.02 if "error" in name else 0.001), name


def test_nhanes_prevalence_matches_r(shared, cases):
    assert_near(
        cases.rows("smoking_prevalence", "nhanes"), expected(shared, "nhanes_prevalence"), ["year_start", *BANDS]
    )


@pytest.mark.parametrize(
    ("analysis", "risks", "adjusted_for"),
    [("direct", "nhanes_risks", "age"), ("education", "nhanes_risks_education", "age_education")],
)
def test_nhanes_risks_and_deaths_match_r(shared, cases, analysis, risks, adjusted_for):
    assert_near(cases.rows("survey_risks", "nhanes", analysis=analysis), expected(shared, risks), BANDS)
    totals = expected(shared, "us_direct_2010").set_index("adjusted_for").loc[adjusted_for]
    assert_near(cases.rows("attributable_deaths", "nhanes", analysis=analysis, year_start=2010), totals, ["sex"])


@pytest.mark.usefixtures("shared")
def test_five_methods_stand_side_by_side_with_the_papers_figures(cases):
    compared = cases.rows("method_comparison", "nhanes", geo="USA", year_start=2018)
    assert compared.groupby("sex")["method"].nunique().tolist() == [5, 5]
    assert len(cases.rows("life_expectancy", "nhanes", analysis="direct", year_start=2018)) == 2
    published = cases.rows("published_comparison", "nhanes", analysis="direct", year_start=2010)
    assert {172_858, 309_029, 481_887} <= set(published["published_value"])


def test_an_estimate_for_all_causes_claims_nothing_of_one_cause(cases):
    for mart in ("attributable_deaths_by_cause", "total_attributable_deaths_by_cause", "attributable_deaths_by_age"):
        assert set(cases.rows(mart, "cohort", analysis="adjusted")["cause"]) == {"all_causes"}
        assert set(cases.rows(mart, "cohort", analysis="by_cause")["cause"]) == {"lung_cancer", "other_causes"}
    assert cases.rows("attributable_deaths_by_group", "cohort", method="direct").empty
    assert set(cases.rows("method_comparison_by_cause", "cohort")["analysis"]) == {"by_cause", "pgw"}
    assert cases.rows("sensitivity", "cohort", analysis="adjusted").empty


def errors_from_truth(risks, factors=(1, 1, 1)):
    return np.concatenate(
        [
            np.log(
                risks[f"{who}_risk"]
                / np.array(truth.TRUE_RISKS[who])[np.searchsorted([55, 65, 75], risks["age_start"], "right")]
                * factors[0]
                / factor
            )
            / risks[f"{who}_log_std_error"]
            for who, factor in zip(truth.SMOKING[1:], factors[1:], strict=True)
        ]
    )


def test_the_true_risks_are_found_once_education_is_adjusted_for(cases, examples):
    for risks in (
        cases.rows("survey_risks", "cohort", analysis="adjusted"),
        examples.rows("survey_risks", "synthetic_cohort"),
    ):
        errors = errors_from_truth(risks)
        assert len(errors) == 16
        assert 0.5 < np.sqrt(np.mean(errors**2)) < 1.6
    assert errors_from_truth(cases.rows("survey_risks", "cohort", analysis="crude")).mean() > 2
    lung = cases.rows("survey_risks", "cohort", cause="lung_cancer").dropna(subset="current_risk")
    assert np.abs(errors_from_truth(lung, truth.LUNG_SHARES)).max() < 3.5


def test_rates_and_their_limits_match_a_sum_over_people(cases):
    people = truth.cohort(60_000, clustered=False)
    entry = people["age"] + 0.5
    leaving = entry + people["follow_up_years"].clip(lower=1 / 24)
    weight = people["weight"] * people.eval("sex == 'male' and smoking == 'never'")
    years = weight * (leaving.clip(70, 75) - entry.clip(70, 75))
    deaths = weight * ((people["cause"] == "lung_cancer") & leaving.round(9).between(70, 75, "right"))
    rate = deaths.sum() / years.sum()
    error = np.sqrt(len(people) * (deaths - rate * years).var()) / deaths.sum()
    ours = cases.row("survey_death_rates", "cohort", sex="male", smoking="never", cause="lung_cancer", age_start=70)
    assert [ours["rate_per_100k"], ours["rate_upper"]] == pytest.approx(1e5 * rate * np.exp([0, 1.959964 * error]))
    used = cases.row("never_smoker_lung_deaths", "cohort", reference="survey", sex="male", age_start=70)
    assert used["never_smoker_rate_per_100k"] == pytest.approx(1e5 * rate)
    assert cases.row("analyses", "cohort", analysis="pgw")["status"] == "ran"


@pytest.mark.parametrize(("dataset", "analysis"), [("cohort", "adjusted"), ("cohort_ten_year_ages", "direct")])
def test_the_interval_holds_the_risks_with_their_covariance(cases, dataset, analysis):
    """Current and former smokers share their never smokers, so their risks err together, but not wholly."""
    where = {"dataset": dataset, "sex": "male"}
    total = cases.row("attributable_deaths", analysis=analysis, **where)
    assert total["interval_covers"] == "chance in the counts, relative risks, survey shares"
    assert total["is_approximate"] == (dataset == "cohort_ten_year_ages")
    risks = cases.rows("survey_risks", analysis=analysis, **where).set_index("age_start")
    shares = cases.rows("smoking_prevalence", **where).set_index("age_start")
    ages = cases.rows("attributable_deaths_by_age", analysis=analysis, **where)
    ages = ages.assign(age=[range(*ends) for ends in zip(ages["age_start"], ages["age_end"] + 1, strict=True)])
    ages["per_excess"] = ages["deaths"] * (1 - ages["attributable_fraction"]) ** 2 / ages["age"].map(len)
    ages = ages.explode("age").astype({"age": int})
    by_band = ages.groupby(risks.index[np.searchsorted(risks.index, ages["age"], "right") - 1])["per_excess"].sum()
    current, former = (
        by_band * shares[who] * risks[f"{who}_risk"] * risks[f"{who}_log_std_error"] for who in ("current", "former")
    )
    apart, together = np.sqrt((current**2 + former**2).sum()), (current + former).sum()
    assert 1.1 * apart < total["deaths_std_error"] < together


def test_records_without_follow_up_give_prevalence_alone(cases):
    assert "direct" not in set(cases.rows("analyses", "survey_only")["method"])
    assert cases.rows("survey_death_rates", "survey_only").empty
    shares = cases.rows("smoking_prevalence", "survey_only", geo="OH", geo_level="state")
    assert len(shares) == 8
    assert ((shares["current"] - truth.SHARES[2]).abs() < 3.5 * shares["current_std_error"]).all()
    assert shares["age_end"].max() == 79


def test_few_deaths_and_a_lone_psu_are_flagged(cases):
    risks = cases.rows("survey_risks", "cohort_small")
    assert risks["has_lone_psu"].all()
    assert not risks["is_reliable"].all()
    lacking = risks[risks["current_risk"].isna()]
    assert len(lacking)
    assert lacking["reason"].str.contains("fewer than 10 deaths").all()
    notes = cases.row("analyses", "cohort_small", method="direct")["notes"]
    assert "few deaths" in notes
    assert "one PSU" in notes


def test_no_person_reaches_the_release(cases):
    rates = cases.rows("survey_death_rates", "cohort_small")
    numbers = ["deaths", "person_years", "rate_per_100k", "rate_lower", "rate_upper"]
    assert rates["deaths"].min() >= 10
    assert (rates.query("is_rounded")["deaths"].dropna() % 10 == 0).all()
    assert rates[rates["withheld_reason"].notna()][numbers].isna().all(axis=None)
    assert rates["age_start"].min() == 35
    lone = cases.row("smoking_prevalence", "cohort_small", age_start=20)
    assert lone["age_end"] == 34
    assert lone[["current", "former", "people"]].isna().all()
    assert set(cases.query("select table_name from duckdb_tables()")["table_name"]) == cases.mart_names()
    marts = cases.query("select table_name from duckdb_columns() where column_name = 'dataset'")["table_name"]
    texts = (f"select t::varchar as text from {name} as t where dataset = 'cohort_small'" for name in marts)
    assert cases.query(f"from ({' union all '.join(texts)}) where text like '%{MARK}%'").empty
    assert MARK not in cases.printed
    assert [path for path in cases.out.rglob("*") if path.is_file() and MARK.encode() in path.read_bytes()] == []


def test_the_shipped_cohort_is_what_the_generator_writes(tmp_path):
    truth.write(tmp_path)
    for path in (ROOT / "examples/synthetic_cohort").iterdir():
        unpack = gzip.decompress if path.suffix == ".gz" else bytes
        assert unpack(path.read_bytes()) == unpack((tmp_path / path.name).read_bytes()), path.name
