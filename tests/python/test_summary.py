"""What a refresh prints, and its `--json`."""

import pytest
from pytest import approx

from smokemort.publish import database, summary

RELEASED = """dataset is_synthetic analysis geo subgroup year_start year_end sex age_start age_end
    annual_attributable_deaths attributable_fraction fraction_lower fraction_upper is_complete withheld_reason
    incomplete_reason members_present members_total deaths_not_estimated"""


def collected(release):
    with database.connect(release.out / "smokemort.duckdb") as connection:
        return summary.collect(connection, release.out, "unchanged")


def section(printed, dataset):
    return next(part for part in printed.split("\n\n") if part.split()[0] == dataset)


def us_2004(examples, **total):
    """The text for the US example, had its total these values."""
    result = collected(examples)
    next(row for row in result["totals"] if row["dataset"] == "us_2004").update(total)
    return section(summary.as_text(result), "us_2004")


def test_totals_stand_beside_the_estimates_by_sex(examples):
    result = collected(examples)
    assert set(RELEASED.split()) <= set(result["estimates"][0])
    assert len(result["estimates"]) == 2 * len(result["totals"])
    (total,) = (row for row in result["totals"] if row["dataset"] == "us_2004")
    row = examples.row("total_attributable_deaths", "us_2004")
    names = [name for name in total if "fraction" in name or "attributable" in name]
    assert [total[name] for name in names] == approx(list(row[names]))


def test_the_latest_real_data_lead_and_synthetic_data_have_a_line_each(examples):
    *real, synthetic = examples.printed.split("\n\n")[1:-2]
    assert [part.split()[0] for part in real] == ["us_2022", "us_2004", "us_never_smokers_2010"]
    assert [line.split(",")[0] for line in synthetic.splitlines()] == [
        *("synthetic_panel (synthetic data): refit", "synthetic_cohort (synthetic data): direct")
    ]


def test_synthetic_data_alone_are_printed_in_full(examples):
    result = collected(examples)
    result["datasets"] = [row for row in result["datasets"] if row["is_synthetic"]]
    panel = section(summary.as_text(result), "synthetic_panel")
    assert all(name in panel for name in examples.rows("analyses", "synthetic_panel", status="ran")["analysis"])


@pytest.mark.parametrize(
    ("deaths", "margin", "printed"),
    [(273_654, 900, "274,000"), (548_300, 200_000, "550,000"), (47.4, 30, "47"), (3.6, 9, "4"), (0.43, 2, "0.4")],
)
def test_deaths_are_rounded_to_what_is_known(examples, deaths, margin, printed):
    total = {"annual_attributable_deaths": deaths, "attributable_deaths": 2 * deaths}
    assert f": {printed} deaths a year" in us_2004(examples, attributable_deaths_upper=2 * (deaths + margin), **total)


def test_doubts_are_named(examples):
    printed = us_2004(examples, is_reliable=False, is_approximate=True, is_rounded=True)
    assert "    unreliable: its counts are too small; approximate; made from rounded counts" in printed


def test_an_incomplete_total_gives_its_bounds_where_it_has_both(examples):
    hole = {"is_complete": False, "incomplete_reason": "suppressed"}
    hole |= {"attributable_deaths_at_least": 1000.5}
    assert "would give 1,000 to 1,010 deaths a year" in us_2004(examples, attributable_deaths_at_most=1009.5, **hole)
    assert "would give" not in us_2004(examples, attributable_deaths_at_most=None, **hole)


def test_a_withheld_total_leaves_each_sex_to_stand_alone(examples):
    printed = us_2004(examples, attributable_fraction=None, withheld_reason="rests on fewer than 10 deaths")
    assert "ages 50-84: withheld" in printed
    assert "ages 50-84, women only: 110,000 deaths a year, 17%" in printed


def test_one_sex_and_holes_are_said(cases):
    assert "ages 60-64, men only: " in section(cases.printed, "report_men")
    left_out = "incomplete data: absent, 1,000 deaths left out among women and 1,000 among men"
    assert left_out in section(cases.printed, "report_hole")
