"""Reading death records in the forms in which they are saved, and refusing those that cannot be trusted."""

import zipfile
from collections import Counter

import pandas as pd
import pyreadstat
import pytest
from certificates import COLUMNS, ENTRY, as_read, certificates, counted
from hypothesis import given, settings
from hypothesis import strategies as st
from support import DEATHS, advice, pasted, table, write_csv

from smokemort.errors import InputError
from smokemort.readers import read_file
from smokemort.readers.records import calendar
from smokemort.settings.hints import Hints

FRAME = certificates(1, 1500)


def read(path, **keys):
    return read_file(path, Hints(**ENTRY | keys))


def refusal(path, **keys):
    with pytest.raises(InputError) as problem:
        read_file(path, Hints(**keys))
    return str(problem.value)


def saved(tmp_path, frame=FRAME, **options):
    frame.to_csv(tmp_path / "d.csv", index=False, **options)
    return tmp_path / "d.csv"


def by_advice(path):
    return read_file(path, Hints(**pasted(refusal(path), path)))


def zipped(write):
    def both(frame, path):
        write(frame, inner := path.with_name("inner"))
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.write(inner, "deaths")

    return both


def labelled_spss(frame, path):
    codes = frame.assign(SEX=frame["SEX"].map({"F": 1, "M": 2}))
    pyreadstat.write_sav(codes, path, variable_value_labels={"SEX": {1: "Female", 2: "Male"}})


def workbook(frame, path):
    with pd.ExcelWriter(path, engine="xlsxwriter") as book:
        frame.to_excel(book, index=False, startrow=2)
        book.sheets["Sheet1"].write(0, 0, "Deaths of residents")


WRITERS = {
    "gzip": lambda frame, path: frame.to_csv(path, index=False, compression="gzip"),
    "excel": workbook,
    "parquet": lambda frame, path: frame.astype({"SEX": "category"}).to_parquet(path),
    "stata": lambda frame, path: frame.to_stata(path, write_index=False, convert_dates={"DOD": "td"}),
    "sas": lambda frame, path: pyreadstat.write_xport(frame.assign(DOD=frame["DOD"].dt.date), path),
    "spss": labelled_spss,
    "zipped spss": zipped(labelled_spss),
}


@pytest.mark.parametrize("kind", WRITERS)
def test_every_format_gives_the_same_counts_by_its_advice(tmp_path, kind):
    frame = FRAME if kind == "excel" else certificates(2, 6000)
    WRITERS[kind](frame, path := tmp_path / "deaths")
    assert as_read(by_advice(path)) == counted(frame)


SPELLINGS = ["%Y-%m-%d", "%m/%d/%Y", "%d/%m/%Y", "%d.%m.%Y", "%d/%m/%y", "%m/%d/%y", "%y-%m-%d", "%d%b%Y", "%d-%b-%y"]
SPELLINGS += ["%Y%m%d", "%m%d%Y", "%d%m%Y", "%B %d, %Y", "%Y-%m-%dT%H:%M:%S", "%d%b%Y:00:00:00", "%Y-%m", "%Y%m", "%Y"]


@settings(max_examples=60)
@given(
    seed=st.integers(0, 1000),
    spelling=st.sampled_from(SPELLINGS),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    separator=st.sampled_from(",;\t|"),
    line_end=st.sampled_from(["\n", "\r\n", "\r"]),
    quoting=st.sampled_from([0, 1]),
    is_dotted=st.booleans(),
    has_decimals=st.booleans(),
)
def test_no_saved_form_changes_the_counts(
    tmp_path_factory, seed, spelling, encoding, separator, line_end, quoting, is_dotted, has_decimals
):
    frame = certificates(seed, 400)
    written = frame.assign(DOD=frame["DOD"].dt.strftime(spelling), NAME="Muñoz, José")
    if is_dotted:
        written["ACME_UC"] = written["ACME_UC"].str.replace(r"(?<=^...)(?=\d)", ".", regex=True).str.lower()
    if has_decimals:
        written = written.astype({"AGE": float, "AGETYPE": float})
    options = {"encoding": encoding, "sep": separator, "lineterminator": line_end, "quoting": quoting}
    (part,) = read(saved(tmp_path_factory.mktemp("form"), written, **options))
    assert as_read([part]) == counted(frame)
    assert not any("only part" in note for note in part.notes)


@pytest.mark.parametrize("spelling", SPELLINGS[:-1])
def test_every_spelling_shows_a_year_cut_short(tmp_path, spelling):
    frame = FRAME[FRAME["DOD"] < "2019-10-01"]
    (part,) = read(saved(tmp_path, frame.assign(DOD=frame["DOD"].dt.strftime(spelling))))
    assert "by its dates it has only part of 2019" in part.notes


