"""The shared inputs that were once misread or refused, and the publishers' files like them."""

import shutil

import pytest
from support import SHARED, advice, table

from smokemort.errors import InputError
from smokemort.settings import dataset_file

ALL, LUNG = "cause == 'all_causes'", "cause in ('C33-C34', 'lung_cancer')"
# For a file: what fills the blanks of its advice, if it is refused, then the role, the rows and their total.
FILES = {
    "add_up_mixes_measures/deaths.csv": ({}, "deaths", "sex == 'male' and age_start == 50", 200),
    "advice_adds_total_to_parts/population.csv": (None, "population", "", 309_200),
    "advice_constant_for_column/deaths.csv": ({}, "deaths", LUNG, 262),
    "advice_loops_after_replace/deaths.csv": (None, "deaths", "", 19),
    "census_county_file/cc-est2022-alldata-39.csv": (
        None,
        "population",
        "geo == 'Adams County, OH' and sex == 'male' and year_start == 2022",
        11_142,
    ),
    "county_becomes_state/deaths.csv": (None, "deaths", f"{ALL} and geo == 'Fairfax County, VA'", 4680),
    "destatis_flat/23211-0004_de_flat.csv": (None, "deaths", "cause == 'C34' and geo == 'DEU'", 900),
    "eurostat_flags/eu_dC.tsv": (None, "deaths", "", 5),
    "eurostat_labels/estat_hlth_cd_aro_en.csv": (None, "deaths", f"{ALL} and sex == 'male'", 45_894),
    "eurostat_labels/estat_demo_pjangroup_en.csv": (None, "population", "sex == 'male'", 4_612_711),
    "eurostat_open_age_changes/estat_demo_pjangroup.tsv": (None, "population", "age_start == 80", 110_000),
    "eurostat_xlsx/hlth_cd_aro__custom_1_spreadsheet.xlsx": (None, "deaths", f"{LUNG} and sex == 'female'", 2900),
    "gbd_georgia/gbd_georgia.csv": (None, "deaths", "geo == 'GEO'", 1500.5),
    "group_column/deaths.csv": (None, "deaths", f"{ALL} and subgroup == 'all'", 4680),
    "hcd_tiny_negative/RUS_d_interm_idr.csv": (None, "deaths", f"{LUNG} and sex == 'male' and age_start >= 50", 1450),
    "ine_long_table/deaths.csv": ({"geo": "ESP"}, "deaths", f"{LUNG} and sex == 'male'", 204),
    "lung_cancer_title/deaths.csv": (None, "deaths", LUNG, 262),
    "nomis_areas_across/nomis_areas_across.csv": (None, "population", "geo == 'North Somerset'", 3300),
    "nomis_chapters/nomis.csv": (None, "deaths", "cause.str.contains('U509')", 100),
    "nyc_apart/deaths.csv": (None, "deaths", f"{ALL} and geo == 'NY'", 88_920),
    "ons_neonates/21stcentury_2019.csv": (None, "deaths", "age_end == 0", 1050),
    "part_year_added_up/deaths.csv": (None, "deaths", ALL, 56_160),
    "px_unsupported/population.px": ({"geo": "X", "year": "2019"}, "population", "", 560),
    "seerstat_false_message/export.txt": (None, "deaths", ALL, 4680),
    "stacked_blocks/poblacion.csv": (None, "population", "year_start == 2012", 4030),
    "west_german_population/12411-0006.csv": (None, "population", "geo == 'DEU' and year_start < 1991", 0),
    "who_portal_open_age/lung.csv": (None, "deaths", "age_start == 75 and age_end == 999", 880),
    "wonder_notes_heading_lost/all.txt": ({"year": "2022", "cause": "all_causes"}, "deaths", "", 4680),
    "wpp2024_popM/popM.txt": (None, "population", "year_start == 2019", 36_650),
}
SAMPLES = {
    "census/cc-est2019-agesex-06.csv": (None, "population", "year_start == 2019", 39_512_223),
    "census/nc-est2024-agesex-res.csv": (None, "population", "year_start == 2023", 336_806_231),
    "census/ACSDT5Y2020.B01001-Data.csv.gz": (None, "population", "year_start == 2016", 5 * 5_169_517),
    "us_open_data/New_York_Deaths_by_County.csv.gz": ({"sex": "F", "cause": "all"}, "deaths", "", 2_557_157),
    "pxweb/soria_population.px": ({"year": "2000"}, "population", "", 95_258),
    "pxweb/MAN05221_20230712-131721.csv.zip": ({"geo": "ISL", "cause": "all"}, "deaths", "year_start == 2020", 2308),
}
EXPECTED = {f"faults/files/{name}": each for name, each in FILES.items()}
EXPECTED |= {f"samples/{name}": each for name, each in SAMPLES.items()}


@pytest.mark.parametrize("name", EXPECTED)
def test_a_file_is_read_to_its_total_in_at_most_one_step(shared, name):
    (blanks, role, rows, total), path = EXPECTED[name], shared / name
    settings = dataset_file.find(path.parent)
    keys = dataset_file.load(settings, "dataset.yml").hints_for(path.name).given() if settings else {}
    if blanks is not None:
        with pytest.raises(InputError) as refusal:
            table(path, role, **keys)
        keys = advice(refusal.value) | blanks
    found = table(path, role, **keys)
    assert (found.query(rows) if rows else found)[role].sum() == pytest.approx(total, abs=0.01)


def test_the_sheet_of_stacked_blocks(shared):
    rows = table(shared / "samples/wide/c2_proyecciones_prov_2010_2040.xls", "population", geo="ARG", sheets="01-*")
    assert rows.query("year_start == 2018")["population"].sum() == 44_494_502


BUILT = {"county_accent_no_join": 622, "county_fips_no_join": 622, "hcd_young_excess": 4184.0 + 3208.1}


def write_cases(data):
    for name in BUILT if (SHARED / "faults/files").is_dir() else ():
        shutil.copytree(SHARED / "faults/files" / name, data / name, copy_function=shutil.copyfile)
        (data / name).chmod(0o755)


@pytest.mark.parametrize("name", BUILT)
def test_the_estimate_is_complete(shared, cases, name):
    rows = cases.rows("attributable_deaths", name, analysis="pgw").query("geo in ('BLR', 'Dona Ana County, NM')")
    assert rows["attributable_deaths"].sum() == pytest.approx(BUILT[name], abs=0.5)
    assert rows["is_complete"].all()


def test_a_publishers_flaw_leaves_the_analyses_that_use_it_incomplete(shared, cases):
    rows = cases.rows("attributable_deaths", "hcd_young_excess", analysis="peto_lopez")
    assert list(rows["incomplete_reason"]) == ["contradictory"] * 2
