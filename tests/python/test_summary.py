"""What a refresh prints, and its `--json`."""

from copy import deepcopy
from functools import cache

from pytest import approx

from smokemort.publish import database, summary

RELEASED = """dataset is_synthetic analysis geo subgroup year_start year_end sex age_start age_end
    annual_attributable_deaths attributable_fraction fraction_lower fraction_upper is_complete withheld_reason
    incomplete_reason members_present members_total deaths_not_estimated"""


def collected(release):
    """What `--json` prints, as a copy that the test may change."""
    return deepcopy(_collected(release))


@cache
def _collected(release):
    with database.connect(release.out / "smokemort.duckdb") as connection:
        return summary.collect(connection, release.out, "unchanged")


def section(printed, dataset):
    return next(part for part in printed.split("\n\n") if part.split()[0].rstrip(":") == dataset)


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
    assert [part.split()[0] for part in real] == ["us_2022:", "us_2004:", "us_never_smokers_2010"]
    assert [line.split(":")[0] for line in synthetic.splitlines()] == [
        *("synthetic_panel (synthetic data)", "synthetic_cohort (synthetic data)")
    ]


def test_the_first_example_gives_its_one_reason_once_and_cdcs_figure(examples):
    assert section(examples.printed, "us_2022").splitlines()[1:] == [
        "  Smoking caused about 270,000 deaths a year among women and men aged 55 and over. "
        "That is 10% of all their deaths.",
        "  The 95% interval is 250,000 to 300,000 deaths a year. "
        "With other reasonable choices within the method, the number is 230,000 to 270,000.",
        "  The number is approximate, because of wide age groups.",
        "  CDC's figure is 480,000 deaths a year, for 2005-2009. It has 437,000 from people's own smoking at ages 35 "
        "and over. Unlike ours, it adds 41,000 from second-hand smoke, and 1,600 among infants and in fires.",
    ]


def test_synthetic_data_alone_are_printed_with_every_method(examples):
    result = collected(examples)
    result["datasets"] = [row for row in result["datasets"] if row["is_synthetic"]]
    others = [line for line in section(summary.as_text(result), "synthetic_panel").splitlines() if line[:4] == " " * 4]
    assert len(others) == len(examples.rows("analyses", "synthetic_panel", status="ran")) - 1


def test_two_caveats_are_printed_and_the_json_has_them_all(examples):
    result = collected(examples)
    next(row for row in result["answers"] if row["dataset"] == "us_2004")["caveats"] = ["One.", "Two.", "Three."]
    printed = section(summary.as_text(result), "us_2004")
    assert ("One.\n  Two." in printed, "Three." in printed) == (True, False)


def test_one_sex_and_holes_are_said(cases):
    assert "among men aged 60 to 64" in section(cases.printed, "report_men")
    assert "Some counts are absent from the files, so the number may be too low" in section(
        cases.printed, "report_hole"
    )
