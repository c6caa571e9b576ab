"""The lines that a refusal offers, sums of parts, and the sheets of a workbook."""

import random
import re
from itertools import product

import openpyxl
import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st
from support import advice, pasted, table, write_csv

from smokemort.errors import InputError
from smokemort.readers import read_file
from smokemort.settings import dataset_file
from smokemort.settings.hints import Hints

CELLS = list(product((2018, 2019), ("F", "M"), ("50-54", "55-59", "60+")))
KNOWN = {"geo": "DEU", "cause": "C34"}


def by_cell(rows):
    ages = {50: "50-54", 55: "55-59", 60: "60+"}
    return {(row.year_start, row.sex[0].upper(), ages[row.age_start]): row.deaths for row in rows.itertuples()}


def breakdown(kind, count, dice):
    """The labels of a further column with their numbers, for a cell with `count` deaths."""
    first = round(count * dice.uniform(0.2, 0.4))
    second = round(count * dice.uniform(0.1, 0.2))
    parts = {"k1": first, "k2": second, "k3": count - first - second}
    return {
        "none": {"k1": count},
        "parts": parts,
        "coded total": {"k0": count, **parts},
        "named total": {"Total": count, **parts},
        "total and subtotal": {"k0": count, "k12": first + second, **parts},
        "named measures": {"Incidence": count * 2 + first, "Mortality": count, "YLL": count * 9},
        "foreign measures": {"ziek": count * 2 + first, "dood": count},
        "total and a rate": {"k0": count, **parts, "kr": round(count / 7, 2)},
    }[kind]


KINDS = ["none", "parts", "coded total", "named total", "total and subtotal", "named measures", "foreign measures"]


@settings(max_examples=12)
@given(st.sampled_from([*KINDS, "total and a rate"]), st.integers(0, 10**6))
def test_advice_pasted_unread_never_gives_a_wrong_count(tmp_path_factory, kind, seed):
    dice, folder = random.Random(seed), tmp_path_factory.mktemp("advice")
    truth = {cell: dice.randint(40, 900) for cell in CELLS}
    rows = [(*cell, *part) for cell, count in truth.items() for part in breakdown(kind, count, dice).items()]
    if dice.random() < 0.4:
        rows += [
            (y, s, "Total", label, sum(r[4] for r in rows if (*r[:2], r[3]) == (y, s, label)))
            for y, s, label in dict.fromkeys((*r[:2], r[3]) for r in rows)
        ]
    names = [
        dice.choice(pair) for pair in (("year", "v1"), ("sex", "v2"), ("age", "v3"), ("type", "v4"), ("deaths", "v5"))
    ]
    if is_wide := dice.random() < 0.3:
        ages = list(dict.fromkeys(row[2] for row in rows))
        numbers = {row[:4]: row[4] for row in rows}
        rows = [
            (y, s, label, *(numbers[y, s, age, label] for age in ages))
            for y, s, label in dict.fromkeys((*r[:2], r[3]) for r in rows)
        ]
        names = [*names[:2], names[3], *ages]
    if has_other_number := not is_wide and dice.random() < 0.3:
        rows, names = [(*row, round(row[4] * dice.uniform(2, 3))) for row in rows], [*names, "v6"]
    path = write_csv(folder / "deaths.csv", " ".join(names), rows)
    try:
        found = table(path, **KNOWN)
    except InputError as refusal:
        try:
            found = table(path, **pasted(refusal, path))
        except InputError as second:
            # Only a blank may stand in the way, and only where the table does not settle it.
            assert "still has the blank" in str(second)
            assert kind not in ("none", "coded total", "named total", "named measures") or has_other_number
            return
    assert by_cell(found) == truth


def refusal_of(path, **keys):
    with pytest.raises(InputError) as refusal:
        read_file(path, Hints(**keys))
    return refusal.value


def parted(folder, parts, heading="kind", without=()):
    """`parts` gives each label's count from a number that differs by cell."""
    rows = [(*cell, label, count(17 * at + 40)) for at, cell in enumerate(CELLS) for label, count in parts.items()]
    kept = [row for row in rows if row[:4] not in without and (row[0], row[3]) not in without]
    return write_csv(folder / "deaths.csv", f"year sex age {heading} deaths", kept)


TWO = {"a": lambda n: n, "b": lambda n: 2 * n + 5}
SUM = sum(3 * (17 * at + 40) + 5 for at in range(len(CELLS)))


