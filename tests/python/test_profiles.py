"""The shipped profiles and BRFSS, on small made-up files and on the publishers' own."""

import pytest
from support import table

from smokemort.errors import InputError
from smokemort.readers import read_file
from smokemort.readers.formats import described
from smokemort.readers.vocabulary import values
from smokemort.settings import dataset_file
from smokemort.settings.hints import Hints

STATCAN = "REF_DATE,GEO,DGUID,{},UOM,UOM_ID,SCALAR_FACTOR,SCALAR_ID,VECTOR,COORDINATE,VALUE,STATUS,DECIMALS\n"
NOMIS = (
    '"Mortality statistics - underlying cause, sex and age"\n"ONS Crown Copyright Reserved [from Nomis on 1 May]"\n'
    '"geography  :","England and Wales"\n"date       :","2019"\n"sex        :","{}"\n"measure    :","Deaths"\n\n'
    '"Age","A00-R99,U00-Y89 All causes, all ages","C33-C34 Lung","LC14 Lung"\n\n"Aged 50-54",{},7,7\n\n'
    '"In order to protect against disclosure, some counts have been changed."\n\n'
)
WPP = "LocID,ISO3_code,Location,Variant,Time,AgeGrp,PopMale,PopFemale,PopTotal\n"
GENESIS = "Tabelle: {}\n{}: Deutschland, Jahre\n{} (Anzahl)\n"
# The file's name and text, and its rows as place, year, sex, age, cause and count.
FILES = {
    "cd.tsv": (
        "freq,unit,sex,age,icd10,resid,geo\\TIME_PERIOD\t2018 \t2019 \n"
        "A,NR,M,Y_GE85,C33_C34,TOT_RESID,DE\t5 bp\t: c\nA,NR,M,Y_GE85,C33_C34,TOT_IN,DE\t6 \t7 \n"
        "A,NR,M,Y_GE85,C33_C34,TOT_RESID,EU28\t60 \t70 \n",
        ["DEU 2018 male 85+ C33-C34 5", "DEU 2019 male 85+ C33-C34 suppressed"],
    ),
    "sdmx.csv": (
        "STRUCTURE,STRUCTURE_ID,STRUCTURE_NAME,unit,Unit of measure,sex,Sex,age,Age class,icd10,"
        "International Statistical Classification of Diseases,geo,Geopolitical entity (reporting),TIME_PERIOD,Time,"
        "OBS_VALUE,Observation value,OBS_FLAG,CONF_STATUS\n"
        "dataflow,ESTAT:X(1.0),Deaths,NR,Number,F,Females,Y50-54,50,A-R_V-Y,All,EL,Greece,2019,,9,,p,\n"
        "dataflow,ESTAT:X(1.0),Deaths,NR,Number,F,Females,Y50-54,50,J40-J44_J47,COPD,EL,Greece,2019,,,,,C\n",
        ["GRC 2019 female 50-54 all_causes 9", "GRC 2019 female 50-54 J40-J44,J47 suppressed"],
    ),
    "estat_demo_pjan.tsv": (
        "freq,unit,age,sex,geo\\TIME_PERIOD\t2019 \t2020 \n"
        "A,NR,Y84,F,MT\t10 \t20 \nA,NR,Y85,F,MT\t: \t: \nA,NR,Y_OPEN,F,MT\t30 \t50 \n",
        ["MLT 2019 female 84 15", "MLT 2019 female 85+ 40"],
    ),
    "ons.csv": ("ICD_9,yr,sex,age,ndths\n0389,1980,1,T25-34,3\n", ["X 1980 male 25-34 0389 3"]),
    "nomis.csv": (
        NOMIS.format("Male", 90) + NOMIS.format("Female", 80),
        [
            f"England and Wales 2019 {sex} 50-54 {cause}"
            for sex, total in (("male", 90), ("female", 80))
            for cause in (f"all_causes {total}", "C33-C34 7")
        ],
    ),
    "nomis_api.csv": (
        "DATE,DATE_NAME,GEOGRAPHY,GEOGRAPHY_NAME,CAUSE_OF_DEATH,CAUSE_OF_DEATH_NAME,GENDER,GENDER_NAME,AGE,AGE_NAME,"
        "MEASURE,MEASURE_NAME,MEASURES_NAME,OBS_VALUE\n"
        "2019,2019,7,Wales,3,C34 Lung,1,Male,12,Aged 50-54,1,Deaths,Value,4\n",
        ["Wales 2019 male 50-54 C34 4"],
    ),
    "people.csv": (
        STATCAN.format("Gender,Age group") + "2019,Canada,1,Men+,50 to 54 years,Persons,249,units,0,v1,1.2,1250,,0\n",
        ["CAN 2019 male 50-54 1250"],
    ),
    "causes.csv": (
        STATCAN.format("Age group,Sex,Cause of death (ICD-10)")
        + '2019,"Canada, place of residence",1,90 years and over,Females,Lung [C34],Number,2,units,0,v1,1.2,,x,0\n',
        ["CAN 2019 female 90+ C34 suppressed"],
    ),
    "displayed.csv": (
        '"Population estimates on July 1, by age and gender 1"\n"Table: 17-10-0005-01"\n\n"Geography","Ontario",,\n'
        '"Gender 4","Men+","Women+"\n"Age group 3 6","2021","2021"\n,"Persons",\n"0 to 4 years 2","1,204","1,100"\n'
        ',"Years",\n"Median age","41.0","42.0"\n\nFootnotes:\n1,"A note"\n',
        ["Ontario 2021 male 0-4 1204", "Ontario 2021 female 0-4 1100"],
    ),
    "23211.csv": (
        GENESIS.format("23211-0002", "Gestorbene", "Gestorbene")
        + ";;männlich;\n;;50 bis unter 55 Jahre;Alter unbekannt\n"
        "2024;;;\nTDU-1;BN der Bronchien und der Lunge;.;-\nTDU-2;Stürze;4;-\n__________\nStand: 1;2;3;4;5;6;7\n",
        ["DEU 2024 male 50-54 C34 suppressed", "DEU 2024 male unknown C34 0"],
    ),
    "gbd.csv": (
        "measure,location,sex,age,cause,metric,year,val,upper,lower\n"
        + "".join(
            f"{measure},Canada,Male,{age},Esophageal cancer,{metric},2019,4.5,5,4\n"
            for measure, age, metric in (
                *(("Deaths", age, "Number") for age in ("80-84", "85+ years", "80+ years")),
                ("Deaths", "80-84", "Rate"),
                ("Incidence", "80-84", "Number"),
            )
        ),
        ["CAN 2019 male 80-84 C15 4.5", "CAN 2019 male 85+ C15 4.5"],
    ),
    "WPP2024.csv": (
        WPP + "954,,Micronesia,Medium,2019,100+,1,1,2\n578,NOR,Norway,Medium,2019,100+,0.125,1.204,1.329\n",
        ["NOR 2019 male 100+ 125", "NOR 2019 female 100+ 1204"],
    ),
    "resaved.csv": (
        "Location; Time; Age Grp; PopFemale\nNorway; 2019; 5-9; 151,2\n",
        ["NOR 2019 female 5-9 151200"],
    ),
    "quoted.csv": (
        '"unit,sex,age,icd10,geo\\time";2019\n"NR,M,Y50-54,C,FR";5\n',
        ["FRA 2019 male 50-54 C00-C97 5"],
    ),
    "popF.txt": ("country_code\tname\tage\t2015\n268\tGeorgia\t0-4\t1.5\n", ["GEO 2015 female 0-4 1500"]),
    "portal.csv": (
        "Country Code: PER\nYear,Age group code,Age group,Sex,Population\n2019,Age00,[0],Male,1.00000000,\n"
        "2019,Age01_04,[1-4],Male,4.00000000,\n2019,Age00_04,[0-4],Male,5.00000000,\n",
        ["PER 2019 male 0 1", "PER 2019 male 1-4 4"],
    ),
    "sc-est.csv": (
        "SUMLEV,REGION,DIVISION,STATE,NAME,SEX,AGE,ESTBASE2020_CIV,POPEST2020_CIV\n"
        "040,3,5,13,Georgia,2,85,6,7\n040,3,5,13,Georgia,0,85,9,9\n040,3,5,13,Georgia,2,999,6,7\n",
        ["GA 2020 female 85+ 7"],
    ),
}


