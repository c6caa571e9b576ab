"""Names that could be a US state, a country or a province are decided from the whole dataset."""

import io

import duckdb
import pandas as pd
import pytest
from support import POPULATION, grid, write_csv, write_settings

from smokemort.errors import InputError
from smokemort.loading import manifest, tables
from smokemort.loading.listing import print_rows
from smokemort.readers.vocabulary import places
from smokemort.settings.hints import Hints


def write(folder, files):
    """Each of `files` is a column's name and its places, parted by commas."""
    for number, text in enumerate(files):
        column, names = text.split(": ")
        rows = grid(names.split(","), 2019, "male", "50-54", 1000)
        write_csv(folder / f"{number}.csv", POPULATION.replace("geo", column), rows)
    return folder


def load(folder):
    files, session = manifest.load(manifest.survey(folder))[0], duckdb.connect()
    tables.load(session, "main", files, {"files": files})
    return session


def first_file(session):
    rows = session.sql("select geo from population join files using (file_id) where file = '0.csv'").fetchall()
    return ",".join(sorted(geo for (geo,) in rows))


def has_foreign_codes(session):
    ((found,),) = session.sql("select distinct has_foreign_codes from files").fetchall()
    return found


def listed(path):
    print_rows(path, Hints(), out := io.BytesIO(), io.StringIO())
    return ",".join(sorted(pd.read_csv(io.BytesIO(out.getvalue()))["geo"]))


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        (["geo: DE,FR"], "DEU,FRA"),
        (["geo: de,MT,AL,ME,MD,AZ,EL,UK,EU27_2020,FX"], "ALB,AZE,DEU,EU27_2020,FX,GBR,GRC,MDA,MLT,MNE"),
        (["geo: DE", "geo: Germany"], "DEU"),
        (["geo: CA,IN", "geo: FR"], "CAN,IND"),
        (["country: EL,FR", "country: Greece,France"], "FRA,GRC"),
        (["geo: EL,FR", "geo: Greece,France"], "FRA,GRC"),
        (["geo: Georgia", "geo: Armenia"], "GEO"),
        (["geo: DE,FR", "geo: Texas,Ohio"], "DEU,FRA"),
        (["geo: FR,IT"], "FR,IT"),
        (["geo: Georgia", "geo: Ohio"], "GA"),
        (["geo: DE", "geo: Delaware"], "DE"),
        (["geo: DE", "geo: DE,TX"], "DE"),
        (["geo: CA,TX,Mexico", "geo: Canada"], "CA,MEX,TX"),
        (["geo: KY,TN,VA,PR,USA"], "KY,PR,TN,USA,VA"),
        (["geo: CA,PA,NYC"], "CA,NYC,PA"),
        (["geo: KY"], "KY"),
        (["geo: WA"], "WA"),
        (["geo: US-DE"], "DE"),
        (["state: CA", "geo: France"], "CA"),
    ],
)
def test_the_company_decides(tmp_path, files, expected):
    session = load(write(tmp_path, files))
    assert first_file(session) == listed(tmp_path / "0.csv") == expected
    assert not has_foreign_codes(session)


@pytest.mark.parametrize(
    "files",
    [
        ["geo: NSW,WA"],
        ["geo: SA,WA"],
        ["state: WA", "state: NSW,VIC,WA"],
        ["geo: WA", "geo: Australia"],
        ["state: AL,MA,MS,MT,PA,SC,SP"],
        ["geo: PR,RS,SC"],
        ["geo: MS,MT", "geo: Brazil"],
        ["province: CO,MI,VA"],
        ["geo: AR,Zug"],
    ],
)
def test_provinces_stay_as_typed_and_are_not_american(tmp_path, files):
    session = load(write(tmp_path, files))
    assert first_file(session) == listed(tmp_path / "0.csv") == files[0].split(": ")[1]
    assert has_foreign_codes(session)


@pytest.mark.parametrize(
    ("files", "advice"),
    [
        (["geo: DE"], "line 2: geo 'DE' could be the US state Delaware or the country Germany.*US-DE or DEU"),
        (["geo: CA,USA"], "US-CA or CAN"),
        (["geo: US,CA,DE"], "US-CA or CAN"),
        (["geo: Georgia"], "US-GA or GEO"),
        (["geo: Armenia,Georgia,Washington"], "line 3.*US-GA or GEO"),
        (["geo: DE,FR,TX"], "US-DE or DEU"),
        (["geo: DE", "geo: Germany", "geo: TX"], "US-DE or DEU"),
        (["geo: KY", "geo: France"], "US-KY or CYM"),
    ],
)
def test_a_name_that_could_be_either_is_refused(tmp_path, files, advice):
    write(tmp_path, files)
    with pytest.raises(InputError, match=advice):
        load(tmp_path)
    with pytest.raises(InputError, match=advice):
        listed(tmp_path / "0.csv")


