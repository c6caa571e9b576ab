"""Every mart keeps the promises of its flags, on a few synthetic worlds. `benchmarks/known_truth.py` tries more."""

from functools import cache

import pytest

from smokemort.publish import database
from smokemort.synthetic import promises, spoiling

SEEDS = (2, 3, 4, 5)


def write_cases(data):
    for seed in SEEDS:
        promises.write(data, seed)


@pytest.fixture(scope="module")
def rows(cases):
    return cache(cases.rows)


def test_the_seeds_spoil_in_every_way():
    assert {way for seed in SEEDS for way in spoiling.ways(seed)} == set(spoiling.WAYS)


def test_every_promise_is_kept(rows):
    found = promises.check(rows, SEEDS)
    assert [*found.broken, *promises.too_seldom_covered(found)] == []
    assert (len(found.tried), min(found.tried.values()) > 40) == (5, True)


@pytest.mark.parametrize(
    ("forced", "complaint"),
    [
        ({"is_complete": True}, "attributable_deaths.attributable_fraction is not equal"),
        ({"is_approximate": False}, "life_expectancy.years_of_life_lost is not equal"),
        ({"is_reliable": True}, "attributable_deaths.attributable_deaths is covered"),
        ({"attributable_deaths_at_most": 0.0}, "attributable_deaths.attributable_deaths is not within its bounds"),
        ({"deaths": 1e5}, "headline_deaths of twice is not counted once"),
        ({"years_lost_at_most": 0.0}, "potential_years_lost.years_lost is not within its bounds"),
    ],
)
def test_a_flag_that_is_forced_is_found(rows, monkeypatch, forced, complaint):
    monkeypatch.setattr(database, "mart_names", lambda: [complaint.replace(".", " ").split()[0]])
    found = promises.check(lambda mart, dataset: rows(mart, dataset).assign(**forced), SEEDS)
    assert any(complaint in line for line in [*found.broken, *promises.too_seldom_covered(found)])


def test_an_approximate_row_without_an_interval_is_held_to_the_tolerance(rows, monkeypatch):
    def moved(mart, dataset):
        found = rows(mart, dataset).assign(is_approximate=True)
        return found.assign(attributable_fraction=found["attributable_fraction"] + 0.04 * ("spoiled" in dataset))

    monkeypatch.setattr(database, "mart_names", lambda: ["sensitivity"])
    assert any("attributable_fraction is not near" in line for line in promises.check(moved, SEEDS).broken)
