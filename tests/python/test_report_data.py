"""What the report holds of a very large release, with no browser."""

import base64
import json
import zlib

import duckdb
import numpy as np
import pytest

from smokemort.report import extract
from smokemort.report.detail import Detail
from smokemort.report.slices import SLICES


def unpacked(text):
    """The tables as lists of values, read as assets/data.js reads them."""
    content = base64.b64decode(text)
    end = 4 + int.from_bytes(content[:4], "little")
    header, planes = json.loads(zlib.decompress(content[4:end])), zlib.decompress(content[end:])
    tables, position = {}, 0
    for name, table in header.items():
        tables[name] = {}
        for column, about in table["columns"].items():
            width, values = about["width"], about["values"]
            own = np.frombuffer(planes, np.uint8, width * table["length"], position).reshape(width, -1)
            numbers = np.frombuffer(own.T.tobytes(), "<f4" if values is None else f"<u{width}")
            tables[name][column] = list(numbers) if values is None else [values[number] for number in numbers]
            position += own.size
    return tables


@pytest.fixture
def panel(examples):
    """The synthetic panel's refit in memory, with each district copied 20 times to make a crowded level."""
    with duckdb.connect() as connection:
        connection.execute(f"attach '{examples.out / 'smokemort.duckdb'}' as release (read_only)")
        for mart in {part.mart for part in SLICES.values()} & examples.mart_names() | {"datasets", "headline_deaths"}:
            columns = connection.sql(f"from release.{mart}").columns
            own = "dataset = 'synthetic_panel'" + " and analysis = 'refit'" * ("analysis" in columns)
            connection.execute(f"create table {mart} as from release.{mart} where {own}")
            if "geo" in columns:
                connection.execute(
                    f"insert into {mart} select rows.* replace (geo || '.' || copy as geo) "
                    f"from {mart} as rows, range(19) as copies (copy) where geo_level = 'district'"
                )
        connection.execute("detach release")
        yield connection


def years(table, geo):
    return sorted({year for place, year in zip(table["geo"], table["year_end"], strict=True) if place == geo})


def test_small_places_lose_their_years_first_and_no_place_loses_its_answer(panel):
    (whole,) = extract.datasets(panel, 10**9)
    assert whole["cuts"] == {}
    room = len(whole["tables"]) // 2
    (cut,) = extract.datasets(panel, room)
    assert len(cut["tables"]) <= room
    assert years(unpacked(cut["tables"])["totals"], "Synthetic Country") == list(range(1995, 2005))
    (least,) = extract.datasets(panel, 1)
    tables = unpacked(least["tables"])
    assert len(set(tables["totals"]["geo"])) == len(set(tables["both_totals"]["geo"])) == 123
    assert (years(tables["causes"], "Synthetic 1"), years(tables["causes"], "Synthetic Country")) == ([], [2004])


def test_each_cut_keeps_what_it_says(panel):
    periods = Detail(panel).periods.to_pandas().set_index(["geo", "year_end"])["survives"]
    assert [periods["Synthetic 1", year] for year in (1998, 1999, 2004)] == [0, 1, 3]
    assert [periods["Synthetic Country", year] for year in (1998, 1999, 2004)] == [2, 2, 4]


def test_an_age_group_with_one_withheld_cause_is_blank(panel):
    panel.execute(
        "update attributable_deaths_by_age set annual_attributable_deaths = null, withheld_reason = 'small' "
        "where cause = 'lung_cancer' and age_start = 60"
    )
    ages = unpacked(extract.datasets(panel, 10**9)[0]["tables"])["ages"]
    assert list(np.isnan(ages["annual_attributable_deaths"])) == [age == 60 for age in ages["age_start"]]