def test_a_count_of_days_is_asked_about_unless_only_excels_is_in_the_past(tmp_path):
    days = (FRAME["DOD"] - pd.Timestamp("1960-01-01")).dt.days
    assert as_read(read(saved(tmp_path, FRAME.assign(DOD=days + 21916)))) == counted(FRAME)
    path = saved(tmp_path, FRAME.assign(DOD=days))
    assert "excel gives 1957 to 1959, sas gives 2018 to 2019" in refusal(path, **ENTRY)
    assert as_read(read(path, date_format="stata")) == counted(FRAME)


def test_two_digit_years_that_could_be_days_are_asked_about(tmp_path):
    path = saved(tmp_path, FRAME.assign(DOD=FRAME["DOD"].dt.strftime("01/%m/%y")))
    assert advice(refusal(path, **ENTRY))["date_format"] == "<mdy or dmy or ymd>"
    assert as_read(read(path, date_format="dmy")) == counted(FRAME)


def days_of(dates, each):
    return [[day.year, day.month, day.day, each] for day in dates]


YEAR = pd.date_range("2019-01-01", "2019-12-31")


@pytest.mark.parametrize(
    ("days", "partial"),
    [
        (days_of(YEAR, 50), []),
        (days_of(YEAR[YEAR.day <= 28], 50), []),
        (days_of(YEAR[YEAR.month != 4], 50) + days_of(YEAR[YEAR.month == 4], 300), []),
        (days_of(YEAR[::45], 1), []),
        ([[2019, 7, 1, 5000]], []),
        (days_of(YEAR[:-12], 50), [2019]),
        (days_of(YEAR[YEAR.month != 6], 50), [2019]),
        (days_of(YEAR[:-31], 50) + days_of(YEAR[-31:], 5), [2019]),
        ([*days_of(YEAR, 50), [2015, 3, 2, 1]], [2015]),
    ],
    ids=["whole", "28 days", "epidemic", "few", "mid-year", "cut", "month lost", "reports lag", "late registration"],
)
def test_which_years_are_partial(days, partial):
    assert calendar.part_years(days) == partial


def test_ages_have_units_and_codes_for_unknown(tmp_path):
    ages = [(70, 1)] * 9 + [(59, 6), (72, "months"), (999, 1), (999, 9), (70, 9), ("", 1), (999, 4), (104, "01")]
    rows = [("2019", "F", age, unit, "I219") for age, unit in ages]
    path = write_csv(tmp_path / "d.csv", "DOD SEX AGE AGETYPE ACME_UC", rows)
    assert table(path, **ENTRY).groupby("age_start")["deaths"].sum().to_dict() == {-1: 4, 0: 2, 5: 1, 70: 9, 100: 1}


def test_a_column_of_units_is_not_passed_over(tmp_path):
    keys = ENTRY | {"columns": {role: name for role, name in COLUMNS.items() if role != "age_unit"}, "labels": None}
    assert advice(refusal(saved(tmp_path), **keys))["labels"] == {"age_unit": {"1": "years"}}


def test_a_heap_at_the_oldest_age_is_an_open_group_and_at_99_is_asked_about(tmp_path):
    deaths = table(saved(tmp_path, FRAME.assign(AGE=FRAME["AGE"].clip(upper=85))), **ENTRY)
    assert deaths.query("age_start == 85 and age_end == 999")["deaths"].sum() == (FRAME["AGE"] >= 85).sum()
    assert "may be a code" in refusal(
        saved(tmp_path, FRAME.assign(AGE=FRAME["AGE"].mask(FRAME.index < 90, 99))), **ENTRY
    )


def test_chiles_layout(tmp_path):
    is_crash = FRAME["ACME_UC"] == "V892"
    columns = {
        "AÑO": FRAME["DOD"].dt.year,
        "FECHA_DEF": FRAME["DOD"],
        "SEXO_NOMBRE": FRAME["SEX"].map({"F": "Mujer", "M": "Hombre"}),
        "EDAD_TIPO": FRAME["AGETYPE"].replace(6, 4),
        "EDAD_CANT": FRAME["AGE"],
        "NOMBRE_REGION": "De Ñuble",
        "DIAG1": FRAME["ACME_UC"].mask(is_crash, "T07X").replace("I64", "I64X"),
        "DIAG2": FRAME["ACME_UC"].where(is_crash),
    }
    path = saved(tmp_path, pd.DataFrame(columns), sep=";", encoding="latin-1")
    keys = advice(refusal(path))
    assert keys["columns"]["cause"] == "DIAG1"
    parts = read_file(path, Hints(**keys | {"columns": keys["columns"] | {"cause": ["DIAG2", "DIAG1"]}}))
    assert as_read(parts) == counted(FRAME)
    assert parts[0].place_names().settled == {"De Ñuble"}


