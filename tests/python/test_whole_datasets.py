"""What only a file's neighbours settle, and the summary of a folder."""

import io

import pytest
from support import DEATHS, POPULATION, bands, grid, run, table, write_csv

from smokemort.errors import InputError
from smokemort.loading import cache, manifest
from smokemort.loading.listing import print_rows
from smokemort.loading.overview import print_overview
from smokemort.readers import read_file
from smokemort.settings.hints import Hints

WPP = "LocID ISO3_code Location Variant Time AgeGrp PopMale PopFemale PopTotal"


def loaded(folder, role):
    """The rows that a build would start from, and the notes by file."""
    rows = manifest.load(manifest.survey(folder))[0].to_pylist()
    found = [each for row in rows if role in row["roles"] for each in cache.table(row, role).to_pylist()]
    return found, {row["file"]: "; ".join(row["notes"]) for row in rows}


def semicolons(path, header, *rows):
    path.write_text("\n".join(";".join(map(str, row)) for row in [header.split(), *rows]))
    return path


def deaths(folder, **counts):
    return semicolons(folder / "d.csv", DEATHS, *(("X", 2019, "M", "60-64", *each) for each in counts.items()))


@pytest.mark.parametrize(
    ("counts", "expected"),
    [
        ({"C34": "1,204", "I21": 857, "J44": 12, "C15": 40}, 1204),
        ({"C34": "3.136", "all_causes": 14000}, 3136),
        ({"C34": "3.136", "all_causes": 40}, 3.136),
    ],
)
def test_a_files_other_numbers_settle_a_mark(tmp_path, counts, expected):
    (part,) = read_file(deaths(tmp_path, **counts))
    assert part.tables["deaths"]["deaths"][0].as_py() == expected
    assert part.notes


@pytest.mark.parametrize(("people", "expected"), [(300_000, 3136), (400, 3.136)])
def test_the_population_settles_a_mark_in_the_deaths(tmp_path, people, expected):
    deaths(tmp_path, all_causes="3.136")
    write_csv(tmp_path / "p.csv", POPULATION, [("X", 2019, "M", "60-64", people)])
    rows, notes = loaded(tmp_path, "deaths")
    assert [row["deaths"] for row in rows] == [expected]
    assert "decimal mark was taken" in notes["d.csv"]


def test_the_deaths_settle_a_mark_in_the_population(tmp_path):
    deaths(tmp_path, all_causes=15)
    path = semicolons(tmp_path / "p.csv", POPULATION, ("X", 2019, "M", "60-64", "1,204"))
    assert loaded(tmp_path, "population")[0][0]["population"] == 1204
    print_rows(path, Hints(), out := io.BytesIO(), io.StringIO())
    assert b"60-64,1204" in out.getvalue()


def test_a_mark_that_nothing_settles_is_refused(tmp_path):
    deaths(tmp_path, I21="3.136")
    write_csv(tmp_path / "p.csv", POPULATION, [("X", 2019, "M", "60-64", 300_000)])
    with pytest.raises(InputError, match=r"d\.csv, line 2: .* thousands separator or a decimal mark"):
        loaded(tmp_path, "deaths")


@pytest.fixture
def countries(tmp_path):
    cells = grid(["Peru", "Norway"], [2018, 2019], "M", "60-64", ["lung_cancer", "all_causes"], 50)
    write_csv(tmp_path / "deaths.csv", DEATHS, cells)
    known = [("Peru", 2018), ("Norway", 2018), ("Norway", 2019)]
    write_csv(tmp_path / "pop.csv", POPULATION, [(*each, "M", "60-64", 7000) for each in known])
    return tmp_path


def add_wpp(folder):
    cells = grid([(604, "PER"), (578, "NOR"), (4, "AFG")], [2018, 2019])
    write_csv(folder / "wpp.csv", WPP, [(*place, "A", "Medium", year, "60-64", 9, 9, 18) for place, year in cells])


