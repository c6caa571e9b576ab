"""Wholes beside their parts are found from the counts, whatever the names, and chance finds none."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings, strategies
from support import SEXES, bands, grid, without, write_csv, write_settings

from smokemort.loading import cache, manifest

CELLS = pd.DataFrame(grid(2019, SEXES, bands(50, 85)), columns=["year", "sex", "age"])
OLDER = np.tile(np.arange(8), 2)


def draw(sizes, seed=0, *, is_even=False):
    """For each size, a place's people, deaths and lung cancer deaths. An even place has the usual ages exactly."""
    random = np.random.default_rng(seed)
    places = []
    for size in sizes:
        people = np.round(size * 0.85**OLDER * (1 if is_even else random.lognormal(0, 0.08, 16)))
        lung = random.poisson(people * 0.0006 * 1.3**OLDER)
        places.append(np.array([people, lung + random.poisson(people * 0.004 * 1.55**OLDER), lung], int))
    return places


def write(folder, places, edit=lambda deaths: deaths, **years):
    rows = pd.concat(
        CELLS.assign(geo=name, population=a, all_causes=b, lung_cancer=c) for name, (a, b, c) in places.items()
    )
    rows = rows.assign(**years)
    keys = ["geo", *CELLS]
    folder.mkdir(parents=True, exist_ok=True)
    rows[[*keys, "population"]].to_csv(folder / "population.csv", index=False)
    edit(rows.melt(keys, ["all_causes", "lung_cancer"], "cause", "deaths")).to_csv(folder / "deaths.csv", index=False)
    return folder


def settings_row(folder):
    return manifest.load(manifest.survey(folder))[0].to_pylist()[0]


def found(folder):
    """Each whole that no geography file names with its parts, and the doubts."""
    row, wholes = settings_row(folder), {}
    for link in row["parents"]:
        if link["source"] in ("counts", "declared"):
            wholes.setdefault(link["parent"], set()).add(link["geo"])
    return wholes, row["may_overlap"]


def country(regions, towns, seed=0, smallest=300):
    """A nation, its regions and their towns under names that say nothing, and the truth of which holds which."""
    random = np.random.default_rng(seed)
    names = iter(f"p{number}" for number in random.permutation(regions * (towns + 1) + 1))
    nation = next(names)
    places, truth = {nation: 0}, {nation: set()}
    for number in range(regions):
        own = {next(names): each for each in draw(smallest * random.lognormal(2, 1, towns), [seed, number])}
        places |= {(region := next(names)): sum(own.values())} | own
        places[nation] = places[nation] + places[region]
        truth[nation].add(region)
        truth[region] = set(own)
    return places, truth


def shuffled(places, seed=0):
    return {name: places[name] for name in np.random.default_rng(seed).permutation(list(places))}