def test_mexicos_layout_has_the_unit_in_the_age_and_the_date_in_parts(tmp_path):
    columns = {
        "ent_regis": "09",
        "ent_resid": FRAME["COUNTYC"].str[-2:],
        "ent_ocurr": "09",
        "causa_def": FRAME["ACME_UC"],
        "sexo": FRAME["SEX"].map({"F": 2, "M": 1}),
        "edad": (FRAME["AGE"] + FRAME["AGETYPE"].map({1: 4000, 6: 1000})).mask(FRAME.index == 7, 4998),
        "mes_ocurr": FRAME["DOD"].dt.month.mask(FRAME.index == 8, 99),
        "anio_ocur": FRAME["DOD"].dt.year.mask(FRAME.index == 9, 9999),
        "mes_regis": 1,
        "anio_regis": 2020,
        "anio_nacim": 1950,
        "edad_agru": FRAME["AGE"] // 5,
    }
    path = saved(tmp_path, pd.DataFrame(columns))
    assert advice(refusal(path))["columns"]["geo"] == "ent_resid"
    (part,) = by_advice(path)
    assert {key: count for key, count in as_read([part]).items() if key[2] >= 0} == counted(FRAME.drop([7, 9]))
    assert part.dropped == {"unknown year": 1}


def test_a_file_with_no_header_keeps_its_first_record(tmp_path):
    frame = FRAME[FRAME["AGETYPE"] == 1]
    path = saved(tmp_path, frame[["DOD", "SEX", "AGE", "ACME_UC"]], header=False)
    message = refusal(path)
    assert str(frame["DOD"].iloc[0].date()) not in message
    assert as_read(read_file(path, Hints(**advice(message) | {"geo": "DE"}))) == counted(frame)


def test_a_first_line_that_may_be_a_record_is_never_quoted(tmp_path):
    message = refusal(saved(tmp_path, FRAME[["FILENO", "AGE", "ACME_UC"]], header=False))
    assert "no header" in message and "700000" not in message


def test_titles_footers_and_repeated_headers_are_no_records(tmp_path):
    text = FRAME.assign(NOTE="two\nlines").to_csv(index=False)
    (path := tmp_path / "d.csv").write_text(f"Deaths of residents\n\n{text}\n{text}Fuente: sintética\n", "cp1252")
    assert as_read(read(path)) == counted(pd.concat([FRAME, FRAME]))


def test_rows_are_chosen_and_weighted(tmp_path):
    path = saved(tmp_path, FRAME.assign(W=2))
    parts = read(path, columns=COLUMNS | {"value": "W"}, keep={"RACE": "black"}, drop={"ACME_UC": "V*"})
    kept = FRAME.query("RACE == 'black' and ACME_UC != 'V892'")
    assert as_read(parts) == counted(pd.concat([kept, kept]))
    assert parts[0].rows_read - parts[0].dropped.total() == len(kept)


def test_every_record_counts_in_all(tmp_path):
    frame = FRAME.assign(RACE=FRAME["RACE"].mask(FRAME.index < 30, "Unknown").mask(FRAME.index < 10))
    deaths = table(saved(tmp_path, frame), **ENTRY | {"columns": COLUMNS | {"subgroup": "RACE"}})
    assert deaths.groupby("subgroup")["deaths"].sum().to_dict() == Counter(FRAME["RACE"][30:]) | Counter(all=1500)


