"""Tables of the share who smoke, as publishers and reports lay them out. The numbers here are synthetic."""

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import advice, run, simple_dataset, table

from smokemort.errors import InputError
from smokemort.readers import read_file

WHERE = {"geo": "IND", "year": "2019"}
WIDTH = 2 * 1.959964


def saved(folder, text, name="table.csv"):
    (path := folder / name).write_text(text, encoding="utf-8")
    return path


def shares(path, column="current_share", **hints):
    rows = table(path, "prevalence", **hints)
    return {(row.sex[0], row.age_start): getattr(row, column) for row in rows.itertuples()}


def refusal(path, **hints):
    with pytest.raises(InputError) as caught:
        table(path, "prevalence", **hints)
    return caught.value


REPORTS = {
    "sample sizes and limits": "Percentage of current smokers\n,Men,,,Women,,\nAge group,n,%,95% CI,n,%,95% CI\n"
    "25-44,80,30.0,26.0-34.0,90,0.8,0.2-1.4\n25+,99,29.0,25.0-33.0,99,0.7,0.1-1.3\n45+,19,20.0,1-39,9,0.5,0-1\n",
    "limits beside each sex": "Risk factor survey: current smoking (%)\n"
    "Age,Men (n=80),95% CI,Women (n=90),95% CI,Total,95% CI\n"
    '25-44,30,(26 to 34),0.8,"(0.2, 1.4)",15,(14-16)\n45+,20,,0.5,,10,(9-11)\n',
    "limits in the share's cell": 'Sex,Age,Sample size,"Current smokers, % (95% CI)"\n'
    "Men,25-44,80,30.0 (26.0\u201334.0)\n,45+,19,20.0\nWomen,25-44,90,0.8 (0.2-1.4)\n,45+,9,0.5\n",
    "a column for each limit": "Smoking prevalence\nAge,Men %,Men lower,Men upper,Women %,Women lower,Women upper\n"
    "25-44,30,26,34,0.8,0.2,1.4\n45+,20,,,0.5,,\n",
    "a row for each status": "Sex,Age,Smoking status,N,Percent,Lower 95% CI,Upper 95% CI\n"
    "M,25-44,Current smoker,80,30,26,34\nM,25-44,Non-smoker,80,70,66,74\nM,25-44,Total,80,100,,\n"
    "F,25-44,Current smoker,90,0.8,0.2,1.4\nM,45+,Current smoker,19,20,,\nF,45+,Current smoker,9,0.5,,\n",
    "a column of statuses": "sex,age,smoking,percent,lower,upper\nM,25-44,current,30,26,34\nM,25-44,never,50,46,54\n"
    "F,25-44,current,0.8,0.2,1.4\nM,45+,current,20,,\nF,45+,current,0.5,,\n",
    "a count and its share": "Sex,Age,Respondents,Smokers,Percent,LCL,UCL\n"
    "M,25-44,80,24,30,26,34\nF,25-44,125,1,0.8,0.2,1.4\nM,45+,20,4,20,,\nF,45+,200,1,0.5,,\n",
    "plain": "sex,age,n,current,95% CI\nM,25-44,80,30%,26-34\nF,25-44,90,0.8%,0.2-1.4\nM,45+,9,20%,\nF,45+,9,0.5%,\n",
    "Spanish": "Prevalencia de fumadores actuales\n;Hombres;;;Mujeres;;\nEdad;n;%;IC 95%;n;%;IC95%\n"
    "25 a 44 años;80;30,0;26,0-34,0;90;0,8;0,2-1,4\n45 y más;19;20,0;-;9;0,5;-\n",
}


@pytest.mark.parametrize("layout", REPORTS)
def test_a_reports_table_gives_its_shares_and_their_errors(tmp_path, layout):
    path = saved(tmp_path, REPORTS[layout])
    assert shares(path, **WHERE) == pytest.approx({("m", 25): 0.3, ("f", 25): 0.008, ("m", 45): 0.2, ("f", 45): 0.005})
    errors = shares(path, "current_std_error", **WHERE)
    assert (errors["m", 25], errors["f", 25]) == pytest.approx((0.08 / WIDTH, 0.012 / WIDTH))
    assert set(advice(refusal(path))) <= set(WHERE)


