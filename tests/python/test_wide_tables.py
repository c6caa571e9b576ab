"""Tables in any layout, with no settings or described under `files`."""

import csv
from itertools import pairwise, product

import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import settings as examples
from hypothesis import strategies as st
from support import DEATHS, ROOT, table, write_csv

from smokemort.errors import InputError
from smokemort.readers import limits, read_file
from smokemort.readers.engine import age_groups
from smokemort.readers.vocabulary import causes, values
from smokemort.settings import dataset_file
from smokemort.settings.hints import Hints

CELL = {"geo": "DEU", "year": "2019", "sex": "male", "cause": "all_causes"}


def saved(folder, text, name="deaths.csv"):
    (path := folder / name).write_text(text, encoding="utf-8")
    return path


def cells(path, *columns, role="deaths", **hints):
    rows = table(path, role, **(CELL | hints))
    rows["age"] = list(map(values.age_label, rows["age_start"], rows["age_end"]))
    rows["year"] = rows["year_start"]
    keys = rows[columns[0]] if len(columns) == 1 else zip(*(rows[name] for name in columns), strict=True)
    found = dict(zip(keys, rows[role if role != "prevalence" else "current_share"], strict=True))
    assert len(found) == len(rows)
    return found


LABELS = {
    "year": ["2018", "2019"],
    "sex": ["Female", "Male"],
    "age": ["50-54", "55-59", "60+"],
    "cause": ["C33-C34", "I21", "all_causes"],
}


@examples(max_examples=10)
@given(
    order=st.permutations(list(LABELS)),
    across=st.integers(1, 3),
    blanks=st.tuples(st.booleans(), st.booleans()),
    title=st.sampled_from([[], [["Deaths by cause"], []], [["Table 1"]]]),
    delimiter=st.sampled_from(",;\t"),
    seed=st.integers(0, 10**4),
)
def test_any_pivot_reads_like_the_long_form(tmp_path_factory, order, across, blanks, title, delimiter, seed):
    folder = tmp_path_factory.mktemp("pivot")
    counts = {cell: (seed + 61 * at) % 2100 for at, cell in enumerate(product(*(LABELS[name] for name in order)))}
    long = [("DEU", *(cell[order.index(name)] for name in LABELS), count) for cell, count in counts.items()]
    tops, sides = (list(product(*(LABELS[name] for name in names))) for names in (order[:across], order[across:]))

    def sparse(keys, leaves_blanks):
        return [
            ["" if leaves_blanks and key[: at + 1] == last[: at + 1] else label for at, label in enumerate(key)]
            for last, key in zip([(), *keys], keys, strict=False)
        ]

    stub = ["geo", *order[across:]]
    rows = [[*[""] * len(stub), *row] for row in zip(*sparse(tops, blanks[0]), strict=True)]
    rows[-1][: len(stub)] = stub
    labels = sparse([("DEU", *side) for side in sides], blanks[1])
    rows += [[*shown, *(counts[*top, *side] for top in tops)] for shown, side in zip(labels, sides, strict=True)]
    with (folder / "wide.csv").open("w", newline="") as file:
        csv.writer(file, delimiter=delimiter).writerows([*title, *rows, [], ["Source: made up for this test"]])
    found, expected = table(folder / "wide.csv"), table(write_csv(folder / "long.csv", DEATHS, long))
    keys = ["year_start", "sex", "age_start", "cause"]
    pd.testing.assert_frame_equal(*(each.sort_values(keys, ignore_index=True) for each in (found, expected)))