@pytest.mark.parametrize(
    ("spoil", "said"),
    [
        (lambda row: row.replace(",", ",Secret,", 1), "the row has 10 values"),
        (lambda row: row.rsplit(",", 1)[0] + ',"Secret', "never closed"),
        (lambda row: row.replace(",", ";"), "the row has 1 values"),
        *(
            (lambda row, at=at: ",".join("Secret" if n == at else cell for n, cell in enumerate(row.split(","))), said)
            for at, said in ((1, "under DOD"), (2, "under AGE"), (4, "under SEX"), (7, "under ACME_UC"))
        ),
    ],
)
def test_a_refusal_gives_the_line_and_nothing_of_the_record(tmp_path, spoil, said):
    lines = FRAME.to_csv(index=False).splitlines()
    lines[1200] = spoil(lines[1200])
    (path := tmp_path / "d.csv").write_text("\n".join(lines) + "\n")
    message = refusal(path, **ENTRY)
    assert "line 1201" in message and said in message
    assert "secret" not in message.lower() and "701199" not in message


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"SEX": FRAME["SEX"].map({"F": "M", "M": "H"})}, "<female or male>"),
        ({"SEX": FRAME["SEX"].map({"F": 1, "M": 0})}, "<female or male>"),
        (
            {"SEX": FRAME["SEX"].map({"F": 1, "M": 2}), "ACME_UC": FRAME["ACME_UC"].mask(FRAME["SEX"] == "M", "C61")},
            "prostate",
        ),
        ({"SEX": FRAME["SEX"].mask(FRAME.index < 300)}, "20% of its records have no sex"),
        ({"AGE": FRAME["AGE"] // 5}, "codes or the starts of age groups"),
        ({"AGE": FRAME["AGE"] // 5 * 5}, "codes or the starts of age groups"),
        ({"ACME_UC": "1629"}, "<icd7, icd8 or icd9>"),
    ],
)
def test_codes_with_two_readings_are_refused(tmp_path, changes, said):
    assert said in refusal(saved(tmp_path, FRAME.assign(**changes)), **ENTRY)


def test_a_county_is_one_place_without_its_leading_zero_or_its_name(tmp_path):
    counties = [("Adams County", "08001"), ("Adams County", "8001"), ("", "8001"), ("Adams County", "")]
    rows = [("2019", "F", 70, 1, "I219", *county) for county in counties]
    path = write_csv(tmp_path / "d.csv", "DOD SEX AGE AGETYPE ACME_UC NAME CODE", rows)
    (part,) = read(path, geo="Colorado", columns=COLUMNS | {"county": "NAME", "place_code": "CODE"})
    assert part.places.counties == {"Adams County, CO": "08001"}
    assert part.tables["deaths"]["deaths"].to_pylist() == [4]


def test_a_countys_three_digits_are_its_fips_code_within_the_state(tmp_path):
    (part,) = read(saved(tmp_path, FRAME.assign(N=FRAME["COUNTYC"].str[-1])), columns=COLUMNS | {"county": "N"})
    assert part.place_names().settled == set(FRAME["COUNTYC"])


@pytest.mark.parametrize("days", [YEAR, YEAR[YEAR.day == 1]], ids=["days", "months"])
def test_a_table_by_date_is_added_up_to_years(tmp_path, days):
    path = write_csv(tmp_path / "d.csv", "Date Age Sex Deaths", [(day.date(), "70+", "Male", 3) for day in days])
    deaths = table(path, **advice(refusal(path)) | {"geo": "X", "cause": "all_causes"})
    assert deaths[["year_start", "age_start", "age_end", "deaths"]].to_numpy().tolist() == [
        [2019, 70, 999, 3 * len(days)]
    ]


def test_equal_rows_that_may_be_separate_deaths_are_asked_about(tmp_path):
    path = write_csv(tmp_path / "d.csv", DEATHS, [("X", 2019, "male", "55-64", "C34", count) for count in (1, 1, 1)])
    assert "line 3" in (message := refusal(path))
    assert advice(message)["records"].startswith("<true")
    assert table(path, records=True)["deaths"].tolist() == [3]
    (part,) = read_file(path, Hints(records=False))
    assert (part.tables["deaths"]["deaths"].to_pylist(), part.dropped) == ([1], {"repeat of a cell": 2})


def test_a_table_that_was_pasted_twice_counts_once_and_says_so(tmp_path):
    rows = [("X", 2019, "male", "55-64", code, count) for code, count in (("C34", 120), ("C33", 1))]
    (part,) = read_file(write_csv(tmp_path / "d.csv", DEATHS, rows * 2))
    assert (part.tables["deaths"]["deaths"].to_pylist(), part.dropped) == ([120, 1], {"repeat of a cell": 2})


def test_a_survey_or_a_table_of_single_ages_is_not_offered_as_records(tmp_path):
    survey = FRAME[["FILENO", "DOD", "AGE", "SEX"]].rename(columns={"DOD": "IDATE"}).assign(HEIGHT=170)
    cohort = FRAME[["AGE", "SEX", "ACME_UC"]].assign(MORTSTAT=1)
    counts = FRAME.groupby(["SEX", "ACME_UC", "AGE"]).size().rename("Tote").reset_index()
    for frame in (survey, cohort):
        assert "one row for each person" in (message := refusal(saved(tmp_path, frame))) and "files:" not in message
    assert "records" not in (keys := advice(refusal(saved(tmp_path, counts))))
    assert keys["columns"]["value"] == "Tote"
