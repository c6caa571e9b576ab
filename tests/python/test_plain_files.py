import csv
import datetime
import gzip
import io
import zipfile

import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import CODED, DEATHS, grid, run, table, write_csv

from smokemort.errors import InputError
from smokemort.readers import limits, read_file

HEADER = "geo,year,sex,age,cause,deaths\n"
CLEAN = HEADER + "Zürich,2004,female,50-54,C34.9,3136\nCA,2004,male,85+,I21,12345.5\n"
EXPECTED = [("Zürich", 2004, "female", 50, 54, "C349", 3136), ("CA", 2004, "male", 85, 999, "I21", 12345.5)]


def understood(path, **hints):
    columns = ["geo", "year_start", "sex", "age_start", "age_end", "cause", "deaths"]
    return list(table(path, **hints)[columns].itertuples(index=False, name=None))


def saved(tmp_path, content, name="file.csv"):
    (path := tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def zipped(**members):
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in members.items():
            archive.writestr(name, text)
    return content.getvalue()


def workbook(*sheets):
    book = openpyxl.Workbook()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(content := io.BytesIO())
    return content.getvalue()


def typed(write):
    write(pd.read_csv(io.StringIO(CLEAN)), content := io.BytesIO())
    return content.getvalue()


SHEET = [DEATHS.split(), ["Zürich", 2004, "F", "50-54", "C34.9", 3136], ["CA", 2004.0, "M", "85+", "I21", 12345.5]]
FORMS = {
    "clean": CLEAN,
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "cp1252")},
    "carriage returns": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "German": "sep=;\n" + CLEAN.replace(",", ";").replace("3136", "3.136").replace("12345.5", "12.345,5"),
    "French": CLEAN.replace(",", ";").replace("3136", "3\u202f136").replace("12345.5", "12\u00a0345,5"),
    "thousands": CLEAN.replace("3136", '"3,136"').replace("12345.5", '"12,345.5"'),
    "title and notes": "Deaths, age, sex\n\n" + CLEAN.replace("\nCA", "\n,,,,,\n\nCA") + "\nSource: the registry\n",
    "totals": CLEAN + "CA,2004,both,85+,I21,9\nCA,2004,male,All ages,I21,9\nTotal,,,,,15481.5\n",
    "two files joined": CLEAN.replace("\nCA", "\n" + HEADER + "CA"),
    "trailing separators": CLEAN.replace("\n", ",,\n"),
    "synonyms": "Number of Deaths,State,YEAR,Gender,Age Group,Cause of death\n"
    "3136,Zürich,2004,F,50 to 54,c349\n12345.5,California,2004,Men,85 and over,I21\n",
    "gzip": gzip.compress(CLEAN.encode()),
    "zip": zipped(**{"inner": CLEAN, "README.md": "About these data", "__MACOSX/._inner": "junk"}),
    "xlsx": workbook([["These are notes"]], [["A title"], [], *SHEET]),
    "parquet": typed(lambda frame, file: frame.to_parquet(file)),
    "stata": typed(lambda frame, file: frame.to_stata(file, write_index=False, version=118)),
}


@pytest.mark.parametrize("form", FORMS)
def test_a_file_as_people_save_it_reads_like_the_clean_one(tmp_path, form):
    assert understood(saved(tmp_path, FORMS[form], "no_extension")) == EXPECTED