def test_one_message_has_all_that_a_file_needs_and_the_totals(tmp_path):
    path = tmp_path / "muertes.csv"
    rows = ["001-102 Todas las causas;Hombres;50 a 54;612", "018 Pulmón;Hombres;50 a 54;64"]
    path.write_text("\n".join(["Causa de muerte;Sexo;Edad;Cuenta", *rows]), encoding="utf-8")
    with pytest.raises(InputError) as refusal:
        read_file(path, name="mine/2019/muertes.csv")
    assert "612 deaths (all_causes), 64 deaths (lung_cancer)" in str(refusal.value)
    assert list(yaml.safe_load(str(refusal.value).split("\n", 1)[1])["files"]) == ["2019/muertes.csv"]
    keys = advice(refusal.value)
    assert {key for key in keys if str(keys[key]).startswith("<")} == {"geo", "year"}
    rows = table(path, **keys | {"geo": "ESP", "year": "2020"})
    assert dict(zip(rows["cause"], rows["deaths"], strict=True)) == {"all_causes": 612, "lung_cancer": 64}


def test_a_lists_numbers_are_not_read_as_icd_codes(tmp_path):
    path = write_csv(tmp_path / "d.csv", "geo year sex age cause deaths", [("X", 1990, "M", 52, "018 Pulmón", 5)])
    assert "the publisher's own" in str(refusal_of(path, code_system="icd9"))


def test_lines_that_do_not_work_are_not_printed(tmp_path):
    path = write_csv(tmp_path / "d.csv", "year sex age cause deaths", [(2019, "M", 52, "C34", -5)])
    assert re.fullmatch(r".*no `geo` column.*deaths is negative.*", str(refusal_of(path)))


def test_each_choice_is_given_with_its_total(tmp_path):
    message = str(refusal_of(parted(tmp_path, TWO), **KNOWN))
    assert f"# keep: {{kind: a}} gives {(SUM - 5 * len(CELLS)) // 3:,} deaths" in message
    assert f"# add_up: {{kind: [a, b]}} in its place gives {SUM:,} deaths" in message


@pytest.mark.parametrize("listed", ["*", ["a", "b", "z"]])
def test_a_part_that_is_the_sum_of_the_others_is_their_total(tmp_path, listed):
    path = parted(tmp_path, TWO | {"z": lambda n: 3 * n + 5}, without=[(2018, "F", "60+", "z")])
    assert table(path, add_up={"kind": listed}, **KNOWN)["deaths"].sum() == SUM


