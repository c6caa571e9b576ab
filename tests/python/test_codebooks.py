"""BRFSS and NHIS under their own names and codes. The people here are synthetic."""

import shutil
import zipfile

import numpy as np
import pandas as pd
import pyreadstat
import pytest
from support import SHARED, bands, simple_dataset, table, write_csv

from smokemort.errors import InputError
from smokemort.readers import read_file

BRFSS = pd.DataFrame(
    [
        (8, "2022", "2022000001", 2022000001, 8011, 1, 47, 1, 180, 530.25),
        (8, "2023", "2022000002", 2022000002, 8011, 2, 80, 3, 140, 1000),
        (13, "2022", "2022000001", 2022000001, 13012, 2, 19, 2, 9999, 72.5),
        (72, "2022", "2022000001", 2022000001, 72011, 1, 63, 4, 200, 14),
        (8, "2022", "2022000003", 2022000003, 8012, 1, 55, 9, 170, 250),
    ],
    columns=["_STATE", "IYEAR", "SEQNO", "_PSU", "_STSTR", "_SEX", "_AGE80", "_SMOKER3", "WEIGHT2", "_LLCPWT"],
)
SHOWN = ["geo", "year_start", "sex", "age", "smoking", "weight"]
PEOPLE = [
    ["CO", 2022, "male", 47, "current", 530.25],
    ["CO", 2022, "female", 80, "former", 1000],
    ["GA", 2022, "female", 19, "current", 72.5],
    ["PRI", 2022, "male", 63, "never", 14],
    ["CO", 2022, "male", 55, None, 250],
]
IPUMS = "YEAR NHISPID SEX AGE SMOKESTATUS2 SAMPWEIGHT MORTWTSA INTERVWMO MORTSTAT MORTDODY MORTDODQ MORTUCODLD EDUCREC2"


def rows(path, columns=SHOWN, **hints):
    people = table(path, "people", **hints)[columns].astype(object)
    return people.where(people.notna(), None).values.tolist()


def saved(frame, path):
    frame.to_csv(path, index=False)
    return path


def zipped_transport(frame, path):
    pyreadstat.write_xport(frame, path, file_format_version=5)
    content = path.read_bytes()
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        # CDC's member ends in a space.
        archive.writestr("LLCP2022.XPT ", content)


def labelled_stata(frame, path):
    frame.rename(columns=str.lower).to_stata(path, write_index=False, value_labels={"_smoker3": {1: "Daily"}})


FORMS = {
    "transport": lambda frame, path: pyreadstat.write_xport(frame, path, file_format_version=5),
    "zipped transport": zipped_transport,
    "labelled stata": labelled_stata,
    "spss": lambda frame, path: pyreadstat.write_sav(frame.rename(columns=lambda name: name.lstrip("_")), path),
    "parquet": lambda frame, path: frame.to_parquet(path),
    "excel": lambda frame, path: frame.to_excel(path.open("wb", buffering=0), index=False, engine="openpyxl"),
    "from R": lambda frame, path: frame.rename(columns=lambda name: name.replace("_", "X_")).to_csv(path, quoting=2),
    "no underscores": lambda frame, path: saved(frame.rename(columns=lambda name: name.strip("_").lower()), path),
    "floats and bytes": lambda frame, path: saved(
        frame.astype(float).assign(SEQNO=frame["SEQNO"].map(str.encode)), path
    ),
    "decimal commas": lambda frame, path: frame.astype(float).to_csv(path, sep=";", decimal=",", index=False),
    "marked UTF-8": lambda frame, path: frame.to_csv(path, encoding="utf-8-sig", quoting=1, index=False),
    "UTF-16": lambda frame, path: frame.to_csv(path, encoding="utf-16", sep="\t", index=False),
}


@pytest.mark.parametrize("form", FORMS)
def test_brfss_is_the_same_in_every_form(tmp_path, form):
    FORMS[form](BRFSS, tmp_path / "survey")
    assert rows(tmp_path / "survey") == PEOPLE


def test_brfss_of_stacked_years_takes_each_years_own_variables(tmp_path):
    earlier = BRFSS.rename(columns={"_SEX": "SEX"}).assign(SEQNO=[f"201700000{n}" for n in range(5)])
    path = saved(pd.concat([earlier, BRFSS]), tmp_path / "brfss.csv")
    assert rows(path) == [[geo, 2017, *rest] for geo, _, *rest in PEOPLE] + PEOPLE