def test_daily_and_occasional_smokers_are_the_current_ones_and_limits_keep_to_their_group(tmp_path):
    path = saved(
        tmp_path,
        "Smoking status\n,Men,,,,,,,,\nAge Group (years),n,Current smoker,,,,Non-smokers,,,\n"
        ",,% Daily,95% CI,% Non-daily,95% CI,% Former smoker,95% CI,% Never smoker,95% CI\n"
        "18-44,400,20.0,16.0-24.0,5.0,3.0-7.0,10.0,7.0-13.0,65.0,60.0-70.0\n",
    )
    (row,) = table(path, "prevalence", **WHERE).itertuples()
    assert (row.current_share, row.former_share, row.never_share) == pytest.approx((0.25, 0.1, 0.65))
    assert row.former_std_error == pytest.approx(0.06 / WIDTH)
    assert pd.isna(row.current_std_error)


def test_a_heading_of_prevalence_is_that_of_the_group_that_the_table_names(tmp_path):
    path = saved(tmp_path, "Former smokers\n,Men,\nAge,n,Prevalence (%)\n18-44,80,31\n")
    assert shares(path, "former_share", **WHERE) == pytest.approx({("m", 18): 0.31})
    path = saved(tmp_path, "sex,age,status,prevalence\nM,18-44,Current smoker,31\nM,18-44,Former smoker,12\n")
    assert shares(path, "former_share", **WHERE) == pytest.approx({("m", 18): 0.12})


def test_the_share_is_the_number_in_brackets_under_n_and_percent(tmp_path):
    path = saved(tmp_path, "Smoking\n,Men,\nAge,Current n (%),Former n (%)\n18-44,25 (31.2),8 (10.0)\n")
    assert shares(path, **WHERE) == pytest.approx({("m", 18): 0.312})
    assert shares(path, "former_share", **WHERE) == pytest.approx({("m", 18): 0.1})


@pytest.mark.parametrize(
    "title",
    [
        "Percentage of daily smokers",
        "Percentage of current smokers who tried to quit",
        "Percentage of smokers using filters",
        "Prevalence of COPD in smokers (%)",
        "Current smokers: percentage with a cough",
        "Percentage of ever smokers",
        "Percentage of non-smokers",
        "Smoking-attributable fraction (%)",
        "Number of current smokers (thousands)",
    ],
)
def test_another_number_about_smokers_does_not_pass_for_their_share(tmp_path, title):
    path = saved(tmp_path, f"{title}\nAge,Men,Women\n18-44,31,10\n45+,21,5\n")
    assert advice(refusal(path, **WHERE))["holds"].startswith("<")


@pytest.mark.parametrize("text", ["sex,current\nM,31\nF,3\n", "sex,age,current\nM,All ages,31\nF,Total,3\n"])
def test_one_share_for_all_ages_needs_leave_and_is_approximate(tmp_path, text):
    path = saved(tmp_path, text)
    assert "sex_only" in advice(refusal(path, **WHERE))["margins"]
    rows = table(path, "prevalence", margins="sex_only", **WHERE)
    assert rows[["age_start", "age_end", "is_approximate"]].drop_duplicates().to_numpy().tolist() == [[15, 999, True]]


def test_ihme_gives_countries_alone_with_georgia_told_by_its_number(tmp_path):
    places = [(1, "Global"), (158, "South Asia"), (159, "South Asia"), (35.0, "Georgia"), (533, "Georgia")]
    lines = [f"Smoking Prevalence,{at},{name},2,Female,29,15+ years,2010,0.2,0.3,0.1" for at, name in places]
    header = (
        "measure_name,location_id,location_name,sex_id,sex_name,age_group_id,age_group_name,year_id,val,upper,lower"
    )
    text = "\n".join([header, *lines])
    rows = table(saved(tmp_path, text), "prevalence")
    assert sorted(rows["geo"]) == ["GA", "GEO"]
    assert rows["is_approximate"].all()
    assert list(rows["current_std_error"]) == pytest.approx([0.2 / WIDTH] * 2)
    assert "not the share who smoke" in str(refusal(saved(tmp_path, text.replace("Smoking Prevalence", "Smokers"))))


@pytest.mark.parametrize(
    "header",
    [
        "IndicatorCode,Location type,SpatialDimValueCode,Period,Dim1,FactValueNumeric,FactComments,DateModified",
        "IndicatorCode,SpatialDimType,SpatialDim,TimeDim,Dim1,NumericValue,Comments,Date",
    ],
)
def test_who_gives_tobacco_smoking_without_projections(tmp_path, header):
    rows = [
        ("tob", "Country,IND", 2015, 15, ""),
        ("smk", "Country,IND", 2015, 0.9, ""),
        ("smk", "Region,SEAR", 2015, 2, ""),
        ("smk", "Country,IND", 2020, 0.8, "Projected from earlier surveys."),
        ("smk", "Country,IND", 2025, 0.7, ""),
    ]
    lines = ["M_Est_{}_curr_std,{},{},Female,{},{},2022-01-17".format(*row) for row in rows]
    (row,) = table(saved(tmp_path, "\n".join([header, *lines])), "prevalence").itertuples()
    assert (row.geo, row.year_start, row.age_start, row.is_approximate) == ("IND", 2015, 15, True)
    assert row.current_share == pytest.approx(0.009)