@pytest.mark.parametrize("name", FILES)
def test_each_profile(tmp_path, name):
    text, expected = FILES[name]
    (tmp_path / name).write_text(text, encoding="utf-8")
    (part,) = read_file(tmp_path / name, Hints(geo="X"))
    ((role, rows),) = part.tables.items()
    found = [
        " ".join(
            [row["geo"], str(row["year_start"]), row["sex"], values.age_label(row["age_start"], row["age_end"])]
            + ([row["cause"]] if role == "deaths" else [])
            + [row["status"] if row[role] is None else f"{row[role]:g}"]
        )
        for row in rows.to_pylist()
    ]
    assert sorted(found) == sorted(expected)
    if role == "deaths":
        assert set(rows["absent_is_zero"].to_pylist()) == {name == "ons.csv"}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("unit,sex,age,geo\\time\t2019\nNR,F,Y50,DE\t5\n", "Say what it holds"),
        ("unit,sex,age,icd10,geo\\time\t2019\nRT,F,Y50,C,DE\t5\n", "under unit it has only 'RT'"),
        (
            "measure,location,sex,age,cause,rei,metric,year,val\n"
            "Deaths,Peru,Male,80-84,All causes,Smoking,Number,2019,4\n",
            "only those with 'Smoking' under rei",
        ),
        (
            GENESIS.format("12411-0006", "Bevölkerung", "Bevölkerungsstand")
            + ";;Deutsche;Deutsche\n;;männlich;weiblich\n31.12.2019;5-Jährige;1;2\n",
            "for nationality it has Deutsche, but",
        ),
    ],
)
def test_a_download_of_something_else_is_refused(tmp_path, text, message):
    (tmp_path / "download.csv").write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match=message):
        read_file(tmp_path / "download.csv")