def test_the_states_of_brfss_win_over_a_place_that_is_given(tmp_path):
    assert rows(saved(BRFSS, tmp_path / "brfss.csv"), geo="US-CO") == PEOPLE
    own = BRFSS.query("`_STATE` == 8").drop(columns="_STATE")
    assert rows(saved(own, tmp_path / "brfss.csv"), geo="US-CO") == [each for each in PEOPLE if each[0] == "CO"]


def test_brfss_without_its_calculated_variables(tmp_path):
    asked = BRFSS.drop(columns=["_SMOKER3", "_AGE80"]).assign(
        SMOKE100=[1, 1, 1, 2, 1], SMOKDAY2=[1, 3, 2, None, 7], _AGEG5YR=[6, 13, 1, 9, 14]
    )
    found = rows(saved(asked, tmp_path / "brfss.csv"), ["age", "smoking"])
    assert found == [[45, "current"], [80, "former"], [None, "current"], [60, "never"], [None, None]]


def test_the_year_of_brfss_is_never_the_interviews(tmp_path):
    assert rows(saved(BRFSS.drop(columns="SEQNO"), tmp_path / "brfss2023.csv")) == PEOPLE
    bare = BRFSS.drop(columns="SEQNO").assign(_PSU=1)
    assert rows(saved(bare, tmp_path / "LLCP2022.csv")) == PEOPLE
    assert rows(saved(bare, tmp_path / "brfss.csv"), year="2022") == PEOPLE
    for name in ("brfss.csv", "brfss2021.csv", "brfss2023.csv", "brfss_2022_2023.csv"):
        with pytest.raises(InputError, match=r"survey year cannot be told(.|\n)*year: <such as"):
            read_file(saved(bare, tmp_path / name))


@pytest.mark.parametrize(
    ("frame", "message"),
    [
        (BRFSS.drop(columns="_LLCPWT"), "looks like BRFSS, but lacks _LLCPWT"),
        (BRFSS.drop(columns="_SMOKER3").assign(SMOKE100=1), "lacks _SMOKER3 or SMOKE100 with SMOKDAY2"),
        (BRFSS.assign(_SEX=[1, 1, 0, 0, 1]), "line 4: _SEX has a code that is not in the survey's codebook"),
        (BRFSS.assign(_STATE=[8, 8, "#N/A", 8, 8]), "line 4: _STATE is neither a FIPS code nor"),
        (BRFSS.assign(SEQNO="2022000001"), "line 3: the id repeats that of line 2"),
    ],
)
def test_a_survey_that_was_cut_or_recoded_is_refused(tmp_path, frame, message):
    with pytest.raises(InputError, match=message):
        read_file(saved(frame, tmp_path / "brfss.csv"))


@pytest.mark.parametrize("name", ["nhis_00001.dat", "LLCP2022.ASC", "adult22.dat"])
def test_a_survey_in_fixed_columns_is_refused_without_showing_a_person(tmp_path, name):
    (tmp_path / name).write_text("2022000001 1 47 3\n")
    with pytest.raises(InputError, match=r"in fixed columns, which is not read. Download it as CSV, SAS or Stata.$"):
        read_file(tmp_path / name)


def test_nhis_from_2019(tmp_path):
    people = [("H1", 1, 85, 2, 9.5), ("H2", 2, 97, 4, 8), ("H3", 7, 40, 3, 7), ("H4", 2, 84, 5, 6)]
    header = "HHX SEX_A AGEP_A SMKCIGST_A WTFA_A SRVY_YR"
    assert rows(write_csv(tmp_path / "adult21.csv", header, [(*each, 2021) for each in people])) == [
        ["USA", 2021, "male", 85, "current", 9.5],
        ["USA", 2021, "female", None, "never", 8],
        ["USA", 2021, None, 40, "former", 7],
        ["USA", 2021, "female", 84, None, 6],
    ]


