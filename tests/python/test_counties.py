"""A place is its name within its parent, or its code, in one file and across files."""

import pytest
from support import DEATHS, POPULATION, SEXES, grid, pgw_deaths, table, write_csv, write_settings

from smokemort.loading import manifest

CELL = {"year": "2019", "sex": "male", "age": "60-64"}
NAMED = {
    "state county": {
        ("Virginia", "Fairfax"): "Fairfax County, VA",
        ("Virginia", "Fairfax city"): "Fairfax city, VA",
        ("Georgia", "Washington"): "Washington County, GA",
        ("Ohio", "Washington"): "Washington County, OH",
        ("Ohio", "Total"): "OH",
    },
    "geo county": {("VA", "Fairfax"): "Fairfax County, VA"},
    "county": {("Delaware",): "Delaware", ("Lebanon",): "Lebanon", ("Scotland",): "Scotland County"},
    "geo": {(name,): name for name in ("Adams", "Berks", "Erie", "York", "Lebanon")},
    "state_fips county_fips": {(39, 1): "39001", (1, 1): "01001", (39, 0): "OH"},
    "county county_fips": {("Adams", 39001): "Adams County, OH", ("Adams", 42001): "Adams County, PA"},
    "provincia municipio": {("Salta", "Colombia"): "Colombia, Salta", ("Salta", ""): "Salta"},
    "country region": {("Spain", "Murcia"): "Murcia", ("Spain", "Madrid"): "Madrid", ("Spain", "Total"): "ESP"},
    "region country": {("Europe", "Spain"): "ESP"},
    "province": {("Montana",): "Montana", ("Varna",): "Varna", ("Vidin",): "Vidin"},
}


@pytest.mark.parametrize("value", ["population", "2019"], ids=["long", "wide"])
@pytest.mark.parametrize("headings", NAMED)
def test_the_finest_column_is_the_place(tmp_path, headings, value):
    rows = [(*labels, 100 + at) for at, labels in enumerate(NAMED[headings])]
    path = write_csv(tmp_path / "population.csv", f"{headings} {value}", rows)
    found = table(path, "population", **CELL).sort_values("population")
    assert list(found["geo"]) == list(NAMED[headings].values())


JOINED = {
    "accents and case": ("geo", ["Cordoba"], "geo", ["CÓRDOBA"], {"Cordoba"}),
    "a code from the list": ("geo", ["Dona Ana County, NM"], "fips", ["35013"], {"Dona Ana County, NM"}),
    "a lost zero": ("fips", ["01001"], "county_fips", ["1001"], {"01001"}),
    "a state in full": (
        "geo",
        ["St. Mary Parish, LA"],
        "geo",
        ["Saint Mary Parish, Louisiana"],
        {"St. Mary Parish, LA"},
    ),
    "a new name": ("geo", ["Shannon County, SD"], "fips", ["46102"], {"Shannon County, SD"}),
    "a bare county": ("county", ["Adams"], "geo", ["Adams County, OH"], {"Adams"}),
    "another code": ("district district_code", ["Soria|42"], "district_code", ["42"], {"Soria"}),
    "a bare town": ("province town", ["Salta|Cachi"], "town", ["Cachi"], {"Cachi, Salta"}),
    "a county and its city": ("geo", ["Fairfax County, VA"], "fips", ["51600"], {"Fairfax County, VA", "51600"}),
    "two towns": ("geo", ["Habo", "Håbo"], "geo", ["Håbo"], {"Habo", "Håbo"}),
    "a bare name of two": (
        "county",
        ["Lee"],
        "geo",
        ["Lee County, AL", "Lee County, GA"],
        {"Lee", "Lee County, AL", "Lee County, GA"},
    ),
}


@pytest.mark.parametrize("kind", JOINED)
def test_files_meet_under_the_deaths_name(tmp_path, kind):
    of_deaths, dead, of_people, people, expected = JOINED[kind]
    cell = tuple(CELL.values())
    write_csv(
        tmp_path / "d.csv", DEATHS.replace("geo", of_deaths), [(*name.split("|"), *cell, "C34", 5) for name in dead]
    )
    write_csv(tmp_path / "p.csv", POPULATION.replace("geo", of_people), [(name, *cell, 900) for name in people])
    rows = manifest.load(manifest.survey(tmp_path))[0].to_pylist()
    assert {name for row in rows for name in row["names"]} - {"all"} == expected


