"""What PC-Axis and JSON-stat files say beside their labels: day, unit, character set and codes. All are synthetic."""

import json

import pytest
from support import table, write_csv

from smokemort.errors import InputError
from smokemort.readers import read_file

KEYWORDS = {
    "CHARSET": '"ANSI"',
    "TITLE": '"Population by region"',
    "STUB": '"region","sex","age"',
    "HEADING": '"year"',
    'VALUES("region")': '"Nordby"',
    'VALUES("sex")': '"men"',
    'VALUES("age")': '"50-54"',
    'VALUES("year")': '"2018","2019"',
}


def pc_axis(folder, changes, data="10 20", encoding="cp1252"):
    said = {key: value for key, value in (changes | KEYWORDS | changes).items() if value}
    text = "".join(f"{key}={value};\n" for key, value in said.items())
    (path := folder / "table.px").write_bytes(f"{text}DATA=\n{data};".encode(encoding))
    return path


def json_stat(folder, units, periods=None):
    labels = {"geo": ["Nordby"], "sex": ["men"], "age": ["50-54"], "measure": list(units), "year": ["2018", "2019"]}
    dimensions = {name: {"category": {"index": own}} for name, own in labels.items()}
    dimensions["measure"]["category"]["unit"] = units
    dimensions["measure"]["extension"] = {"refperiod": periods}
    layout = {"id": list(labels), "size": list(map(len, labels.values())), "value": [10, 20] * len(units)}
    (path := folder / "table.json").write_text(json.dumps({"dimension": dimensions, **layout}))
    return path


def people(path, **hints):
    return dict(table(path, "population", **hints)[["year_start", "population"]].values.tolist())


AS_WRITTEN = {2018: 10, 2019: 20}


@pytest.mark.parametrize(
    ("period", "expected"),
    [
        *((text, {2019: 15}) for text in ("31 december respektive år", "31.12.", "31. desember", "End of the year")),
        *((text, {2018: 15}) for text in ("1.1.", "1 de enero", "1st January", "01.01")),
        *((text, AS_WRITTEN) for text in ("1 July", "30.6.", "1 November", "1.11.")),
    ],
)
def test_the_reference_period_dates_a_population(tmp_path, period, expected):
    assert people(pc_axis(tmp_path, {"REFPERIOD": f'"{period}"'})) == expected
    assert people(json_stat(tmp_path, {"Population": {}}, {"Population": period})) == expected
    unknown_language = pc_axis(tmp_path, {"TITLE": '"Väestö"', "REFPERIOD": f'"{period}"'})
    assert people(unknown_language, holds="population") == expected


def test_a_doubtful_reference_period_is_noted_or_asked_about(tmp_path):
    (parsed,) = read_file(pc_axis(tmp_path, {"REFPERIOD": '"1 November"'}))
    assert "taken as those of mid-year" in parsed.notes[-1]
    path = pc_axis(tmp_path, {"REFPERIOD": '"31.12. until 1990, then 1.1."'})
    with pytest.raises(InputError, match="several days of the year"):
        read_file(path)
    assert people(path, population_on="year_start") == {2018: 15}


@pytest.mark.parametrize("unit", [{"base": "1 000 persons"}, {"multiplier": 3}, {"multiplier": "1000"}])
def test_thousands_are_multiplied_once(tmp_path, unit):
    path = json_stat(tmp_path, {"Population": unit})
    assert people(path) == people(path, scale=1000) == {2018: 10_000, 2019: 20_000}


@pytest.mark.parametrize("unit", [{"base": "10 000 persons"}, {"label": "100 persons"}, {"multiplier": 1}])
def test_any_other_factor_is_asked_for(tmp_path, unit):
    path = json_stat(tmp_path, {"Population": unit})
    with pytest.raises(InputError, match="`scale`"):
        read_file(path)
    assert people(path, scale=10) == {2018: 100, 2019: 200}


def test_another_contents_unit_and_day_are_not_the_populations(tmp_path):
    path = json_stat(tmp_path, {"Population": {"multiplier": "1"}, "Area": {"base": "1000 ha"}}, {"Area": "1 January"})
    assert people(path, labels={"measure": {"Area": "skip"}}) == AS_WRITTEN


@pytest.mark.parametrize("encoding", ["cp850", "cp437", "cp1252", "utf-8"])
def test_text_without_a_charset(tmp_path, encoding):
    path = pc_axis(tmp_path, {"CHARSET": None, 'VALUES("region")': '"Örebro län"'}, encoding=encoding)
    assert set(table(path, "population")["geo"]) == {"Örebro län"}
    assert any("DOS" in note for note in read_file(path)[0].notes) == (encoding in ("cp850", "cp437"))


@pytest.mark.parametrize(
    "changes",
    [
        {"NEXT-UPDATE": '"20200101 09:00"'},
        {'NOTE[sv]("region")': '"Län"'},
        *(
            {'VALUES("year")': None, 'TIMEVAL("year")': years}
            for years in ('TLIST(A1,"2018"-"2019")', 'TLIST(A1, "2018-2019")', 'TLIST(A1),"2018","2019"')
        ),
    ],
)
def test_the_standards_other_spellings(tmp_path, changes):
    assert people(pc_axis(tmp_path, changes)) == AS_WRITTEN


@pytest.mark.parametrize("dots", range(1, 8))
def test_dots_are_no_number(tmp_path, dots):
    assert people(pc_axis(tmp_path, {}, f'10 "{"." * dots}"')) == {2018: 10}


@pytest.mark.parametrize("codes", ['"1515","1818"', '"01","02"'])
def test_two_places_of_one_name_stay_two(tmp_path, codes):
    path = pc_axis(tmp_path, {'VALUES("region")': '"Herøy","Herøy"', 'CODES("region")': codes}, "10 20 10 20")
    assert list(table(path, "population").groupby("geo")["population"].sum()) == [30, 30]


@pytest.mark.parametrize(
    ("declared", "expected"),
    [
        ({'ELIMINATION("region")': '"Landet"'}, {"Nord": "Landet", "Nordby": "Landet"}),
        ({'ELIMINATION("region")': "YES"}, {}),
        ({'HIERARCHIES("region")': '"0","0":"1",\n"1":"11"'}, {"Nord": "Landet", "Nordby": "Nord"}),
        (
            {'HIERARCHIES("region")': '"Nord","Nord":"Nordby"', 'ELIMINATION("region")': '"Landet"'},
            {"Nord": "Landet", "Nordby": "Nord"},
        ),
    ],
)
def test_the_wholes_that_a_file_declares_are_passed_on(tmp_path, declared, expected):
    regions = {'VALUES("region")': '"Landet","Nord","Nordby"', 'CODES("region")': '"0","1","11"'}
    (parsed,) = read_file(pc_axis(tmp_path, regions | declared, "10 20 " * 3))
    assert parsed.places.wholes == expected


@pytest.mark.parametrize("blank", ["United States", "New York", "New York City"])
def test_new_york_is_unknown_where_a_blank_hides_whether_it_holds_the_city(tmp_path, blank):
    counts = {"United States": 9000, "New York": 300, "New York City": 100} | {blank: ""}
    rows = [(geo, 2020, "male", "65-74", "all_causes", count) for geo, count in counts.items()]
    found = table(write_csv(tmp_path / "deaths.csv", "geo year sex age cause deaths", rows))
    assert list(found.query("geo == 'NY'")["status"]) == ["missing"]