BY_SEX_AND_AGE = {("male", "50-54"): 1, ("male", "55+"): 2, ("female", "50-54"): 3, ("female", "55+"): 4}
LAYOUTS = {
    "sexes across": "Age,Males,Females,Total\n50-54,1,3,4\n55+,2,4,6\nAll ages,3,7,10\n",
    "total first": "Sex,Total,50-54,55+\nPersons,10,4,6\nMale,3,1,2\nFemale,7,3,4\n",
    "joined headings": "year,male_50_54,male_55_plus,female_50_54,female_55_plus\n2019,1,2,3,4\n",
    "measure in the headings": "age,deaths_male,deaths_female,rate_male\n50-54,1,3,0.5\n55+,2,4,0.7\n",
    "two header rows": "Year,Male,,,Female,,\n,Total,50-54,55+,Total,50-54,55+\n2019,3,1,2,7,3,4\n",
    "a caption": "Sex,Age group,\n,50-54,55+\nMale,1,2\nFemale,3,4\n",
    "numbers beside rates": ",Male,,Female,\nAge,Number,Rate,Number,Rate\n50-54,1,.5,3,.5\n55+,2,.5,4,.5\n",
    "sections": "Age,2019\nMales,\n50-54,1\n55+,2\nFemales,\n50-54,3\n55+,4\n",
    "stacked tables": "Males\nYear,50-54,55+\n2019,1,2\n\nFemales\nYear,50-54,55+\n2019,3,4\n",
    "an outline": "Sex,Age,2019\nMale,,\n,50-54,1\n,55+,2\nFemale,,\n,50-54,3\n,55+,4\n",
    "footnote marks": "Sex [1],50-54²,55+ [note 3]\nMale*,1,2 (p)\nFemale (a),3 p,4†\n* Includes boys\n",
    "unnamed columns": ",,2019\nMale,50-54,1\n,55+,2\nFemale,50-54,3\n,55+,4\n",
    "wider groups": "Sex,50+,50-54,55+\nMale,3,1,2\nFemale,7,3,4\n",
    "a period beside its years": "Sex,Age,2019,2019-2019\nM,50-54,1,1\nM,55+,2,2\nF,50-54,3,3\nF,55+,4,4\n",
    "a breakdown with its total": "Sex,Income,50-54,55+\nM,Total,1,2\nM,low,0,1\nF,Total,3,4\nF,low,1,1\n",
    "labels on the right": "Year,50-54,55+,Sex,Notes\n2019,1,2,Male,\n2019,3,4,Female,revised\n",
    "a title with commas": "Deaths, Germany, 2019\nSex,50-54,55+,Remarks\nMale,1,2,checked\nFemale,3,4,\n",
    "numbers first": "50-54,55+,Sex\n1,2,Male\n3,4,Female\n",
    "two header rows before the labels": "Males,,Females,,\n50-54,55+,50-54,55+,Year\n1,2,3,4,2019\n",
    "a row of units": "Age,Males,Females\n(years),(number),(number)\n50-54,1,3\n55+,2,4\n",
    "dashes for units": "Age,Males,Females\n,-,-\n50-54,1,3\n55+,2,4\n",
    "other headings further down": "Sex,50-54\nM,1\nF,3\n,(continued)\n\nSex,55+\nM,2\nF,4\n",
    "blocks under their labels": "Males\nYear,50-54\n2019,1\n\nYear,55+\n2019,2\nFemales\nYear,50-54,55+\n2019,3,4\n",
    "Spanish": "Sexo;50 a 54;55 y más\nHombres;1;2\nMujeres;3;4\n",
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_ordinary_layouts_need_no_settings(tmp_path, layout):
    assert cells(saved(tmp_path, LAYOUTS[layout]), "sex", "age") == BY_SEX_AND_AGE


DESCRIBED = {
    "columns": (
        "Who;How old;Kind;N\nh;a;x;1\nh;b;x;2\nk;a;x;3\nk;b;x;4\nk;b;y;9\n",
        """holds: deaths
columns: {sex: Who, age: 2, value: N}
keep: {Kind: x}
labels: {sex: {h: male, k: female}, age: {a: 50-54, b: 55+}}""",
    ),
    "header rows": (
        "Report,7\n,h,,k,\nYear,a,b,a,b\n2019,1,2,3,4\nEND,1,1,1,1\n",
        """header_line: 2
across: [sex, age]
ends_at: END
labels: {sex: {h: male, k: female}, age: {a: 50-54, b: 55+}}""",
    ),
    "parts": (
        "Sex,Town,50-54,55+\nM,A,1,nil\nM,B,0,2\nF,A,1,1\nF,B,2,3\n",
        "add_up: {Town: [A, B]}\nsigns: {nil: 0}",
    ),
    "a long table with blanks": ("sex,age,deaths\nM,50-54,1\n,55+,2\nF,50-54,3\n,55+,4\n", "holds: deaths"),
}


@pytest.mark.parametrize("kind", DESCRIBED)
def test_tables_described_in_the_settings(tmp_path, kind):
    text, keys = DESCRIBED[kind]
    path = saved(tmp_path, "files:\n  deaths.csv:\n    " + keys.replace("\n", "\n    "), "dataset.yml")
    hints = {key: value for key, value in vars(dataset_file.load(path, "x").hints_for("deaths.csv")).items() if value}
    assert cells(saved(tmp_path, text), "sex", "age", **hints) == BY_SEX_AND_AGE


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("signs: {x: few}", "Write 0, missing, suppressed"),
        ("across: [colour]", "`colour` under `across`"),
        ("from_title: {geo: 'no group'}", "needs one group"),
        ("replace: {age: {'(': ''}}", "cannot be used"),
    ],
)
def test_a_wrong_description_is_explained(tmp_path, keys, message):
    with pytest.raises(InputError, match=message):
        dataset_file.load(saved(tmp_path, f"files:\n  a.csv:\n    {keys}\n", "dataset.yml"), "dataset.yml")