def test_ipums_is_followed_to_the_quarter_of_death(tmp_path):
    people = [
        (2010, "0020100000010101", 1, 60, 11, 900, 950, 1, 1, 2019, 1, 2, 42),
        (2010, "0020100000020101", 2, 61, 30, 800, 820, 12, 2, 9999, 9, 96, 99),
        (2010, "0020100000030101", 2, 85, 20, 700, 710, 12, 1, 2010, 4, 7, 54),
        (2010, "0020100000040101", 2, 999, 40, 600, 0, 3, 9, 9999, 9, 96, 0),
        (2021, "0020210000010101", 1, 33, 13, 500, "", 3, "", "", "", "", 60),
    ]
    path = write_csv(tmp_path / "nhis_00001.csv", IPUMS, people)
    assert rows(path, ["age", "smoking", "weight", "follow_up_weight", "follow_up_years", "died", "cause"]) == [
        [60, "current", 900, 950, pytest.approx(9 + 1 / 12), True, "cancer"],
        [61, "never", 800, 820, pytest.approx(9 + 0.5 / 12), False, None],
        [85, "former", 700, 710, 0, True, "other_causes"],
        [None, None, 600, 0, None, None, None],
        [33, "current", 500, 0, None, None, None],
    ]
    assert rows(path, ["covariates"])[:2] == [['{"education": "42"}'], ['{"education": null}']]
    with pytest.raises(InputError, match="line 2: before 1997"):
        read_file(write_csv(path, IPUMS, [(1992, *people[0][1:])]))
    with pytest.raises(InputError, match="lacks SAMPWEIGHT or MORTWTSA"):
        read_file(write_csv(path, "YEAR SEX AGE SMOKESTATUS2 PERWEIGHT", [(2010, 1, 60, 11, 900)]))


def test_the_plain_columns_win_over_a_surveys_own(tmp_path):
    header = "state year sex age smoking weight _SMOKER3"
    path = write_csv(tmp_path / "people.csv", header, [("Colorado", 2020, "male", 50, "former", 3, 1)])
    assert rows(path) == [["CO", 2020, "male", 50, "former", 3]]


def ipums_cohort():
    """Smokers die at twice the rate of the others, and the linkage weights double those who die."""
    random, size = np.random.default_rng(28), 3000
    smoking = random.choice([11, 20, 30], size)
    is_dead = random.random(size) < np.where(smoking == 11, 0.08, 0.04)
    columns = {"YEAR": 2015, "SEX": 1, "AGE": 60, "SMOKESTATUS2": smoking, "SAMPWEIGHT": 100, "INTERVWMO": 1}
    deaths = {"MORTSTAT": 2 - is_dead, "MORTDODY": np.where(is_dead, 2018, 9999), "MORTDODQ": np.where(is_dead, 4, 9)}
    return pd.DataFrame(columns | deaths | {"MORTWTSA": 100 + 100 * is_dead})


def write_cases(data):
    simple_dataset(data / "ipums", "USA", 2015, total=3000)
    saved(ipums_cohort(), data / "ipums/nhis_00001.csv")
    simple_dataset(data / "unweighted", "US-CO", 2022)
    people = [("CO", 2022, "male", 60, smoking, 7) for smoking in ("never", "former", "current") * 20]
    write_csv(data / "unweighted/people.csv", "state year sex age smoking rake", people)
    if (survey := SHARED / "records/synthetic_state/LLCP2022.XPT").exists():
        simple_dataset(data / "brfss", "US-CO", 2022, bands(35, 85))
        shutil.copyfile(survey, data / "brfss" / survey.name)


def test_brfss_gives_the_reference_prevalence(shared, cases):
    expected = pd.read_csv(shared / "reference/expected/synthetic_state_prevalence_2022.csv")
    found = cases.query("select * from smoking_prevalence where dataset = 'brfss' order by sex, age_start")
    pd.testing.assert_frame_equal(found[list(expected)], expected, check_dtype=False, atol=1e-7)
    assert found["age_end"].isna().sum() == 2


def test_ipums_weights_shares_by_the_sample_and_deaths_by_the_linkage(cases):
    people = ipums_cohort()
    smokers = people[people["SMOKESTATUS2"] == 11]
    is_dead = smokers["MORTSTAT"] == 1
    years = np.where(is_dead, 3 + 10 / 12, 4 - 0.5 / 12)
    rate = 100_000 * smokers["MORTWTSA"][is_dead].sum() / (smokers["MORTWTSA"] * years).sum()
    found = cases.query("select * from survey_death_rates where dataset = 'ipums' and smoking = 'current'")
    assert list(found["rate_per_100k"]) == [pytest.approx(rate)]
    found = cases.query("select * from smoking_prevalence where dataset = 'ipums'")
    assert list(found["current"]) == [pytest.approx(len(smokers) / len(people))]


def test_an_unweighted_survey_gets_a_warning(cases):
    checks = cases.query("select dataset, passed from data_quality where check_name = 'survey_unweighted'")
    passed = dict(checks.values.tolist())
    assert (passed["unweighted"], passed["ipums"]) == (False, True)
    assert "unweighted/people.csv" in cases.printed