def test_wpp_fills_only_the_gaps(countries):
    add_wpp(countries)
    rows, notes = loaded(countries, "population")
    men = sorted((row["geo"], row["year_start"], row["population"]) for row in rows if row["sex"] == "male")
    assert men == [("NOR", 2018, 7000), ("NOR", 2019, 7000), ("PER", 2018, 7000), ("PER", 2019, 9000)]
    assert "another file's population was used for the 3 places and years" in notes["wpp.csv"]
    (countries / "pop.csv").unlink()
    assert {row["population"] for row in loaded(countries, "population")[0]} == {9000}


def overview(folder):
    print_overview(folder, out := io.StringIO())
    return " ".join(out.getvalue().split())


def test_the_summary_names_countries_without_a_recent_population(countries):
    text = overview(countries)
    assert "places (2): NOR, PER years: 2018-2019 sexes: male ages: 60-64" in text
    assert "no population for the latest deaths: Peru (2019). The UN's World Population Prospects" in text
    add_wpp(countries)
    assert "No gaps were found" in overview(countries)


def test_the_summary_shows_gaps_and_then_the_files_that_it_could_not_read(countries):
    write_csv(countries / "more.csv", DEATHS, [("Chile", 2019, "M", "60-64", "all_causes", 9)])
    write_csv(countries / "survey.csv", "geo year sex age current", [("Peru", 2019, "M", "60-64", 0.2)])
    (countries / "other.csv").write_text("colour,size\nred,1\n")
    result = run("read", countries)
    assert "no deaths from lung cancer for CHL (2019)" in result.stdout
    assert "No survey covers CHL (2019); NOR (2018-2019)" in result.stdout
    assert (result.returncode, "other.csv: the format is not recognised" in result.stderr) == (3, True)


@pytest.mark.parametrize(
    ("columns", "numbers"),
    [("current former se former_se", (25, 30, 1, 2)), ("current lower upper", (0.25, 0.2304, 0.2696))],
)
def test_a_surveys_standard_errors_are_shares(tmp_path, columns, numbers):
    path = write_csv(tmp_path / "s.csv", f"geo year sex age {columns}", [("X", 2019, "M", "60-64", *numbers)])
    row = table(path, "prevalence").iloc[0]
    assert (row["current_std_error"], row["is_approximate"]) == (pytest.approx(0.01, abs=1e-6), False)
    assert row["former_std_error"] == pytest.approx(0.02 if "former" in columns else float("nan"), nan_ok=True)


def test_limits_in_another_unit_are_refused(tmp_path):
    path = write_csv(tmp_path / "s.csv", "geo year sex age current lower upper", [("X", 2019, "M", 60, 25, 0.2, 0.3)])
    with pytest.raises(InputError, match="line 2: current does not lie between"):
        read_file(path)


def write_few_hcd_causes(path):
    """Lung cancer, and a cause whose meaning depends on the numbering. Together they exceed all causes."""
    ages = [*(f"d{age}" for age in (0, 1, *range(5, 100, 5))), "d85p", "d90p", "d95p", "d100p"]
    counts = {0: 400, 19: 30, 68: 380}
    rows = [("EST", 2010, 1, "interm", 1, cause, 22 * each, *[each] * len(ages)) for cause, each in counts.items()]
    return write_csv(path, " ".join(["country year sex list agf cause total", *ages]), rows)


def write_cases(data):
    folder = write_few_hcd_causes(data / "few_hcd_causes/hcd.csv").parent
    write_csv(folder / "population.csv", POPULATION, grid("EST", 2010, "male", bands(50, 100), 20_000))


def test_unread_hcd_causes_are_named_as_the_obstacle_and_their_flaw_is_a_warning(cases):
    assert "hcd_causes: 103" in cases.row("analyses", "few_hcd_causes", analysis="peto_lopez")["reason"]
    warning = cases.row("data_quality", "few_hcd_causes", check_name="counts_contradict")
    assert "hcd.csv: for EST, 2010, male, the causes exceed the total" in warning["message"]


def test_a_setting_names_the_numbering_of_a_few_hcd_causes(tmp_path):
    path = write_few_hcd_causes(tmp_path / "hcd.csv")
    assert "hcd_causes: 103" in read_file(path)[0].notes[0]
    found = table(path, hcd_causes="103")
    assert "J40-J44,J47" in set(found["cause"]) - set(table(path, hcd_causes="104")["cause"])
    assert not found["absent_is_zero"].any()