AGES = "Sex,50-54,55+\nMale,100,200\n"


@pytest.mark.parametrize(
    ("name", "title", "role", "total"),
    [
        ("table.csv", "Deaths in 2019\n", "deaths", 300),
        ("pop2019.csv", "", "population", 300),
        ("table.csv", "Resident population (thousands)\n", "population", 300_000),
    ],
)
def test_the_title_or_name_says_what_the_numbers_are(tmp_path, name, title, role, total):
    assert sum(cells(saved(tmp_path, title + AGES, name), "age", role=role).values()) == total


def test_whole_numbers_saved_by_pandas_are_counts(tmp_path):
    path = saved(tmp_path, ",Cause,50-54,55+\n0,C34,150.0,0.0\n", "table.csv")
    assert cells(path, "age") == {"50-54": 150, "55+": 0}


@pytest.mark.parametrize(
    "text", ["Sex,50-54\n,(thousands)\nM,1.5\n", "sex,age,population\n,years,thousands\nM,50-54,1.5\n"]
)
def test_a_row_of_units_gives_the_scale(tmp_path, text):
    assert cells(saved(tmp_path, text, "population.csv"), "age", role="population") == {"50-54": 1500}


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("70-74,5\n75-79,9\n80-84,\n85+,\nTotal,14", ["70-74", "75+"]),
        ("55-59,5\n60-64,\n65+,9\nTotal,14", ["55-64", "65+"]),
        ("0-84,5\n85,9\nTotal,14", ["0-84", "85+"]),
        # Some deaths are in the blanks, or the total is that of a selection of ages.
        ("70-74,5\n75-79,9\n80+,\nTotal,15", ["70-74", "75-79", "80+"]),
        ("0-69,5\n70-74,9\nTotal,14", ["0-69", "70-74"]),
    ],
)
@pytest.mark.parametrize("heading", ["2019", "deaths"])
def test_a_group_holds_the_ages_that_its_total_shows(tmp_path, heading, rows, expected):
    assert list(cells(saved(tmp_path, f"age,{heading}\n{rows}\n"), "age")) == expected


def test_open_groups_that_differ_between_years_meet_at_the_lower(tmp_path):
    text = "Age,31.12.2018,31.12.2019\n75-79,60,62\n80-84,35,\n85+,20,\n80+,,57\n"
    assert cells(saved(tmp_path, text, "population.csv"), "age", role="population") == {"75-79": 61, "80+": 56}


def test_no_mean_is_taken_across_a_change_of_territory(tmp_path):
    text = "Age,31.12.2017,31.12.2018,31.12.2019\n0+,4000000,6000000,6000002\n"
    assert cells(saved(tmp_path, text, "population.csv"), "year", role="population") == {2019: 6_000_001}


def test_a_column_of_units_gives_the_scale(tmp_path):
    path = saved(tmp_path, "Year,Unit,50-54,55+\n2019,Thousands,1.5,2\n2019,Percent,40,60\n", "population.csv")
    assert cells(path, "age", role="population") == {"50-54": 1500, "55+": 2000}


def test_sheets_are_told_apart_by_their_names(tmp_path):
    book = openpyxl.Workbook()
    for name, count in (("Deaths, males", 1), ("Deaths, females", 2), ("Population, males", 1000)):
        for row in (["Year", "50-54", "55+"], [2019, count, count]):
            (book[name] if name in book else book.create_sheet(name)).append(row)
    book.save(path := tmp_path / "book.xlsx")
    assert cells(path, "sex", "age")["female", "55+"] == 2
    assert cells(path, "age", role="population") == {"50-54": 1000, "55+": 1000}


