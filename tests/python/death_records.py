"""Synthetic NCHS records. The positions are written out here, apart from the reader's own table."""

import random
from collections import namedtuple

Death = namedtuple("Death", "year state sex race age cause is_foreign")
STATES = {"CA": "05", "DC": "09", "NY": "33", "WY": "51"}
CAUSES = {
    7: ["1621", "163-", "4201", "0530"],
    8: ["1621", "1631", "4109", "0389"],
    9: ["1629", "410 ", "496 ", "0389"],
    10: ["C349", "C33 ", "I219", "A419", "J449"],
}
# Last year, record length, then where year, status, state, sex, race, age and cause start.
_ERAS = [
    (1966, 100, 1, 10, 29, 47, 42, 48, 72),
    (1978, 160, 1, 12, 13, 35, 36, 39, 60),
    (1995, 440, 1, 20, 31, 59, 60, 64, 142),
    (2002, 440, 115, 20, 31, 59, 60, 64, 142),
    (2020, 490, 102, 20, 29, 69, 445, 70, 146),
    (2099, 817, 102, 20, 29, 69, 450, 70, 146),
]


def revision(year):
    return 7 if year < 1968 else 8 if year < 1979 else 9 if year < 1999 else 10


def deaths(year, count, seed=0):
    pick = random.Random(seed * 10_000 + year)
    return [
        Death(
            year,
            pick.choice(list(STATES)),
            pick.choice(["female", "male"]),
            pick.choice([1, 1, 2, 3]),
            None if pick.random() < 0.01 else pick.randint(50, 104),
            pick.choice(CAUSES[revision(year)]),
            pick.random() < 0.03,
        )
        for _ in range(count)
    ]


def fields(death):
    """Year, status, state, sex, race, age and cause as that year's file spells them."""
    year, is_new = death.year, death.year >= 2003
    state = ("ZZ" if is_new else "57") if death.is_foreign else death.state if is_new else STATES[death.state]
    age = (9999 if is_new else 999) if death.age is None else death.age + 1000 * is_new
    return (
        str(year)[-1:] if 1968 <= year <= 1978 else str(year)[-2:] if 1979 <= year <= 1995 else str(year),
        "4" if death.is_foreign else "1",
        "" if year >= 2005 else state,
        death.sex[0].upper() if is_new else {"male": "1", "female": "2"}[death.sex],
        "" if year == 2021 else str(death.race).zfill(1 if 1968 <= year <= 1978 or year > 2020 else 2),
        f"{age:03}",
        death.cause,
    )


def record(death):
    _, length, *starts = next(era for era in _ERAS if death.year <= era[0])
    line = [" "] * length
    for start, text in zip(starts, fields(death), strict=True):
        line[start - 1 : start - 1 + len(text)] = text
    return "".join(line)


def plain_rows(records):
    """The same deaths as geo, subgroup, year, sex, age, code_system, cause and a count."""
    counts = {}
    for death in (each for each in records if not each.is_foreign):
        start = death.age and min(death.age // 5 * 5, 100)
        age = "unknown" if start is None else "100+" if start == 100 else f"{start}-{start + 4}"
        races = [] if death.year == 2021 else [{1: "white", 2: "black"}.get(death.race, "other")]
        for subgroup in ("all", *races):
            geo = "USA" if death.year >= 2005 else death.state
            key = (geo, subgroup, death.year, death.sex, age, f"icd{revision(death.year)}", death.cause.strip(" -"))
            counts[key] = counts.get(key, 0) + (2 if death.year == 1972 else 1)
    return [(*key, count) for key, count in counts.items()]
