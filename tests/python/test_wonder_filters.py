"""A WONDER filter is read in full or refused, and an export says what its small counts can be."""

import pytest
from support import table

from smokemort.errors import InputError
from smokemort.readers import read_file
from smokemort.settings.hints import Hints

CELL = {"Year": "2015", "Sex": "Male", "Five-Year Age Groups": "60-64 years"}
UCD, CANCER = "Underlying Cause of Death, 1999-2020", "United States Cancer Statistics, 1999-2022 Mortality"
SOUTH = "Census Region 3: South"


@pytest.fixture
def export(tmp_path):
    def write(*filters, rows=({},), dataset=UCD, zeros=True, suppressed=True):
        """A row changes `CELL`: it gives labels by grouping (None leaves one out), and Notes, Deaths or Population."""
        rows = [{"Notes": "", **CELL, "Deaths": 50, "Population": 9000, **row} for row in rows]
        groupings = [key for key, label in rows[0].items() if key not in ("Notes", "Deaths", "Population") and label]
        lines = [["Notes", *(name + end for name in groupings for end in ("", " Code")), "Deaths", "Population"]]
        lines += [
            [row["Notes"], *(row[name] for name in groupings for _ in "12"), row["Deaths"], row["Population"]]
            for row in rows
        ]
        options = [f"Show Zero Values: {zeros}", f"Show Suppressed: {suppressed}"]
        footer = ["---", f"Dataset: {dataset}", "Query Parameters:", *filters, "Group By: all", *options, "---"]
        lines += [[line] for line in footer if dataset]
        (path := tmp_path / "export.txt").write_text("\n".join("\t".join(f'"{x}"' for x in line) for line in lines))
        return path

    return write


def bounds(path, **hints):
    return table(path, **hints)[["deaths_at_least", "deaths_at_most"]].fillna(-1).values.tolist()


@pytest.mark.parametrize(
    ("filters", "cause"),
    [
        (["ICD-10 Codes: C34 (Bronchus, lung), J44 (Other (chronic) disease)"], "C34,J44"),
        (["ICD-10 Codes: " + ", ".join(f"C34.{digit} (Lobe, part)" for digit in "012389")], "C34"),
        (["ICD-10 113 Cause List: Trachea, bronchus and lung (C33-C34), Emphysema", "(J43)"], "C33-C34,J43"),
        (["ICD-10 Codes: C00-C97 (Cancers)", "ICD-10 113 Cause List: Lung (C33-C34); Asthma (J45)"], "C33-C34"),
        (["ICD-10 Codes: A00-R99 (Diseases); U00-U99 (Special); V01-Y89 (External)"], "all_causes"),
        (["ICD-10 Codes: All", "Autopsy: All", "Year: All, 1999 to 2016"], "all_causes"),
    ],
)
def test_every_code_of_a_filter_is_read(export, filters, cause):
    assert table(export(*filters))["cause"].item() == cause


def test_a_group_of_an_old_list_is_its_codes(export):
    path = export("ICD-8 69 Groups: Suicide (E950-E959)", rows=[{"Year": "1970"}])
    assert table(path, subgroup="all", cause="all_causes")["cause"].item() == "950-959"


@pytest.mark.parametrize(
    ("line", "row", "message"),
    [
        ("Weekday: Sunday", {}, "limited by weekday"),
        ("Autopsy: Yes", {}, "limited by autopsy"),
        ("Month: January", {}, "limited by month"),
        ("Injury Intent: Suicide", {}, "limited by injury_intent"),
        ("Education: Doctorate", {}, "limited by education"),
        ("ICD-10 130 Cause List (Infants): Septicemia (A40-A41)", {}, "limited by icd_10_130"),
        ("only deaths in hospital", {}, "limited by a_line"),
        ("ICD-10 113 Cause List: All other diseases (Residual)", {}, "names no ICD codes"),
        ("ICD-10 Codes: C34 (Lung) J44 (COPD)", {}, "names no ICD codes"),
        ("ICD-10 Codes: C34.9 (Unspecified)", {}, "part of lung cancer"),
        ("ICD-10 Codes: C34.1 (Upper lobe)", {"Cause of death": "C34.1"}, "part of lung cancer"),
        ("Leading Cancer Sites: Lung and Bronchus, Larynx", {}, "names no ICD codes"),
        ("Leading Cancer Sites: Larynx", {}, "cannot be all_causes"),
        ("Year/Month: 2014, Jan., 2015", {}, "part of a year"),
        ("Year: 2010, 2015", {"Year": None}, "has no year"),
        ("Gender: Female, Male", {"Sex": None}, "has no sex"),
        ("Single-Year Ages: 60 years; 61 years", {}, "line 2: the age filter .60-61. holds only part"),
        ("States: Kentucky (21), Tennessee (47)", {"Census Region": SOUTH}, "line 2: .* only part of Census Region 3"),
        ("States: Utah (49)", {"Census Division": "Division 8: Mountain"}, "only part of Division 8"),
        ("States: New York (36)", {"HHS Region": "HHS Region #2 NJ, NY"}, "not all of NJ"),
        ("States: Ohio (39), Orleans Parish, LA (22071)", {"State": "Louisiana"}, "only part of Louisiana"),
        ("States: Kentucky (21); Tennessee (47)", {}, "geo given for this file is South"),
        ("Occurrence States: Ohio (39)", {"Residence State": "Ohio"}, "residence alone"),
    ],
)
def test_no_setting_lifts_a_filter_that_leaves_deaths_out(export, line, row, message):
    hints = Hints(subgroup="all", cause="all_causes", geo="South", year="2010-2015", sex="male")
    with pytest.raises(InputError, match=message):
        read_file(export(line, rows=[row]), hints)