REFUSED = {
    "nothing in its headings, title or name": AGES,
    "has the word 'rates'": "Death rates\n" + AGES,
    "has the word 'cases'": "New cases\nCause,50-54,55+\nC34,1,2\n",
    "says that its numbers are counts": "Cause,50-54,55+\nC34,1.5,2.25\n",
    "rates or shares": 'Deaths\n,"Rate per 100,000",\n' + AGES,
    "its title says 'millions'": "Population in millions\n" + AGES,
    "line 2: the heading 'the rest'": "Deaths\nSex,45-49,50-54,the rest\nMale,1,2,3\n",
    "column 2 holds numbers": "Deaths\nSex,infants,1-4,5-9\nMale,1,2,3\n",
    "column 4 holds numbers": "Deaths\nSex,1-4,5-9,\nMale,1,2,3\n",
    "line 4: sex 'Boys'": "Deaths\n" + AGES + "Boys,1,2\n",
    "line 4: the row gives a second, different number": "Deaths\n" + AGES + "Male,1,2\n",
    "differs under Income": "Deaths\nIncome,50-54,55+\nlow,1,2\nhigh,1,2\n",
    "more than their total": "Deaths\nSex,Total,50-54,55+\nMale,100,100,200\n",
    "starts of age groups": "Deaths\nSex,50,55,60\nMale,1,2,3\n",
    "line 3: deaths is negative": "Deaths\nSex,50-54,55+\nMale,1,-2\n",
    "deaths '~' is not a number. If it is a sign": "Deaths\nSex,50-54,55+\nMale,1,~\n",
    "overlap in part": "Cause,50-54,55+\nC00-C15,1,2\nC10-C20,1,2\n",
    "add up to 9, which is more": "Cause,50-54,55+\nC00-C97,1,2\nC34,9,1\n",
    "may or may not include them": "Cause,50-54,55+\nC34,9,9\nC34.1,1,2\n",
    "may not be all deaths": "Age,C34,I21,Total\n50-54,1,2,3\n",
    "no more than the sum": "Cause,50-54\nC34,1\nI21,2\nTotal,3\n",
    "under unit it has only": "Deaths\nYear,Unit,50-54,55+\n2019,Rate per 100000,15,27\n",
    "a note under it says thousands": "Population\n" + AGES + "Note: figures are in thousands.\n",
    "line 5: sex is blank": "Deaths\nSex,Year,50-54,55+\nMale,2017,1,2\nMale,2018,1,2\n,2019,3,4\n",
    "two counts around it": "Population on 31 December\n" + AGES,
}


@pytest.mark.parametrize("message", REFUSED)
def test_what_is_unclear_is_refused(tmp_path, message):
    with pytest.raises(InputError, match=rf"table\.csv.*{message}"):
        read_file(saved(tmp_path, REFUSED[message], "table.csv"), Hints(**CELL))


def test_a_group_of_causes_keeps_what_its_parts_leave(tmp_path):
    text = "ICD-10,Name,50-54\nI20-I25,Ischaemic,30\nI21-I22,Infarction,12\nC34,Lung,5\nC34.9,Lung,5\n,All causes,99\n"
    assert cells(saved(tmp_path, text), "cause") == {"I20,I23-I25": 18, "I21-I22": 12, "C349": 5, "all_causes": 99}


def test_a_suppressed_part_bounds_what_it_leaves(tmp_path):
    rows = table(saved(tmp_path, "Cause,50-54\nJ40-J47,30\nJ45-J46,x\n"), signs={"x": "1-4"}, **CELL)
    assert rows[["cause", "deaths_at_least", "deaths_at_most"]].values.tolist() == [
        ["J45-J46", 1, 4],
        ["J40-J44,J47", 26, 29],
    ]


def test_ages_far_short_of_their_total_are_unknown(tmp_path):
    rows = table(saved(tmp_path, "Sex,Total,0-49,50+\nMale,1000,100,500\nFemale,1000,100,895\n"), **CELL)
    assert rows.groupby("sex")["status"].agg(set).to_dict() == {"male": {"missing"}, "female": {"observed"}}


def test_a_publishers_rare_slip_leaves_one_cell_unknown(tmp_path):
    lines = "".join(f"{age},{505 if age == 7 else 500},500\n" for age in range(101))
    rows = table(saved(tmp_path, "Age,C00-C97,All causes\n" + lines), absent_rows="unknown", **CELL)
    assert rows.query("status == 'missing'")[["age_start", "cause"]].values.tolist() == [[7, "C00-C97"]]


def test_leaving_causes_out_ends_the_claim_to_hold_them_all(tmp_path):
    path = saved(tmp_path, "Cause,50-54\nC34,1\nI21,2\nJ44,3\n")
    assert table(path, **CELL)["covers_all_causes"].all()
    assert not table(path, labels={"cause": {"J44": "skip"}}, **CELL)["covers_all_causes"].any()


@pytest.mark.parametrize(
    ("text", "hints", "expected"),
    [
        ("Age,31.12.2018,31.12.2019\n50-54,100,200\n", {}, {2019: 150}),
        ("Population on 1 January\nAge,2018,2019\n50-54,100,200\n", {}, {2018: 150}),
        ("year,age,population\n2018,52,100\n2019,52,200\n2021,52,9\n", {"population_on": "year_end"}, {2019: 150}),
    ],
)
def test_a_years_population_is_the_mean_of_the_counts_around_it(tmp_path, text, hints, expected):
    assert cells(saved(tmp_path, text, "population.csv"), "year", role="population", **hints) == expected