def rounded(places):
    """As Statistics Canada rounds deaths, at random to 5, with people to the nearest 100."""
    random = np.random.default_rng(0)
    return {
        name: np.vstack([np.round(each[0], -2), (each[1:] + random.integers(0, 5, (2, 16))) // 5 * 5])
        for name, each in places.items()
    }


def suppressed(deaths):
    return deaths.assign(deaths=deaths["deaths"].astype(str).mask(deaths["deaths"].between(1, 9), "Suppressed"))


@settings(max_examples=12)
@given(strategies.integers(0, 1000), strategies.integers(2, 4), strategies.integers(2, 5), strategies.integers(0, 3))
def test_two_levels_of_wholes_are_found(tmp_path_factory, seed, regions, towns, spoiling):
    places, truth = country(regions, towns, seed, smallest=3000)
    places = shuffled(places | {"elsewhere": draw([9000], seed)[0]}, seed)
    edit = {2: suppressed, 3: lambda deaths: deaths.sample(frac=0.97, random_state=seed)}.get(
        spoiling, lambda rows: rows
    )
    assert found(write(tmp_path_factory.mktemp("x"), rounded(places) if spoiling == 1 else places, edit))[0] == truth


@settings(max_examples=12)
@given(strategies.integers(0, 1000), strategies.sampled_from([3, 12, 150]), strategies.booleans())
def test_chance_finds_no_whole_among_small_places(tmp_path_factory, seed, count, is_even):
    sizes = np.random.default_rng(seed).integers(1, 30, count) * 20
    places = {f"p{number}": each for number, each in enumerate(draw(sizes, seed, is_even=is_even))}
    assert found(write(tmp_path_factory.mktemp("x"), places))[0] == {}


@pytest.mark.parametrize("sizes", [[1, 1], [1, 1, 1, 1], [1, 1, 1, 2], [1, 2, 3, 4], list(range(1, 30))])
def test_multiples_of_one_place_are_no_proof(tmp_path, sizes):
    (unit,) = draw([20_000])
    assert found(write(tmp_path, {f"p{number}": size * unit for number, size in enumerate(sizes)}))[0] == {}


def test_the_only_sum_among_multiples_is_a_whole(tmp_path):
    (unit,) = draw([20_000])
    places = {"a": 2 * unit, "b": 5 * unit, "ab": 7 * unit, "c": 11 * unit}
    assert found(write(tmp_path, places)) == ({"ab": {"a", "b"}}, [])


def test_a_whole_may_hold_deaths_of_unknown_residence(tmp_path):
    places, truth = country(1, 6)
    (nation, (region,)), _ = truth.items()
    del places[nation]
    places[region] = places[region] + places[region] // 70 * [[0], [1], [1]]
    assert found(write(tmp_path, places)) == ({region: truth[region]}, [])


def test_a_whole_in_wider_age_groups_is_found(tmp_path):
    parts = dict(zip("abc", draw([9000, 20_000, 50_000]), strict=True))
    write(tmp_path, parts)
    wide = {f"{age}-{age + 4}": f"{(age - 5) // 10 * 10 + 5}-{(age - 5) // 10 * 10 + 14}" for age in range(55, 85, 5)}
    for path in list(tmp_path.iterdir()):
        rows = pd.read_csv(path).assign(geo="abc").replace({"age": wide})
        rows.groupby(list(rows)[:-1]).sum().to_csv(tmp_path / f"national_{path.name}")
    assert found(tmp_path) == ({"abc": set("abc")}, [])


def test_a_region_of_one_province_holds_it(tmp_path):
    a, b, c = draw([9000, 20_000, 50_000])
    places = {"north": a + b, "a": a, "b": b, "capital region": c, "capital": c}
    assert found(write(tmp_path, places)) == ({"north": {"a", "b"}, "capital region": {"capital"}}, [])


def test_many_more_places_than_cells_are_sorted_by_their_order(tmp_path):
    places, truth = country(12, 40)
    assert found(write(tmp_path, places)) == (truth, [])


def test_levels_that_nothing_sorts_are_counted_once_or_asked_about(tmp_path):
    places, truth = country(12, 40)
    nation = next(iter(truth))
    wholes, _ = found(write(tmp_path / "whole", shuffled(places)))
    assert set().union(*wholes.values()) == set(places) - {nation}
    del places[nation]
    row = settings_row(write(tmp_path / "parts", shuffled(places)))
    assert row["may_overlap"] or {each["piece"] for each in row["divisions"] if each["division"]} == truth[nation]


@pytest.mark.parametrize(
    ("whole", "parts", "more"),
    [
        ("GBR", ["Scotland", "Wales"], {}),
        ("CAN", ["Ontario", "Québec"], {}),
        ("CAN", ["ON", "CA-QC"], {}),
        ("DE2", ["DE21", "DE22"], {}),
        ("ITA", ["ITC4", "ITF"], {}),
        ("Global", ["Peru and Chile", "b"], {}),
        ("COL", ["Antioquia", "Meta"], {"country": "COL"}),
    ],
)
def test_a_name_declares_a_whole_that_has_only_some_of_its_parts(tmp_path, whole, parts, more):
    write_settings(tmp_path, **more)
    write(tmp_path, dict(zip([whole, *parts], draw([90_000, 20_000, 9000]), strict=True)))
    assert found(tmp_path) == ({whole: set(parts)}, [])


def test_a_code_does_not_make_a_place_part_of_a_smaller_one(tmp_path):
    assert found(write(tmp_path, dict(zip(["NO1", "NO10"], draw([9000, 20_000]), strict=True))))[0] == {}


@pytest.mark.parametrize(
    ("names", "doubt"), [("Nation a b", "Nation, which is large"), ("COL Meta", "Meta beside COL")]
)
def test_what_nothing_settles_is_asked_until_a_geography_file_answers(tmp_path, names, doubt):
    write(tmp_path, dict(zip(names.split(), draw([90_000, 20_000, 9000]), strict=False)))
    wholes, (asked,) = found(tmp_path)
    assert (wholes, asked.startswith(doubt)) == ({}, True)
    write_csv(tmp_path / "geography.csv", "geo parent", [(name, "") for name in names.split()])
    assert found(tmp_path) == ({}, [])


def test_a_cube_declares_a_whole_that_has_only_one_of_its_parts(tmp_path):
    keywords = {
        "MATRIX": '"X"',
        "TITLE": '"Deaths"',
        "STUB": '"region","cause","sex","age"',
        "HEADING": '"year"',
        'VALUES("region")': '"Riket","Nordby"',
        'VALUES("cause")': '"all causes"',
        'VALUES("sex")': '"men"',
        'VALUES("age")': '"60-64 years"',
        'VALUES("year")': '"2019"',
        'ELIMINATION("region")': '"Riket"',
        "DATA": "900 200",
    }
    (tmp_path / "deaths.px").write_text("".join(f"{keyword}={value};\n" for keyword, value in keywords.items()))
    assert found(tmp_path) == ({"Riket": {"Nordby"}}, [])


def test_regions_that_were_redrawn_are_two_divisions(tmp_path):
    write_settings(tmp_path)
    for year, names in ((2018, ("ab", "cd")), (2019, ("ac", "bd"))):
        towns = dict(zip("abcd", draw([9000, 20_000, 30_000, 50_000], year), strict=True))
        regions = {name: towns[name[0]] + towns[name[1]] for name in names}
        write(tmp_path / str(year), {"land": sum(towns.values())} | regions, year=year)
    assert found(tmp_path) == ({"land": {"ab", "cd", "ac", "bd"}}, [])
    assert [each["piece"] for each in settings_row(tmp_path)["divisions"] if each["division"]] == ["ac", "bd"]


@pytest.mark.parametrize(
    "edit",
    [
        lambda deaths: deaths.assign(deaths=0),
        lambda deaths: deaths.assign(deaths="Suppressed"),
        lambda deaths: deaths.query("age == '85+'").assign(age="unknown"),
    ],
)
def test_deaths_that_tell_nothing_show_no_whole(tmp_path, edit):
    write(tmp_path, dict(zip(["GBR", "a", "b", "c", "Wales"], draw([900, 200, 300, 400, 100]), strict=True)), edit)
    (tmp_path / "population.csv").unlink()
    assert set(found(tmp_path)[0]) <= {"GBR"}


def test_deaths_of_unknown_place_do_not_make_a_parent_of_two_divisions(tmp_path):
    a, b, c, d, unknown = draw([9000, 20_000, 30_000, 50_000, 500])
    places = {"north": a + b, "south": c + d, "east": a + c, "west": b + d, "Unknown": unknown}
    write_csv(write(tmp_path, places) / "geography.csv", "geo parent", grid(list(places), "land"))
    without(tmp_path, "geo == 'Unknown'", "population.csv")
    (row,) = (row for row in manifest.gather(manifest.survey(tmp_path)).rows if "deaths" in row["roles"])
    assert "land" not in cache.table(row, "deaths")["geo"].to_pylist()
