"""Races and origins, under the names that all formats share."""

import re

from smokemort.readers.vocabulary.names import clean, snake

_SUBGROUPS = {
    "all": {"", "all", "total", "all_races"},
    "white": {"white"},
    "black": {"black", "black_or_african_american"},
    "other": {"other", "other_race", "other_races"},
    "american_indian": {"american_indian_or_alaska_native"},
    "asian_pacific_islander": {"asian_or_pacific_islander"},
    "asian": {"asian"},
    "pacific_islander": {"native_hawaiian_or_other_pacific_islander"},
    "multiracial": {"more_than_one_race"},
    "hispanic": {"hispanic", "hispanic_or_latino"},
    "non_hispanic": {"non_hispanic", "not_hispanic_or_latino"},
}


def subgroup(text: str) -> str:
    """The common name of a race or origin, so that formats match; any other subgroup as typed."""
    word = snake(text) or text
    return next((name for name, words in _SUBGROUPS.items() if word in words), clean(text))


def is_way_of_counting(text: str) -> bool:
    """NCHS's column Group says how a row was counted, and not whom."""
    return bool(re.fullmatch(r"by_(year|month|quarter|week|total)|annual|yearly|final|provisional", snake(text)))