def test_a_wide_table_of_smokers(tmp_path):
    path = saved(tmp_path, "Sex,16 and over,16-49,50+\n,30,31,29\nMale,35,40,20\n", "smokers.csv")
    found = cells(path, "age", role="prevalence", holds="current", labels={"sex": {"": "both"}})
    assert found == {"16-49": 0.4, "50+": 0.2}


@given(st.lists(st.integers(1, 19), min_size=1, unique=True), st.data())
def test_wider_age_groups_never_displace_a_full_set_of_parts(cuts, data):
    edges = [0, *sorted(5 * cut for cut in cuts), 1000]
    parts = {(start, end - 1) for start, end in pairwise(edges)}
    wider = data.draw(st.lists(st.lists(st.sampled_from(edges), min_size=2, max_size=2, unique=True)))
    assert age_groups.choose(dict.fromkeys([*parts, *((min(each), max(each) - 1) for each in wider)], True)) == parts


def test_the_cells_of_a_wide_table_are_limited(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "SHEET_CELLS", 20)
    with pytest.raises(InputError, match="more than the limit"):
        read_file(saved(tmp_path, AGES + "Female,1,2\n" * 9))


@examples(max_examples=15)
@given(st.sampled_from(list(LAYOUTS.values())), st.data())
def test_a_damaged_wide_table_never_crashes_the_engine(tmp_path_factory, text, data):
    at = data.draw(st.integers(0, len(text) - 1))
    text = text[:at] + data.draw(st.text(',\n"5a', max_size=2)) + text[at + data.draw(st.sampled_from([1, 6, 999])) :]
    try:
        read_file(saved(tmp_path_factory.mktemp("damaged"), text), Hints(**CELL))
    except InputError as refusal:
        assert "damaged or cut short" not in str(refusal)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("C33-C34 Malignant neoplasm of trachea, bronchus and lung", "C33-C34"),
        ("C33_C34", "C33-C34"),
        ("C33-34", "C33-C34"),
        ("Tracheal, bronchus, and lung cancer", "lung_cancer"),
        ("Kidney, except renal pelvis [C64]", "C64"),
        ("A00-R99,U00-Y89 All causes, all ages", "all_causes"),
        ("C00-C97, excluding C44", "C00-C43,C45-C97"),
    ],
)
def test_codes_beside_labels(text, expected):
    assert causes.cause(text)[1] == expected


@pytest.mark.parametrize(
    "text", ["C00_C14", "C33 and C34", "C00-C97 except lung", "Cancer except lung (C34)", "Other (rest of C00-C97)"]
)
def test_a_label_that_changes_its_codes_is_refused(text):
    with pytest.raises(ValueError, match="neither an ICD-10 code"):
        causes.cause(text)


@pytest.mark.parametrize(
    ("text", "label"),
    [("Y_GE85", "85+"), ("Y_LT1", "0"), ("T25-34", "25-34"), ("50 bis unter 55 Jahre", "50-54"), ("7-Jährige", "7")],
)
def test_publishers_ages(text, label):
    assert values.age_label(*values.age(text)) == label


@pytest.mark.parametrize(("signs", "status"), [(None, "missing"), ({"-": "0"}, "observed")])
def test_a_dash_is_zero_only_by_a_setting(tmp_path, signs, status):
    path = write_csv(tmp_path / "d.csv", DEATHS, [("X", 2019, "M", 52, "C34", "-"), ("X", 2019, "M", 53, "C34", ":")])
    (part,) = read_file(path, Hints(signs=signs))
    assert part.tables["deaths"]["status"].to_pylist() == [status, "missing"]
    assert part.tables["deaths"]["deaths"].to_pylist() == [0 if signs else None, None]
    assert any("signs" in note for note in part.notes) == (not signs)


def test_the_manuals_worked_example(tmp_path):
    page = (ROOT / "docs/tables.md").read_text(encoding="utf-8")
    text, keys = (page.split(f"```{kind}\n")[1].split("```")[0] for kind in ("text", "yml"))
    hints = dataset_file.load(saved(tmp_path, keys, "dataset.yml"), "dataset.yml").hints_for("dode.csv")
    rows = table(saved(tmp_path, text, "dode.csv"), **vars(hints))
    lung = rows[rows["cause"] == "C33-C34"].set_index(["sex", "age_start"])
    assert (len(rows), lung.loc[("male", 50), "deaths"]) == (8, 1200)
    assert lung.loc[("female", 65), ["deaths_at_least", "deaths_at_most"]].tolist() == [1701, 1704]