REFUSED = {
    "turned into a date": workbook([*SHEET, ["CA", 2004, "M", datetime.date(2024, 5, 9), "I21", 1]]),
    r"line 2: deaths is negative \(-3\) for CA, 2004, male, age 50-54, C34": HEADER + "CA,2004,M,50-54,C34,-3\n",
    "line 2: the row has more values": HEADER + "CA,2004,M,50-54,C34,3,136\n",
    "line 4: the row has more values": CLEAN + "CA,2004,M,50-54,C34,3,136,000,000,000\n",
    "thousands separator or a decimal mark": (HEADER + "CA,2004,M,50-54,C34,3.136\n").replace(",", ";"),
    "mixes decimal marks": CLEAN + 'CA,2004,M,50-54,C34,"3,5"\n',
    "line 3: deaths 'inf' is not a number": CLEAN.replace("12345.5", "inf"),
    "encoding cannot be told": CLEAN.replace("Zürich", "Москва").encode("cp1251"),
    "starts of age groups": HEADER + "".join(f"CA,2004,M,{age},C34,1\n" for age in (50, 55, 60)),
    "differs under income": "geo,year,sex,age,cause,deaths,income\nX,2004,M,52,C34,1,low\nX,2004,M,52,C34,1,high\n",
    "could each be `geo`": "country,region,year,sex,age,cause,deaths\nSpain,Murcia,2004,M,52,C34,1\n",
    "equals the sum of its subcodes": HEADER + "X,2004,M,52,C34,30\nX,2004,M,52,C34.1,9\nX,2004,M,52,C34.9,21\n",
    "C00-C15 and C10-C20 overlap": HEADER + "X,2004,M,52,C00-C15,30\nX,2004,M,52,C10-C20,9\n",
    "no `year` column": "geo,sex,age,cause,deaths\nX,M,52,C34,1\n",
    "no rows for women or men": HEADER + "X,2004,both,52,C34,1\n",
    "never closed": CLEAN + '"X,2004,M,52,C34,1\n',
    "header but no rows": HEADER,
    "it is empty": b"",
    "not recognised": "colour,size\nred,1\n",
    "damaged or cut short": gzip.compress(CLEAN.encode())[:-12],
    "damaged or password-protected": b"\xd0\xcf\x11\xe0" + bytes(100),
    "longer than the limit": CLEAN + "x" * 70_000,
    "nested beyond the limit": gzip.compress(gzip.compress(gzip.compress(gzip.compress(CLEAN.encode())))),
}


@pytest.mark.parametrize("message", REFUSED)
def test_bad_input_is_refused_with_the_file_and_the_cause(tmp_path, message):
    with pytest.raises(InputError, match=rf"file\.csv.*{message}"):
        read_file(saved(tmp_path, REFUSED[message]))


@pytest.mark.parametrize("pack", [gzip.compress, lambda content: zipped(inner=content)])
def test_the_unpacked_size_is_limited(tmp_path, monkeypatch, pack):
    monkeypatch.setattr(limits, "STREAM_BYTES", 10_000)
    with pytest.raises(InputError, match="unpacks to more than the limit"):
        read_file(saved(tmp_path, pack(CLEAN.encode() * 1000)))


def test_hints_settle_what_is_ambiguous_or_absent(tmp_path):
    path = saved(tmp_path, "\n".join(["geo;age;deaths", "Москва" + ";50-54;3.136"]).encode("cp1251"))
    hints = {"encoding": "cp1251", "decimal": "comma", "year": "1990", "sex": "F", "cause": "162"}
    assert understood(path, code_system="icd9", **hints) == [("Москва", 1990, "female", 50, 54, "162", 3136)]


def test_only_an_observed_count_is_a_number(tmp_path):
    counts = ["0", "Suppressed", "<10", "", "NA"]
    rows = table(
        write_csv(tmp_path / "d.csv", DEATHS, [("X", 2004, "M", 51 + i, "C34", n) for i, n in enumerate(counts)])
    )
    assert list(rows["status"]) == ["observed", "suppressed", "suppressed", "missing", "missing"]
    assert list(rows["deaths"].isna()) == [False, True, True, True, True]


def test_a_subtotal_of_causes_is_dropped_and_counted(tmp_path):
    (part,) = read_file(saved(tmp_path, HEADER + "X,2004,M,52,C00-C97,30\nX,2004,M,52,C34,9\nX,2004,M,52,I21,5\n"))
    assert part.dropped == {"subtotal of causes": 1}
    # The other cancers went with the subtotal, so what is left is not all deaths.
    assert part.tables["deaths"]["covers_all_causes"].to_pylist() == [False, False]


