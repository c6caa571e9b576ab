"""The manual's examples run, and its tables name what exists."""

import re

import pandas as pd
import pytest
from support import ROOT

from smokemort import api
from smokemort.loading import manifest
from smokemort.publish.database import mart_names
from smokemort.readers import read_file
from smokemort.settings import dataset_file

PAGES = {path.name: path for path in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]}


def text(page):
    return PAGES[page].read_text(encoding="utf-8")


def blocks(language, pages=PAGES):
    return [block for page in pages for block in re.findall(rf"```{language}\n(.*?)```", text(page), re.DOTALL)]


@pytest.mark.parametrize("query", blocks("sql"), ids=lambda query: re.search(r"from (\w+)", query)[1])
def test_each_query_has_an_answer(examples, query):
    assert not examples.query(query).empty


def test_the_readmes_answer_is_the_querys(examples):
    rows = examples.query(blocks("sql", ["README.md"])[0])
    assert len(rows) == 2
    for sex, deaths, fraction in rows.itertuples(index=False):
        assert f"| {sex} | {deaths:.0f} | {fraction} |" in text("README.md")


@pytest.mark.parametrize("code", blocks("python"), ids=lambda code: code.splitlines()[-1][:30])
def test_each_python_example_runs(examples, tmp_path, monkeypatch, code):
    """Its tables are read, and then the examples' release stands in for their build."""
    (tmp_path / "out").symlink_to(examples.out)
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(api, "refresh", lambda data, out: manifest.load(manifest.survey(data)) and api.open_release())
    exec(code, names := {})
    frames = [value for value in names.values() if isinstance(value, pd.DataFrame)]
    assert frames and not any(frame.empty for frame in frames)


def test_example_settings_and_files_are_valid(tmp_path):
    for block in blocks("yaml"):
        (tmp_path / "dataset.yml").write_text(block)
        assert dataset_file.load(tmp_path / "dataset.yml", "dataset.yml").analyses
    for block in blocks("csv"):
        (tmp_path / "example.csv").write_text(block)
        assert read_file(tmp_path / "example.csv")[0].tables


def test_every_mart_and_setting_is_documented():
    names = {
        "marts.md": mart_names(),
        "settings.md": [
            *dataset_file.Settings.model_fields,
            *dataset_file.Analysis.model_fields,
            *vars(dataset_file.Hints()),
        ],
    }
    about_settings = [page for page in PAGES if page in ("settings.md", "tables.md", "records.md")]
    written = {"marts.md": text("marts.md"), "settings.md": "".join(map(text, about_settings))}
    assert [name for page, wanted in names.items() for name in wanted if f"`{name}`" not in written[page]] == []


def test_links_lead_somewhere():
    links = [path.parent / link for name, path in PAGES.items() for link in re.findall(r"\]\(([^)#]+)", text(name))]
    assert links
    assert [link for link in links if not link.exists()] == []


def test_links_to_sections_lead_to_a_heading():
    def anchors(page):
        headings = re.findall(r"^#+ (.*)", text(page), re.MULTILINE)
        return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}

    pattern = r"\]\((?:docs/)?([\w.-]*)#([^)]+)"
    links = [(page or name, anchor) for name in PAGES for page, anchor in re.findall(pattern, text(name))]
    assert links
    assert [(page, anchor) for page, anchor in links if anchor not in anchors(page)] == []


def write_cases(data):
    folder = data / "walk_through"
    folder.mkdir(parents=True)
    names = ("deaths.csv", "population.csv", "dataset.yml")
    for name, block in zip(names, [*blocks("text", ["own-data.md"]), blocks("yml", ["own-data.md"])[1]], strict=True):
        (folder / name).write_text(block)


def test_the_walk_through_for_another_country(cases):
    row = cases.row("total_attributable_deaths", "walk_through", analysis="pgw")
    assert (row["deaths"], row["age_start"], row["is_complete"]) == (37100, 55, True)
