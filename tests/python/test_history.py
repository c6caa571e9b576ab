"""A third refresh, of a release in format 2, and later ones that build only what changed.

`releases/dc106d9.duckdb.xz` is what that commit published for `write(data, 1)` and then for `write(data, 2)`, and
so is `releases/3414b08.duckdb.xz`.
"""

import json
import lzma
import shutil
from pathlib import Path
from types import SimpleNamespace

import pandas as pd
import pyarrow.parquet
import pytest
from pytest import approx
from support import DEATHS, POPULATION, SEXES, Release, grid, refresh, simple_dataset, write_csv, write_settings

from smokemort import project
from smokemort.loading import manifest
from smokemort.publish import carrying, database

AGES = ["60-64", "65-69"]


def write(data, refresh_id):
    """Synthetic data: each dataset is named after the refresh in which it changes."""
    for number in (2, 3):
        simple_dataset(data / f"revised_in_{number}", lung=120 if refresh_id >= number else 100)
    for name in ("protected_from_1", "protected_from_3"):
        lung = {("Large", "60-64"): 213, ("Large", "65-69"): 317, ("Small", "60-64"): 7, ("Small", "65-69"): 61}
        cells = grid(["Large", "Small"], 2004, SEXES, AGES)
        counts = [(*cell, *count) for cell in cells for count in (("lung", lung[cell[0], cell[3]]), ("all", 1501))]
        write_csv(data / name / "deaths.csv", DEATHS, counts)
        write_csv(data / name / "population.csv", POPULATION, [(*cell, 100_000) for cell in cells])
        write_settings(data / name, withhold_below=10 if refresh_id >= int(name[-1]) else None)
    if refresh_id == 3:
        simple_dataset(data / "old_name", "Town", lung=13, total=107, population=10_000)
        simple_dataset(data / "removed_small", "Hamlet", lung=1, total=3, population=300)
        simple_dataset(data / "removed_large", "Elsewhere", total=1003)
        simple_dataset(data / "yearly", "City", [2003, 2004])
    return data


@pytest.fixture(scope="module")
def upgrade(tmp_path_factory):
    out = tmp_path_factory.mktemp("history")
    stored = Path(__file__).with_name("releases") / "dc106d9.duckdb.xz"
    (out / "smokemort.duckdb").write_bytes(lzma.decompress(stored.read_bytes()))
    before = Release(out).marts()
    data = write(tmp_path_factory.mktemp("data"), 3)
    return SimpleNamespace(before=before, data=data, after=refresh(data, out))


def test_a_release_of_format_2_is_extended_with_its_history_whole(upgrade):
    assert set(upgrade.before) <= upgrade.after.mart_names()
    assert list(upgrade.after.query("from refreshes")["format_version"]) == [2, 2, 2]
    pd.testing.assert_frame_equal(
        upgrade.after.query("from refreshes where refresh_id < 3"), upgrade.before["refreshes"]
    )
    before = upgrade.before["estimate_history"]
    kept = upgrade.after.query("from estimate_history where refresh_id < 3")[before.columns]
    is_safe = before["dataset"].str.startswith("revised") | before["is_rounded"]
    assert before["is_rounded"].any()
    pd.testing.assert_frame_equal(kept[is_safe], before[is_safe], check_exact=True, check_dtype=False)


def test_each_change_is_put_down_to_its_own_refresh(upgrade):
    def history(dataset):
        return upgrade.after.rows("estimate_history", dataset, sex="male").query("refresh_id > 1")

    assert [history(name)["changed_by"].iloc[-1] for name in ("revised_in_2", "revised_in_3")] == ["nothing", "data"]
    change = history("revised_in_2")["attributable_deaths_change"].iloc[0]
    assert (change > 20, list(history("revised_in_3")["attributable_deaths_change"])) == (True, approx([0, change]))


@pytest.mark.parametrize("dataset", ["protected_from_1", "protected_from_3"])
def test_no_old_row_stays_exact_where_the_counts_are_now_rounded(upgrade, dataset):
    history = upgrade.after.rows("estimate_history", dataset, geo="Large")
    old = history.query("refresh_id < 3")
    assert (history["is_rounded"].all(), set(old["deaths"]), set(old["attributable_deaths"] % 10)) == (
        True,
        {3000},
        {0},
    )
    assert old[["fraction_lower", "attributable_deaths_change"]].isna().all(axis=None)
    men = history.query("sex == 'male'")
    assert men["attributable_deaths_change"].iloc[-1] == approx(men["attributable_deaths"].diff().iloc[-1])