@pytest.mark.parametrize(
    ("parts", "cause"),
    [
        ({"Incidencia": TWO["b"], "Mortalidad": TWO["a"]}, "not one measure"),
        ({"Deaths": TWO["a"], "Years of life lost": TWO["b"]}, "not one measure"),
        ({"a": TWO["a"], "b": lambda n: n / 7 + 0.01}, "like rates"),
        (TWO | {"ab": lambda n: 3 * n + 5, "c": lambda n: n * n // 50}, "may hold them"),
        (TWO | {"z": lambda n: round((3 * n + 5) * 1.02)}, "may hold them"),
    ],
)
def test_parts_that_are_not_parts_are_not_added_up(tmp_path, parts, cause):
    refusal = refusal_of(parted(tmp_path, parts), add_up={"kind": list(parts)}, **KNOWN)
    assert cause in str(refusal)
    assert "keep" in advice(refusal)
    assert "add_up" not in advice(refusal)


@pytest.mark.parametrize(
    ("without", "keys", "unknown"),
    [
        ((2019, "M", "60+", "a"), {}, 1),
        ((2019, "M", "60+", "a"), {"absent_rows": "zero"}, 0),
        ((2019, "a"), {"absent_rows": "zero"}, 6),
        ((2019, "a"), {"add_up": {"kind": "*"}}, 6),
    ],
)
def test_a_sum_that_lacks_a_part_is_unknown(tmp_path, without, keys, unknown):
    rows = table(parted(tmp_path, TWO, without=[without]), **KNOWN | {"add_up": {"kind": ["a", "b"]}} | keys)
    assert (rows["status"] == "missing").sum() == unknown


@pytest.mark.parametrize("keys", [{}, {"add_up": {"month": "*"}}])
def test_nine_months_are_no_year(tmp_path, keys):
    months = dict.fromkeys(map(str, range(1, 13)), lambda n: 10)
    path = parted(tmp_path, months, "month", without=[(2019, month) for month in ("10", "11", "12")])
    assert table(path, **KNOWN, **keys).groupby("year_start")["deaths"].max().fillna(0).to_dict() == {
        2018: 120,
        2019: 0,
    }


def test_the_codes_of_age_groups_are_not_ages(tmp_path):
    path = write_csv(tmp_path / "p.csv", "geo year sex agegrp population", [("X", 2019, "M", n, 9) for n in range(19)])
    assert len(advice(refusal_of(path))["labels"]["age"]) == 19


@pytest.fixture
def workbook(tmp_path):
    book = openpyxl.Workbook()
    sheets = {
        "Data": [["geo", "year", "sex", "age", "cause", "deaths"], ["DEU", 2019, "M", "50-54", "C34", 7]],
        "Pivot": [["Sum of deaths", "Column Labels"], ["Row Labels", "50-54", "55+", "Grand Total"], ["M", 7, 0, 7]],
        "People": [["Population"], ["Sex", "50-54"], ["M", 1.5]],
    }
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path := tmp_path / "book.xlsx")
    return path


def settings_of(path, text):
    (file := path.with_name("dataset.yml")).write_text(f"files:\n  {path.name}: {text}")
    return dataset_file.load(file, "dataset.yml").hints_for(path.name).given()


def test_advice_leaves_out_a_pivot_table_and_describes_another_sheet(workbook):
    assert {name: list(keys) for name, keys in advice(refusal_of(workbook))["sheets"].items()} == {
        "Data": [],
        "People": ["geo", "year"],
    }


@pytest.mark.parametrize("sheets", ["[data, People: {scale: 1000}]", "{D*: , People: {scale: 1000}}"])
def test_a_sheet_has_its_own_keys_over_the_files(workbook, sheets):
    keys = settings_of(workbook, f"{{geo: DEU, year: 2019, sheets: {sheets}}}")
    assert list(table(workbook, **keys)["deaths"]) == [7]
    assert list(table(workbook, "population", **keys)["population"]) == [1500]


@pytest.mark.parametrize(
    ("sheets", "message"), [("[Date]", "names 'Date', which it lacks"), ("{Data: {sxe: M}}", "Did you mean `sex`")]
)
def test_a_mistake_under_sheets_is_explained(workbook, sheets, message):
    with pytest.raises(InputError, match=message):
        table(workbook, **settings_of(workbook, f"{{sheets: {sheets}}}"))


@pytest.mark.parametrize(
    ("heading", "labels", "people", "keys"),
    [
        ("month", range(1, 13), lambda month: 935 + 10 * month, {}),
        ("where", range(1, 4), lambda _: 1000, {"add_up": {"where": "*"}}),
    ],
)
def test_people_are_not_added_up_with_their_deaths(tmp_path, heading, labels, people, keys):
    rows = [(2019, "M", "50-54", label, 7 + label, people(label)) for label in labels]
    path = write_csv(tmp_path / "d.csv", f"year sex age {heading} deaths population", rows)
    assert list(table(path, **KNOWN, **keys)["deaths"]) == [sum(7 + label for label in labels)]
    assert list(table(path, "population", **KNOWN, **keys)["population"]) == [1000]


def test_the_totals_of_two_breakdowns_are_found_together(tmp_path):
    counts = {(1, 1): 40, (1, 2): 75, (2, 1): 13, (2, 2): 99}
    rows = [
        (*CELLS[0], one, other, sum(n for (a, b), n in counts.items() if one in (0, a) and other in (0, b)))
        for one, other in product(range(3), repeat=2)
    ]
    path = write_csv(tmp_path / "d.csv", "year sex age origin status deaths", rows)
    assert advice(refusal_of(path, **KNOWN))["keep"] == {"origin": "0", "status": "0"}


def test_ages_across_in_another_language_are_asked_about(tmp_path):
    (path := tmp_path / "deaths.csv").write_text("Jaar;Geslacht;50 tot 55;55 tot 60\n2019;Mannen;1;2\n")
    keys = advice(refusal_of(path, **KNOWN))
    assert list(keys["labels"]["age"]) == ["50 tot 55", "55 tot 60"]
    rows = table(path, **keys | {"labels": {"age": {"50 tot 55": "50-54", "55 tot 60": "55-59"}}})
    assert by_cell(rows) == {(2019, "M", "50-54"): 1, (2019, "M", "55-59"): 2}