@pytest.mark.parametrize(("parent", "expected"), [("USA", ("PA", False)), ("Brazil", ("PA", True)), ("Europe", None)])
def test_the_geography_file_counts(tmp_path, parent, expected):
    code = "PA" if expected else "DE"
    write_csv(write(tmp_path, [f"geo: {code}"]) / "geography.csv", "geo parent", [(code, parent)])
    session = load(tmp_path)
    assert (first_file(session), has_foreign_codes(session)) == (expected or ("DEU", False))


def test_settings_count_and_follow_the_data(tmp_path):
    write_settings(write(tmp_path, ["geo: DE"]), gaps={"gap": {"places": ["Delaware"]}})
    assert first_file(load(tmp_path)) == listed(tmp_path / "0.csv") == "DE"
    write(tmp_path, ["geo: Germany,France,Georgia"])
    write_settings(
        tmp_path, analyses={"a": {"method": "pgw", "exclude": "Georgia"}}, gaps={"gap": {"places": ["DE", "fr"]}}
    )
    assert load(tmp_path).sql("select excluded, places from analyses, gaps").fetchall() == [(["GEO"], ["DEU", "FRA"])]


def test_a_cached_file_is_decided_again_when_another_changes(tmp_path):
    assert first_file(load(write(tmp_path, ["geo: DE", "geo: Texas"]))) == "DE"
    write(tmp_path, ["geo: DE", "geo: Norway,Sweden"])
    assert f"{tmp_path.name}/0.csv" not in manifest.load(manifest.survey(tmp_path))[1]
    assert first_file(load(tmp_path)) == "DEU"


def test_every_country_of_gbd_has_an_iso_code_and_meets_its_smoking(shared):
    folder = shared / "world" / "countries"
    deaths, smoking = (
        set(map(places.country, pd.read_csv(next(folder.glob(files))).location_name))
        for files in ("gbd_deaths_2017*", "IHME*")
    )
    assert len(deaths) == 195
    assert deaths <= smoking & set(places.countries_by("alpha_2").values())


@pytest.mark.parametrize(
    ("files", "country", "expected", "is_foreign"),
    [
        (["state: MS,MT"], "BRA", "MS,MT", True),
        (["state: 11,12,13"], "BRA", "11,12,13", True),
        (["geo: Florida"], "URY", "Florida", True),
        (["geo: ES,SE,BR"], "BRA", "BRA,ES,SE", True),
        (["geo: DE,Florida"], "USA", "DE,FL", False),
        (["geo: Florida,Rivera,Salto"], "USA", "FL,Rivera,Salto", False),
        (["region: Florida,Rivera,Salto"], None, "Florida,Rivera,Salto", True),
        (["geo: Montana", "geo: Montana,Varna,Vidin"], None, "Montana", True),
        (["geo: Florida,Miami,Tampa", "geo: FL"], None, "FL,Miami,Tampa", False),
        (["geo: Kentucky,Bluegrass,Purchase"], None, "Bluegrass,KY,Purchase", False),
    ],
)
def test_a_place_is_american_only_where_its_country_is(tmp_path, files, country, expected, is_foreign):
    write_settings(write(tmp_path, files), country=country)
    session = load(tmp_path)
    assert (first_file(session), has_foreign_codes(session)) == (expected, is_foreign)


@pytest.mark.parametrize(
    ("places", "country", "states"),
    [
        ("geo: 10001,10003,8001", None, {"DE", "CO"}),
        ("county: 10001,10003,10999", None, {"DE"}),
        ("geo: 10001", "USA", {"DE"}),
        ("geo: 10001", None, set()),
        ("geo: 01001,01002,01003", None, set()),
        ("geo: 01001,01003", "DEU", set()),
        ("zip: 10001,10003", "USA", set()),
    ],
)
def test_numbers_are_counties_where_all_are_their_codes(tmp_path, places, country, states):
    write_settings(write(tmp_path, [places]), country=country)
    found = load(tmp_path).sql("select unnest(counties).state from files").fetchall()
    assert {state for (state,) in found} == states