def test_a_footer_cut_inside_its_filters_is_refused(export):
    path = export("ICD-10 Codes: C33 (Trachea);")
    path.write_text(path.read_text().split('"Group By')[0])
    with pytest.raises(InputError, match="cut short"):
        read_file(path)


@pytest.mark.parametrize(
    ("line", "row", "column", "expected"),
    [
        (f"Census Regions: {SOUTH} (CENS-R3)", {"Census Region": SOUTH}, "geo", "South"),
        (f"Census Regions: {SOUTH} (CENS-R3)", {"State": "Georgia"}, "geo", "GA"),
        ("States: New Jersey (34), New York (36)", {"HHS Region": "HHS Region #2"}, "geo", "HHS Region #2"),
        ("HHS Regions: HHS Region #2 NJ, NY (HHS2)", {"State": "New York"}, "geo", "NY"),
        ("States: New Jersey (34); New York (36); Pennsylvania (42)", {}, "geo", "Middle Atlantic"),
        ("States: Adair County, KY (21001)", {}, "geo", "Adair County, KY"),
        ("Title: Lung (men", {"States and Puerto Rico": "Puerto Rico"}, "geo", "PRI"),
        ("Race: Black or African American, White", {}, "subgroup", "black+white"),
        ("2013 Urbanization: Small Metro, NonCore (Nonmetro)", {}, "subgroup", "small_metro+noncore_nonmetro"),
        ("Year: All, 1999 to 2016", {"Year": None}, "year_end", 2016),
        ("Year: 2010, 2011, 2012", {"Year": None}, "year_end", 2012),
        ("Ten-Year Age Groups: 55-64 years, 65-74 years", {}, "absent_is_zero", True),
        ("Five-Year Age Groups: 50-54 years; 60-64 years", {}, "absent_is_zero", False),
    ],
)
def test_whole_filters_are_read(export, line, row, column, expected):
    assert table(export(line, rows=[row]))[column].item() == expected


def test_a_population_that_is_not_available_is_absent(export):
    path = export(rows=[{}, {"Year": "2016", "Population": "Not Available"}])
    assert (len(table(path)), len(table(path, "population"))) == (2, 1)


@pytest.mark.parametrize(
    ("dataset", "row", "expected"),
    [
        (UCD, {}, ("residence", None, None)),
        (UCD, {"Race": "White"}, ("residence", "bridged", None)),
        ("Underlying Cause of Death, 2018-2023, Single Race", {}, ("residence", None, None)),
        ("Provisional", {"Occurrence State": "Ohio", "Single Race 6": "White"}, ("occurrence", "single", None)),
        ("Provisional", {"Year": "2024 (provisional)"}, ("residence", None, 2024)),
    ],
)
def test_an_export_states_its_basis(export, dataset, row, expected):
    basis = read_file(export(rows=[row], dataset=dataset))[0].basis
    assert (basis.place_basis, basis.race_basis, basis.provisional_from) == expected


@pytest.mark.parametrize(
    ("dataset", "zeros", "expected"), [(UCD, True, [1, 9]), (UCD, False, [0, 9]), (CANCER, True, [1, 15])]
)
def test_suppressed_and_hidden_counts_have_a_range(export, dataset, zeros, expected):
    rows = [{"Deaths": "Suppressed"}, {"Year": "2016"}]
    path = export(rows=rows, dataset=dataset, zeros=zeros)
    assert bounds(path, cause="lung_cancer") == [expected, [-1, -1]]
    assert read_file(path, Hints(cause="lung_cancer"))[0].basis.hidden_at_most is None
    basis = read_file(export(dataset=dataset, zeros=zeros, suppressed=False), Hints(cause="lung_cancer"))[0].basis
    assert [basis.hidden_at_least, basis.hidden_at_most] == expected


def test_without_a_footer_the_range_is_the_widest(export):
    path = export(rows=[{"Deaths": "Suppressed"}], dataset=None)
    assert bounds(path, geo="USA", cause="lung_cancer") == [[0, 15]]


@pytest.mark.parametrize("total", [[], [{"Notes": "Total", "Month": "", "Deaths": "Suppressed"}]])
def test_a_year_has_the_sum_of_its_months_ranges(export, total):
    months = [{"Month": f"2015/{month:02}", "Deaths": 20 if month > 2 else "Suppressed"} for month in range(1, 13)]
    assert bounds(export(rows=months + total)) == [[202, 218]]
    assert bounds(export(rows=months[2:] + total, zeros=False, suppressed=False)) == [[200, 218]]
