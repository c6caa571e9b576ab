"""PC-Axis, JSON-stat, Eurostat's workbook and Destatis's flat files, on small synthetic files."""

import json

import openpyxl
import pytest
from support import table

from smokemort.errors import InputError
from smokemort.readers import limits, read_file

PC_AXIS = """CHARSET="ANSI";
CODEPAGE="iso-8859-1";
LANGUAGES="en","sv";
TITLE="Population by region; "
"sex and age";
UNITS="thousands";
STUB="region","sex";
STUB[sv]="region","kön";
HEADING="age","period";
VALUES("region")="Örebro";
VALUES("sex")="men","women";
VALUES[sv]("sex")="kvinnor","män";
VALUES("age")="50-54 years",
"55+ years";
VALUES("period")="2019";
TIMEVAL("period")=TLIST(A1),"2019";
DATA=
1.5 2
".." 4;
"""


def json_stat(labels, value, **more):
    dimensions = {
        name: {"category": {"index": {each: at for at, each in enumerate(own)}}} for name, own in labels.items()
    }
    layout = {"id": list(labels), "size": list(map(len, labels.values()))}
    return {"version": "2.0", "class": "dataset", "dimension": dimensions, "value": value, **layout, **more}


LABELS = {"geo": ["Örebro"], "sex": ["men", "women"], "age": ["50-54", "55+"], "year": ["2019"]}
NEW = json_stat(LABELS, [1500, 2000, None, 4000], label="Population")
OLD = {"label": "Population", "value": {"0": 1500, "1": 2000, "3": 4000}}
OLD["dimension"] = NEW["dimension"] | {"id": NEW["id"], "size": NEW["size"]}
CUBES = {"px": PC_AXIS.encode("latin-1"), "json": json.dumps(NEW).encode(), "json 1": json.dumps({"set": OLD}).encode()}


def saved(folder, content):
    (path := folder / "download").write_bytes(content)
    return path


@pytest.mark.parametrize("form", CUBES)
def test_each_number_gets_its_labels(tmp_path, form):
    rows = table(saved(tmp_path, CUBES[form]), "population")
    assert rows[["geo", "year_start", "sex", "age_start", "population"]].values.tolist() == [
        ["Örebro", 2019, "male", 50, 1500],
        ["Örebro", 2019, "male", 55, 2000],
        ["Örebro", 2019, "female", 55, 4000],
    ]


REFUSED = {
    "4 cells, but it has 3 numbers": CUBES["px"].replace(b" 4;", b""),
    "has no DATA": CUBES["px"][:150],
    "not valid JSON": CUBES["json"][:-20],
    "damaged": b'{"a":' * 100_000,
    "only those with 'married'": json.dumps(
        json_stat(LABELS | {"status": ["married"]}, [1] * 4, label="Population")
    ).encode(),
    "more than the limit": json.dumps(json_stat({f"d{n}": list("abcdefghij") for n in range(12)}, {})).encode(),
}


@pytest.mark.parametrize("message", REFUSED)
def test_a_cube_that_cannot_serve_is_refused(tmp_path, message):
    with pytest.raises(InputError, match=message):
        read_file(saved(tmp_path, REFUSED[message]))


def test_eurostats_json_is_read_by_its_codes(tmp_path):
    labels = {
        "unit": ["NR"],
        "sex": ["M", "F"],
        "age": ["Y50-54"],
        "icd10": ["C33_C34"],
        "geo": ["AT"],
        "time": ["2019"],
    }
    content = json.dumps(json_stat(labels, {"0": 5}, source="ESTAT", status={"1": "|C"}))
    rows = table(saved(tmp_path, content.encode())).fillna(0)
    assert rows[["geo", "cause", "deaths", "status"]].values.tolist() == [
        ["AUT", "C33-C34", 5, "observed"],
        ["AUT", "C33-C34", 0, "suppressed"],
    ]


def eurostat_workbook(folder):
    book = openpyxl.Workbook()
    book.active.append(["Causes of death [hlth_cd_aro__custom_7]"])
    for age, count in (("Total", 30), ("From 50 to 54 years", 10), ("55 years or over", 20)):
        sheet = book.create_sheet()
        for row in (
            ["Data extracted on 01/01/2025 11:00:00 from [ESTAT]"],
            ["Dataset: ", "Causes of death [hlth_cd_aro__custom_7]"],
            ["Last updated: ", "01/01/2025"],
            [],
            ["Sex", None, "Males"],
            ["Age class", None, age],
            ["International Statistical Classification of Diseases (ICD-10)", None, "Ischaemic heart diseases"],
            [],
            ["TIME", "2018", None, "2019", None],
            ["GEO (Labels)"],
            ["European Union - 27 countries (from 2020)", 900, None, 900],
            ["Austria", count, "p", ":", "c"],
            [],
            ["Special value"],
            [":", "not available"],
        ):
            sheet.append(row)
    book.save(path := folder / "book.xlsx")
    return path


def test_the_sheets_of_eurostats_workbook_are_one_table(tmp_path):
    rows = table(eurostat_workbook(tmp_path))
    assert rows.query("status == 'observed'")[
        ["geo", "year_start", "age_start", "cause", "deaths"]
    ].values.tolist() == [
        ["AUT", 2018, 50, "I20-I25", 10],
        ["AUT", 2018, 55, "I20-I25", 20],
    ]
    assert list(rows.query("year_start == 2019")["status"]) == ["suppressed"] * 2


def flat_file(folder, is_old):
    each = ("Merkmal_Code", "Merkmal_Label", "Auspraegung_Code", "Auspraegung_Label")
    header = ["Statistik_Code", "Zeit"]
    if not is_old:
        each = ("variable_code", "variable_label", "variable_attribute_code", "variable_attribute_label")
        header = ["statistics_code", "time"]
    header += [f"{number}_{name}" for number in (1, 2, 3) for name in each]
    header += ["BEVSTD__Bevoelkerungsstand__Anzahl"] if is_old else ["value", "value_unit", "value_variable_label"]
    lines = [
        f"12411;31.12.{year};DINSG;Deutschland;DG;Deutschland;GES;Geschlecht;;{sex};ALT013;Altersjahre;A;52-Jährige;{count}"
        + ("" if is_old else ";Anzahl;Bevölkerungsstand")
        for year, count in ((1988, 60), (1989, 62), (1990, 80), (1991, 82))
        for sex in ("männlich", "Insgesamt")
    ]
    return saved(folder, "\n".join([";".join(header), *lines]).encode("utf-8-sig"))


@pytest.mark.parametrize("is_old", [True, False])
def test_destatiss_flat_population_keeps_the_former_west_apart(tmp_path, is_old):
    rows = table(flat_file(tmp_path, is_old), "population")
    assert rows[["geo", "year_start", "population"]].values.tolist() == [["West Germany", 1989, 61], ["DEU", 1991, 81]]


@pytest.mark.parametrize(
    "write", [eurostat_workbook, lambda folder: flat_file(folder, False), lambda folder: saved(folder, CUBES["px"])]
)
@pytest.mark.parametrize(("limit", "size"), [("TABLE_BYTES", 200), ("SHEET_CELLS", 15)])
def test_their_size_is_limited(tmp_path, monkeypatch, write, limit, size):
    path = write(tmp_path)
    monkeypatch.setattr(limits, limit, size)
    with pytest.raises(InputError, match="more than the limit"):
        read_file(path)