@given(
    counts=st.lists(st.integers(0, 10**9), min_size=1, max_size=8),
    delimiter=st.sampled_from(",;\t|"),
    marks=st.sampled_from([("", "."), (",", "."), (".", ","), (" ", ","), ("'", ".")]),
    decimals=st.sampled_from([0, 1, 2]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
)
def test_numbers_in_any_locale_are_right_or_refused(tmp_path_factory, counts, delimiter, marks, decimals, encoding):
    numbers = [count / 10**decimals for count in counts]
    texts = [f"{number:,.{decimals}f}".translate({44: marks[0], 46: marks[1]}) for number in numbers]
    path = tmp_path_factory.mktemp("numbers") / "deaths.csv"
    with path.open("w", newline="", encoding=encoding) as file:
        rows = [("Zürich", 1990, "M", 51 + index, "icd9", "0389", text) for index, text in enumerate(texts)]
        csv.writer(file, delimiter=delimiter).writerows([CODED.split(), *rows])
    try:
        found = table(path)
    except InputError as refusal:
        assert decimals == 0
        assert "thousands separator or a decimal mark" in str(refusal)
    else:
        assert list(found["deaths"]) == numbers
        assert set(zip(found["geo"], found["cause"], strict=True)) == {("Zürich", "0389")}


@given(st.sampled_from(list(FORMS)), st.data())
def test_a_damaged_file_never_crashes_a_reader(tmp_path_factory, form, data):
    content = bytearray(FORMS[form].encode() if isinstance(FORMS[form], str) else FORMS[form])
    at = data.draw(st.integers(0, len(content) - 1))
    content[at : at + data.draw(st.sampled_from([1, 9, 10**6]))] = data.draw(st.binary(max_size=3))
    try:
        assert read_file(saved(tmp_path_factory.mktemp("damaged"), bytes(content)))
    except InputError as refusal:
        assert "file.csv" in str(refusal)


def prevalence(tmp_path, *pairs):
    rows = [(*cell, *pair) for cell, pair in zip(grid("X", 2004, "M", ["50-54", "55-59", "60+"]), pairs, strict=False)]
    return write_csv(tmp_path / "survey.csv", "geo year sex age current former", rows)


@pytest.mark.parametrize(
    ("pairs", "unit"),
    [
        ([(0.25, 0.3), (0.009, 0.1)], "shares"),
        ([(25, 30), (0.9, 10)], "percentages"),
        ([("25%", "30%"), ("0.9%", "10%")], "percentages"),
    ],
)
def test_prevalence_says_which_unit_was_assumed(tmp_path, pairs, unit):
    (part,) = read_file(prevalence(tmp_path, *pairs))
    assert part.tables["prevalence"]["current_share"].to_pylist() == pytest.approx([0.25, 0.009])
    assert unit in part.notes[0]


@pytest.mark.parametrize(
    ("pairs", "message"),
    [
        ([(25, 30), (0.2, 0.3)], "mix shares"),
        ([(25, 0.3), (20, 0.4)], "mix shares"),
        ([("25%", 0.3)], "mix shares"),
        ([(0.7, 0.6)], "more than 100%"),
        ([(120, 5)], "outside 0 to 100%"),
    ],
)
def test_prevalence_that_is_refused(tmp_path, pairs, message):
    with pytest.raises(InputError, match=message):
        read_file(prevalence(tmp_path, *pairs))


def test_read_prints_csv_and_keeps_text_from_becoming_a_formula(tmp_path):
    result = run("read", saved(tmp_path, CLEAN.replace("Zürich", '"=SUM(1,2)"')))
    rows = list(csv.DictReader(io.StringIO(result.stdout)))
    assert [(row["geo"], row["year"], row["age"], row["deaths"]) for row in rows] == [
        ("'=SUM(1,2)", "2004", "50-54", "3136"),
        ("CA", "2004", "85+", "12345.5"),
    ]


def test_read_takes_hints_from_the_dataset_and_reports_failure_plainly(tmp_path):
    path = saved(tmp_path, "geo,sex,age,population\nX,F,52,7\n")
    assert run("read", path).returncode == 3
    saved(tmp_path, "files:\n  '*.csv': {year: 1999}\n", "dataset.yml")
    assert "population,X,all,1999,female,52,7" in run("read", path).stdout
    assert "cannot be read" in run("read", tmp_path / "absent.csv").stderr