def test_a_user_could_write_every_shipped_profile():
    for profile in described.profiles():
        keys = {key: value for key, value in profile.items() if key not in described.OWN_KEYS}
        assert dataset_file.Settings.model_validate({"files": {"a.csv": keys}})


def test_brfss_margins_are_combined_only_by_a_setting(tmp_path):
    rows = [
        "Current Smoking,,20,1,Overall,All Races,All Ages",
        "Current Smoking,,25,2,Male,All Races,All Ages",
        "Current Smoking,,10,1,Overall,All Races,65 Years and Older",
        "Current Smoking,,90,1,Overall,White,All Ages",
        "Smoking Status,Former,30,3,Male,All Races,All Ages",
    ]
    (path := tmp_path / "brfss.csv").write_text(
        "YEAR,LocationAbbr,MeasureDesc,Response,Data_Value,Data_Value_Std_Err,Gender,Race,Age,Education\n"
        + "".join(f"2015,DE,{row},All Grades\n" for row in rows)
    )
    with pytest.raises(InputError, match=r"(?s)never by both.*margins:"):
        read_file(path)
    columns = ["geo", "age_start", "is_approximate", "current_share", "former_share", "current_std_error"]
    (combined,) = table(path, "prevalence", margins="combine")[columns].values.tolist()
    assert combined == pytest.approx(["DE", 65, True, 0.125, 0.3, 0.125 * (0.1**2 + 0.08**2 - 0.05**2) ** 0.5])
    assert table(path, "prevalence", margins="sex_only")[columns].values.tolist() == [["DE", 18, True, 0.25, 0.3, 0.02]]


CANADA = {"labels": {"sex": {"Total - gender": "female"}}}
PANAMA = {"holds": "deaths", "geo": "PAN", "year": "2019", "cause": "all_causes", "add_up": {"Código": "*"}}


@pytest.mark.parametrize(
    ("name", "hints", "role", "rows", "total"),
    [
        (
            "eurostat/estat_hlth_cd_aro.csv",
            {},
            "deaths",
            "geo == 'DEU' & year_end == 2020 & cause == 'all_causes'",
            987_594,
        ),
        ("gbd/gbd2019_canada_deaths.csv", {}, "deaths", "sex == 'male' & age_start == 50 & cause == 'I20-I25'", 754.96),
        ("statcan/1710000501-eng.csv", CANADA, "population", "year_end == 2021", 38_239_864),
        ("wpp/popM.txt", {}, "population", "geo == 'MAR' & year_end == 2015 & sex == 'male'", 17_171_039),
        ("who/population_distribution_gtm.csv", {}, "population", "geo == 'GTM' & year_end == 2019", 17_581_476),
        ("wide/panama_2019_csv.csv", PANAMA, "deaths", "geo == 'PAN'", 20_816),
        (
            "ons/populations20012016.xls",
            {"geo": "X"},
            "population",
            "year_end == 2016 & age_start == 85 & sex == 'female'",
            908_935,
        ),
    ],
)
def test_real_files_are_read_to_their_totals(shared, name, hints, role, rows, total):
    assert table(shared / "samples" / name, role, **hints).query(rows)[role].sum() == pytest.approx(total, abs=0.005)


def test_eurostats_partial_sums_are_not_taken_for_counts(shared):
    """The sample has 536 deaths at ages 45-64 in Germany in 2019, beside a total that holds them all."""
    found = table(shared / "samples/eurostat/estat_hlth_cd_aro.csv")
    assert set(found.query("geo == 'DEU' & year_end == 2019 & cause == 'all_causes'")["status"]) == {"missing"}


def test_destatis_groups_add_up_to_all_causes(shared):
    found = table(shared / "as_downloaded/germany/23211-0004.csv").query("year_end == 2019")
    assert found.groupby("code_system")["deaths"].sum().to_dict() == {"icd10": 939_520, "name": 939_520}


def test_the_census_nation_is_the_sum_of_its_states(shared):
    people = table(shared / "samples/census/sc-est2024-agesex-civ.csv", "population").groupby("geo")["population"].sum()
    assert people["USA"] == people.drop("USA").sum()


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("eurostat/ESTAT_AGE.tsv", "list of codes"),
        ("statcan/1710000501-eng.csv", "only both sexes together"),
        ("statcan/statcan_1310039401.csv", "all ages together"),
        ("statcan/statcan_dbload.csv", "Number of survivors"),
        ("wide/nhs_smokers.csv", "may not be counts"),
    ],
)
def test_real_files_that_cannot_serve_say_why(shared, name, message):
    with pytest.raises(InputError, match=message):
        read_file(shared / "samples" / name)