@pytest.fixture(scope="module")
def fourth(upgrade, tmp_path_factory):
    """The next refresh, of what changed and of everything."""
    tmp_path = tmp_path_factory.mktemp("fourth")
    data = shutil.copytree(upgrade.data, tmp_path / "data")
    partial, full = (shutil.copytree(upgrade.after.out, tmp_path / name) for name in ("it's [a]=b", "full"))

    simple_dataset(data / "quite_new", ["A", "B"])
    simple_dataset(data / "revised_in_2", lung=140)
    for name in ("protected_from_1", "removed_small", "removed_large"):
        shutil.rmtree(data / name)
    write_settings((data / "old_name").rename(data / "new_name"), withhold_below=10)
    write_settings(data / "yearly", withhold_below=10, period_years=2)
    return refresh(data, partial, "--json"), refresh(data, full, "--json", "--force")


def test_a_refresh_of_what_changed_equals_a_full_rebuild(fourth):
    first, second = (each.marts() for each in fourth)
    for name in database.mart_names():
        tables = (marts[name].drop(columns="refreshed_at", errors="ignore") for marts in (first, second))
        pd.testing.assert_frame_equal(*tables, check_exact=True, obj=name)
    printed = [json.loads(each.printed) for each in fourth]
    assert printed[0]["totals"] == printed[1]["totals"]
    assert [each["carried_over"] for each in printed] == [["protected_from_3", "revised_in_3"], []]
    assert set(fourth[0].rows("estimate_history", "protected_from_1")["refresh_id"]) == {1, 2, 3}


def test_the_history_of_a_dataset_that_is_gone_is_protected_unless_it_has_nothing_to_hide(fourth):
    renamed, small, large = (
        fourth[0].row("estimate_history", name, sex="male", analysis="pgw")
        for name in ("old_name", "removed_small", "removed_large")
    )
    assert (renamed["deaths"], renamed["attributable_deaths"] % 10, renamed["is_rounded"]) == (110, 0, True)
    assert small[["deaths", "attributable_deaths", "attributable_fraction"]].isna().all()
    assert (large["deaths"], large["is_rounded"]) == (1003, False)


def test_single_years_are_blanked_once_they_are_pooled_for_protection(fourth):
    history = fourth[0].rows("estimate_history", "yearly")
    shown = history[history.select_dtypes(float).notna().any(axis=1)]
    assert (set(history["refresh_id"]), set(shown["year_end"] - shown["year_start"])) == ({3, 4}, {1})


def test_one_dataset_is_built_to_write_the_history_when_others_were_only_removed(upgrade):
    parquet = upgrade.after.out / "parquet"
    files = [file for file in manifest.survey(upgrade.data) if file.dataset != "protected_from_1"]
    assert len(carrying.unchanged(parquet, files, pyarrow.parquet.read_table(parquet / "refreshes.parquet"))) == 6


@pytest.mark.parametrize("fault", ["none", "new code", "edited", "cut short", "absent", "restored"])
def test_nothing_is_carried_from_a_release_that_cannot_be_trusted(upgrade, tmp_path, monkeypatch, fault):
    parquet = shutil.copytree(upgrade.after.out / "parquet", tmp_path / "parquet")
    refreshes = pyarrow.parquet.read_table(parquet / "refreshes.parquet")
    files = manifest.survey(simple_dataset(shutil.copytree(upgrade.data, tmp_path / "data") / "new").parent)
    if fault == "new code":
        monkeypatch.setattr(project, "code_digest", lambda: "another")
    elif fault == "edited":
        pd.read_parquet(parquet / "death_rates.parquet").head(3).to_parquet(parquet / "death_rates.parquet")
    elif fault == "cut short":
        (parquet / "refreshes.parquet").write_bytes(b"PAR1")
    elif fault == "absent":
        (parquet / "places.parquet").unlink()
    elif fault == "restored":
        refreshes = refreshes.slice(0, 2)
    assert len(carrying.unchanged(parquet, files, refreshes)) == (8 if fault == "none" else 0)