def eurostat(folder, *rows):
    lines = [f"A,PC,{kind},{school},F,{age},AT\t{share}" for kind, school, age, share in rows]
    return saved(folder, "\n".join(["freq,unit,smoking,isced11,sex,age,geo\\TIME_PERIOD\t2019 ", *lines]), "ehis.tsv")


def test_eurostat_gives_current_smokers_of_all_educations_by_the_finest_ages_that_have_a_number(tmp_path):
    path = eurostat(
        tmp_path,
        *[("SM_CUR", "TOTAL", age, share) for age, share in (("Y35-44", "25.5 u"), ("Y45-64", 20), ("Y45-54", ": u"))],
        *[(kind, "TOTAL", "Y35-44", share) for kind, share in (("SM_DAY", 20.5), ("SM_OCC", 5), ("NSM", 74.5))],
        ("SM_CUR", "ED0-2", "Y35-44", 40),
    )
    assert shares(path) == pytest.approx({("f", 35): 0.255, ("f", 45): 0.2})


def test_eurostats_daily_smokers_serve_only_when_the_user_says_so(tmp_path):
    path = eurostat(tmp_path, ("TOTAL", "TOTAL", "Y35-44", 20), ("SM_GE20D", "TOTAL", "Y35-44", 5))
    assert "only daily smokers" in str(refusal(path))
    assert shares(path, labels={"measure": {"TOTAL": "current"}}) == pytest.approx({("f", 35): 0.2})


def test_the_publishers_files_agree_with_their_own_text(shared):
    (path,) = (shared / "world/countries").glob("IHME_GBD_2019_SMOKING_*")
    raw, rows = pd.read_csv(path), table(path, "prevalence")
    assert len(rows) == 204 * 30 * 2
    own = raw.query("location_id == 35 and sex_name == 'Male'")["val"]
    assert list(rows.query("geo == 'GEO' and sex == 'male'")["current_share"]) == pytest.approx(list(own))
    path = shared / "samples/prevalence/who_gho_tobacco_2022.csv.gz"
    raw = pd.read_csv(path).query("IndicatorCode == 'M_Est_smk_curr_std' and Dim1 != 'Both sexes'")
    estimates = raw.loc[raw["FactComments"].isna(), "FactValueNumeric"]
    assert sorted(table(path, "prevalence")["current_share"]) == pytest.approx(sorted(estimates / 100))


def of_one_sex(folder, sex, numbers, heading="current"):
    lines = [f"X,2004,{sex},{40 + 10 * at}-{49 + 10 * at},{number}" for at, number in enumerate(numbers)]
    return saved(folder, "\n".join([f"geo,year,sex,age,{heading}", *lines]), f"{sex}.csv")


@settings(max_examples=15)
@given(st.lists(st.integers(1, 10), min_size=1, max_size=4))
def test_womens_small_percentages_are_never_read_as_shares(tmp_path_factory, tenths):
    folder, numbers = tmp_path_factory.mktemp("women"), [each / 10 for each in tenths]
    assert advice(refusal(of_one_sex(folder, "women", numbers)))["prevalence_unit"].startswith("<")
    found = shares(of_one_sex(folder, "women", numbers, "current_percent"))
    assert list(found.values()) == pytest.approx([each / 1000 for each in tenths])


@pytest.mark.parametrize(("sex", "numbers"), [("women", [0.21, 0.15]), ("men", [0.6, 0.4]), ("women", [0.006, 0.009])])
def test_files_of_shares_need_no_setting(tmp_path, sex, numbers):
    (part,) = read_file(of_one_sex(tmp_path, sex, numbers))
    assert part.tables["prevalence"]["current_share"].to_pylist() == numbers


@pytest.mark.parametrize(
    ("men", "women", "is_read"),
    [([0.4], [0.2], True), ([0.4], [0.9], False), ([40], [0.2], False), ([40], [0.25], False)],
)
def test_the_mens_file_shows_whether_the_womens_small_numbers_may_be_shares(tmp_path, men, women, is_read):
    folder = simple_dataset(tmp_path / "data")
    of_one_sex(folder, "men", men)
    of_one_sex(folder, "women", women)
    result = run("read", folder)
    assert (result.returncode == 0, "prevalence_unit" in result.stdout + result.stderr) == (is_read, not is_read)
