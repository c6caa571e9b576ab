import gzip
import shutil

import pandas as pd
import pytest
from support import ROOT, SEXES

from smokemort.synthetic import panel as synthetic


def test_us_2004_is_17_and_21_percent(examples):
    printed = examples.printed
    assert "aged 50 to 84. That is 19% of all their deaths." in printed.split("\n\n")[2]
    assert list(examples.rows("attributable_deaths", "us_2004")["attributable_deaths"].round()) == [113_693, 159_961]
    assert "synthetic_panel (synthetic data)" in printed
    assert len(printed.splitlines()) <= 30


def test_us_2022_counts_covid_19_and_attributes_none_of_it(examples):
    covid = examples.row("total_attributable_deaths_by_cause", "us_2022", cause="not_attributed")
    assert (covid["deaths"], covid["attributable_deaths"]) == (170_572, 0)
    assert examples.rows("headline_deaths", "us_2022")["deaths"].sum() == 2_844_316


def test_every_method_runs_or_says_why_not(examples):
    ran = examples.rows("analyses", "synthetic_panel", status="ran")
    assert set(ran["method"]) == {"pgw", "prevalence", "impact_ratio", "peto_lopez"}
    skipped = examples.rows("analyses", "us_2004", status="skipped").set_index("method")["reason"]
    assert set(skipped.dropna().index) == {"prevalence", "impact_ratio", "peto_lopez"}


@pytest.mark.parametrize("sex", SEXES)
def test_the_true_coefficients_lie_within_their_intervals(examples, sex):
    rows = examples.rows("pgw_coefficients", "synthetic_panel", analysis="refit", sex=sex).query("age_start < 85")
    truth = list(synthetic.TRUE_COEFFICIENTS[sex])
    assert ((rows["coefficient_lower"] < truth) & (rows["coefficient_upper"] > truth)).all()


def test_never_smoker_deaths_are_near_the_papers(examples):
    rows = examples.rows("never_smoker_lung_deaths", "us_never_smokers_2010", reference="nhis")
    totals = rows.groupby("sex")["never_smoker_lung_deaths"].sum()
    assert list(totals.round()) == [9815, 6378]
    assert "By the nhis rates, about 16,200 women and men aged 50 and over who never smoked" in examples.printed
    compared = examples.rows("published_comparison", "us_never_smokers_2010", age_start=50).query("age_end.isna()")
    assert sorted(compared["difference"].round()) == [-1, 40]


def test_the_shipped_panel_is_what_the_generator_writes(tmp_path):
    synthetic.write(tmp_path)
    for path in (ROOT / "examples/synthetic_panel").iterdir():
        unpack = gzip.decompress if path.suffix == ".gz" else bytes
        assert unpack(path.read_bytes()) == unpack((tmp_path / path.name).read_bytes()), path.name


def write_cases(data):
    shutil.copytree(ROOT / "examples/synthetic_panel", data / "synthetic_panel")


def test_another_build_among_other_datasets_is_identical(examples, cases):
    for name in examples.mart_names() - {"refreshes", "estimate_history"}:
        first, second = (release.rows(name, "synthetic_panel") for release in (examples, cases))
        pd.testing.assert_frame_equal(first, second, check_exact=True, obj=name)


def test_everything_published_is_described_and_is_in_parquet(examples):
    assert examples.query("select * from duckdb_tables() where coalesce(comment, '') = ''").empty
    assert examples.query("select * from duckdb_columns() where not internal and coalesce(comment, '') = ''").empty
    assert "v1.0.0" in str(examples.query("select tags from duckdb_databases() where not internal")["tags"][0])
    counts = {name: len(rows) for name, rows in examples.marts().items()}
    assert {path.stem: len(pd.read_parquet(path)) for path in (examples.out / "parquet").iterdir()} == counts


def test_the_released_columns_are_all_still_there(examples):
    """Programs are written against these. Add to the list freely, but never remove or retype a line."""
    released = (ROOT / "tests/python/released_columns.txt").read_text().splitlines()
    found = examples.query("select table_name || '.' || column_name || ' ' || data_type as line from duckdb_columns()")
    assert set(released) - set(found["line"]) == set()