@pytest.mark.parametrize(
    ("counts", "expected"),
    [
        ({"New York": 220, "New York City": 160}, {"NY": 380}),
        ({"Upstate New York": 220, "NYC": 60}, {"NY": 280}),
        ({"New York": 220, "New York City": 80, "Ohio": 50, "United States": 350}, {"NY": 300, "OH": 50, "USA": 350}),
        ({"New York": 220, "New York City": 80}, {"NY": -1, "New York City": 80}),
        ({"New York": 220, "Rest of New York": 140, "NYC": 80}, {"NY": 220, "Rest of New York": 140, "NYC": 80}),
    ],
)
def test_new_york_is_joined_to_its_city_or_is_unknown(tmp_path, counts, expected):
    rows = table(write_csv(tmp_path / "d.csv", "state deaths", counts.items()), cause="C34", **CELL)
    assert dict(zip(rows["geo"], rows["deaths"].fillna(-1), strict=True)) == expected


def test_a_suppressed_count_of_the_city_bounds_the_states(tmp_path):
    rows = [("Upstate New York", "C34", 20), ("NYC", "C34", "1-9"), ("Upstate New York", "I21", 50)]
    found = table(write_csv(tmp_path / "d.csv", "state cause deaths", rows), **CELL).set_index("cause")
    assert list(found.loc["C34", ["status", "deaths_at_least", "deaths_at_most"]]) == ["suppressed", 21, 29]
    assert found.loc["I21", "status"] == "missing"


def test_germany_before_its_unification_is_another_place(tmp_path):
    name = "Germany (until 1990 former territory of the FRG)"
    rows = table(write_csv(tmp_path / "p.csv", POPULATION, grid(name, [1990, 1991], "M", 52, 9)), "population")
    assert list(rows["geo"]) == ["West Germany", "DEU"]


def test_a_note_says_that_the_early_years_are_the_wests(tmp_path):
    (path := tmp_path / "pop.csv").write_text(
        "Age,1990,1991\n52,60,80\nNote: until 1990: former territory of the FRG\n"
    )
    assert list(table(path, "population", geo="DEU", sex="male")["geo"]) == ["West Germany", "DEU"]


DELAWARE = {"10001": "Kent County", "10003": "New Castle County", "10005": "Sussex County"}


def write_wonder(path, deaths, cause=""):
    """A synthetic export, whose population is of another vintage than the Census file's."""
    groups = ("County", "Sex", "Five-Year Age Groups")
    lines = ["\t".join(["Notes", *(f"{name}\t{name} Code" for name in groups), "Deaths", "Population"])]
    for (code, name), sex in grid(list(DELAWARE.items()), SEXES):
        lines.append(f"\t{name}, DE\t{code}\t{sex}\t{sex[0]}\t60-64 years\t60-64\t{deaths}\t49000")
    footer = ["---", "Dataset: Underlying Cause of Death, 2018-2023, Single Race", "Query Parameters:", cause]
    footer += ["Year/Month: 2022", f"Group By: {'; '.join(groups)}", "Show Zero Values: True", "Show Suppressed: True"]
    path.write_text("\n".join([*lines, *(f'"{line}"' for line in (*footer, "---") if line)]))


def write_cases(data):
    folder = data / "wonder_and_census"
    write_settings(folder, withhold_below=10, analyses={"pgw": {"method": "pgw", "ages": "60-64"}})
    write_wonder(folder / "all.txt", 600)
    write_wonder(folder / "lung.txt", 60, "ICD-10 Codes: C33 (Trachea); C34 (Bronchus and lung)")
    rows = [
        ("050", "10", code[2:], "Delaware", name.upper(), year, group, 2 * count, count, count)
        for (code, name), year in grid(list(DELAWARE.items()), [1, 4])
        for group, count in ((0, 99_000), (13, 50_000 if year == 4 else 7))
    ]
    header = "SUMLEV STATE COUNTY STNAME CTYNAME YEAR AGEGRP TOT_POP TOT_MALE TOT_FEMALE"
    write_csv(folder / "cc-est2022-alldata-10.csv", header, rows)
    write_csv(data / "state_and_census/cc-est2022-alldata-10.csv", header, rows)
    write_csv(
        data / "state_and_census/deaths.csv",
        DEATHS,
        [("Delaware", 2022, "M", "60-64", *row) for row in (("lung", 180), ("all", 1800))],
    )


def test_a_state_takes_the_population_of_all_its_counties(cases):
    row = cases.row("attributable_deaths", "state_and_census", geo="DE", analysis="pgw")
    assert row["attributable_deaths"] == pytest.approx(pgw_deaths(180, 1800, 150_000))


def test_wonders_counties_take_the_census_bureaus_population_and_make_a_state(cases):
    rows = cases.rows("attributable_deaths", "wonder_and_census", sex="male").set_index("geo")
    for geo, counties in (("Kent County, DE", 1), ("DE", 3)):
        assert rows.loc[geo, "attributable_deaths"] == pytest.approx(counties * pgw_deaths(60, 600, 50_000))
        assert rows.loc[geo, "is_complete"]
