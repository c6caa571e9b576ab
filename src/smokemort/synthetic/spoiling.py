"""Spoil a synthetic world's files as publishers do, several ways at once."""

from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np
import pandas as pd

from smokemort.synthetic.world import CELL, YEARS, World

Random = np.random.Generator
Way = Callable[[World, Random], World]
# An absent row with fewer deaths than this cannot be told from a zero, and is not promised to be.
_LARGE = 150


def ways(seed: int) -> list[Way]:
    """One way by lot, and three that seeds in a row take in turn."""
    turns = {(3 * seed + step) * 5 % len(WAYS) for step in range(3)}
    chosen = {WAYS[at] for at in (*turns, int(np.random.default_rng([seed, 1]).integers(len(WAYS))))}
    # A file that marks its small counts is believed to have marked them all.
    chosen -= {small_rows_dropped} if small_counts_suppressed in chosen else set()
    return [way for way in WAYS if way in chosen]


def spoil(world: World, seed: int, chosen: Iterable[Way]) -> World:
    random = np.random.default_rng([seed, 2])
    for way in chosen:
        world = way(world, random)
    return world


def _regrouped(world: World, is_changed: Callable[[pd.DataFrame], pd.Series], start: Callable, end: Callable) -> World:
    def regroup(table: pd.DataFrame, count: str) -> pd.DataFrame:
        table, rows = table.copy(), is_changed(table)
        table.loc[rows, "age_end"] = end(table.loc[rows, "age_start"])
        table.loc[rows, "age_start"] = start(table.loc[rows, "age_start"])
        return table.groupby([key for key in table if key != count], as_index=False).sum()

    return replace(world, deaths=regroup(world.deaths, "deaths"), population=regroup(world.population, "population"))


def _some_of(world: World, random: Random) -> Callable[[pd.DataFrame], pd.Series]:
    """Everything, one year or one place."""
    key = ("subgroup", "year", "geo")[random.integers(3)]
    values = world.deaths[key].unique() if key == "subgroup" else [random.choice(world.deaths[key].unique())]
    return lambda table: table[key].isin(values)


def _without(table: pd.DataFrame, keys: list[str], among: pd.Series, random: Random) -> pd.DataFrame:
    """The table less the rows that share `keys` with one or two of the rows `among`."""
    lost = table.loc[among, keys].sample(min(random.integers(1, 3), among.sum()), random_state=random)
    return table[~pd.MultiIndex.from_frame(table[keys]).isin(pd.MultiIndex.from_frame(lost))]


def wide_ages(world: World, random: Random) -> World:
    some = _some_of(world, random)
    return _regrouped(
        world,
        lambda table: some(table) & (table["age_start"] < 85),
        lambda age: (age - 5) // 10 * 10 + 5,
        lambda age: (age - 5) // 10 * 10 + 14,
    )


def open_ages(world: World, random: Random) -> World:
    some, top = _some_of(world, random), random.choice([65, 75])
    return _regrouped(world, lambda table: some(table) & (table["age_start"] >= top), lambda _: top, lambda _: 999)


def part_of_a_year(world: World, random: Random) -> World:
    is_short = world.deaths["year"] == random.choice([YEARS[0], YEARS[-1]])
    deaths = random.binomial(world.deaths["deaths"], np.where(is_short, random.integers(3, 10) / 12, 1))
    return replace(world, deaths=world.deaths.assign(deaths=deaths))


def totals_stated(world: World, random: Random) -> World:
    totals = world.deaths.assign(cause="all_causes").groupby([*CELL, "cause"], as_index=False).sum()
    return replace(world, deaths=pd.concat([world.deaths, totals], ignore_index=True))


def chapter_lost(world: World, random: Random) -> World:
    is_lost = world.deaths["cause"].str[0] == random.choice(list("IJKX"))
    return replace(world, deaths=world.deaths[~(is_lost & (world.deaths["year"] == random.choice(YEARS[::2])))])


def large_rows_lost(world: World, random: Random) -> World:
    return replace(world, deaths=_without(world.deaths, [*CELL, "cause"], world.deaths["deaths"] >= _LARGE, random))


def cells_lost(world: World, random: Random) -> World:
    keys = (["geo", "year", "age_start"], ["geo", "year"], ["geo", "sex", "year"])[random.integers(3)]
    return replace(world, deaths=_without(world.deaths, keys, world.deaths["deaths"] >= _LARGE, random))


def population_lost(world: World, random: Random) -> World:
    keys, population = ["geo", "year", "sex", "age_start"], world.population
    return replace(world, population=_without(population, keys, population["age_start"] >= 55, random))


def small_rows_dropped(world: World, random: Random) -> World:
    return replace(world, deaths=world.deaths[world.deaths["deaths"] >= random.choice([3, 5, 10])])


def small_counts_suppressed(world: World, random: Random) -> World:
    deaths = world.deaths["deaths"]
    is_hidden = deaths.between(1, 9) & (random.random(len(deaths)) < random.choice([0.03, 1]))
    return replace(world, deaths=world.deaths.assign(deaths=deaths.astype(str).mask(is_hidden, "Suppressed")))


def survey_ages_capped(world: World, random: Random) -> World:
    """The reader refuses a cap under 80, so these people's ages are left blank, as it advises."""
    assert world.people is not None
    cap, ages = random.choice([70, 75]), world.people["age"]
    return replace(world, people=world.people.assign(age=ages.astype(str).mask(ages >= cap, "")))


def subgroups_blank(world: World, random: Random) -> World:
    assert world.people is not None
    is_blank = random.random(len(world.people)) < 0.3
    return replace(world, people=world.people.assign(subgroup=world.people["subgroup"].mask(is_blank, "")))


def small_counts_withheld(world: World, random: Random) -> World:
    return replace(world, settings=world.settings | {"withhold_below": 10})


def projected_in_another_unit(world: World, random: Random) -> World:
    """Every world that has a projection is spoiled so, in all its places or in one."""
    if (projection := world.projection) is None:
        return world
    is_changed = (projection["geo"] == random.choice(projection["geo"].unique())) | (random.random() < 0.5)
    people = projection["population"] * np.where(is_changed, random.choice([0.001, 1000]), 1)
    return replace(world, projection=projection.assign(population=people))


# In the order in which they can follow one another.
WAYS: list[Way] = [
    wide_ages,
    open_ages,
    part_of_a_year,
    totals_stated,
    chapter_lost,
    large_rows_lost,
    cells_lost,
    population_lost,
    small_rows_dropped,
    small_counts_suppressed,
    survey_ages_capped,
    subgroups_blank,
    small_counts_withheld,
]
