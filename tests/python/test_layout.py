"""The project's conventions: data flows one way through the folders, and every model says what it is."""

import ast
import re

import pytest
import yaml
from support import ROOT

from smokemort.settings.methods import METHODS

FOLDERS = [
    "input",
    *(f"harmonized/{name}" for name in ("places", "analyses", "ages", "causes", "counts")),
    *(f"harmonized/{name}" for name in ("pooling", "checks", "protection")),
    "rates",
    "attribution/cells",
    "attribution",
    "measures",
    "forecasts",
    "messages",
    "marts",
    "validation",
]
MODELS = {
    path.stem: path
    for folder, pattern in (("models", "*.sql"), ("python_models", "*.py"))
    for path in (ROOT / folder).rglob(pattern)
}
MACROS = {
    name: body
    for path in (ROOT / "macros").glob("*.sql")
    for name, body in re.findall(r"macro (\w+)\((.*?)endmacro", path.read_text(), re.DOTALL)
}
PROPERTIES = [yaml.safe_load(path.read_text()) for path in (ROOT / "models").rglob("*.yml")]
DESCRIBED = {model["name"]: model for file in PROPERTIES for model in file.get("models", [])}


def position(path):
    within = path.relative_to(ROOT).as_posix().split("/", 1)[1]
    return next(number for number, folder in enumerate(FOLDERS) if within.startswith(f"{folder}/"))


def reads(text):
    """The models that a text refers to, also through the macros that it calls."""
    endings = re.findall(r"of_all_methods\('(_\w+)'", text)
    text += "".join(f"ref('{name}{ending}')" for name in METHODS for ending in endings)
    through_macros = (reads(MACROS[name]) for name in set(re.findall(r"\b(\w+)\(", text)) & set(MACROS))
    return set(re.findall(r"""ref\(['"](\w+)['"]\)""", text)).union(*through_macros) & set(MODELS)


def backward_reads(models):
    return [
        (name, other)
        for name, path in models.items()
        for other in sorted(reads(path.read_text()))
        if position(models[other]) > position(path)
    ]


def test_no_folder_reads_a_later_one():
    assert backward_reads(MODELS) == []


def test_a_model_in_the_wrong_folder_is_found(monkeypatch):
    monkeypatch.setitem(globals(), "FOLDERS", ["rates", *FOLDERS])
    assert ("gompertz_cells", "cells") in backward_reads(MODELS)


def test_nothing_after_the_protected_cells_reads_a_true_count():
    without_deaths = {"countable_causes", "person_years", "population_lists", "tabulations"}
    with_deaths = {name for name, path in MODELS.items() if path.parent.name == "counts"} - without_deaths
    with_deaths |= {"reported_ages", "pooled_cells", "substitutes"}
    later = {name: path.read_text() for name, path in MODELS.items() if position(path) > position(MODELS["cells"])}
    assert "pooled_cells" in reads(MODELS["cells"].read_text()) & with_deaths
    assert [name for name, text in later.items() if reads(text) & with_deaths or "loaded('deaths')" in text] == []


def test_the_macros_list_every_methods_folder():
    assert set(re.findall(r"'(\w+)'", MACROS["methods"])) == set(METHODS)
    assert {f"{name}_loadings" for name in re.findall(r"'(\w+)'", MACROS["methods_with_loadings"])} == {
        f"{name}_loadings" for name in METHODS
    } & set(MODELS)


def test_no_text_is_told_apart_by_duckdbs_hash():
    # It gives the strata of datasets such as world_24_whole and world_29_whole the same numbers.
    texts = {name: path.read_text() for name, path in MODELS.items()} | MACROS
    arguments = {name: re.findall(r"\bhash\((.*)", re.sub(r"\{\{.*?\}\}", "", text)) for name, text in texts.items()}
    users_text = r"\b(dataset|analysis|\w*geo|subgroup|cause|concat_ws)\b"
    assert any(arguments.values())
    assert [name for name, found in arguments.items() if re.search(users_text, " ".join(found))] == []


def test_every_model_opens_with_what_one_row_is():
    assert [name for name, path in MODELS.items() if not re.match('(-- |""")One row per', path.read_text())] == []


def test_every_model_has_a_description_which_before_the_marts_is_how_it_opens():
    assert [name for name in MODELS if not DESCRIBED.get(name, {}).get("description")] == []
    texts = {name: path.read_text().replace("\n-- ", " ") for name, path in MODELS.items() if "marts" not in path.parts}
    assert [name for name, text in texts.items() if not text[3:].startswith(DESCRIBED[name]["description"])] == []


def test_every_table_that_another_folder_reads_has_a_tested_key():
    read_by_others = {
        other
        for path in MODELS.values()
        for other in reads(path.read_text())
        if position(MODELS[other]) != position(path)
    }
    marts = {name for name, path in MODELS.items() if "marts" in path.parts}
    not_stored = {name for name, path in MODELS.items() if re.search("materialized='(view|eph)", path.read_text())}
    keyed = {name for name, model in DESCRIBED.items() if any("unique_key" in t for t in model.get("data_tests", []))}
    excused = {name for name, model in DESCRIBED.items() if "has_no_key" in model.get("config", {}).get("meta", {})}
    assert (read_by_others | marts) - not_stored - keyed == excused


def test_every_loaded_table_is_a_source():
    (source,) = (source for file in PROPERTIES for source in file.get("sources", []))
    texts = [*(path.read_text() for path in MODELS.values()), *MACROS.values()]
    used = {name for text in texts for name in re.findall(r"loaded\('(\w+)'\)", text)}
    assert "deaths" in used
    assert used <= {table["name"] for table in source["tables"] if table["description"]}


def test_only_a_methods_own_folder_asks_for_it_by_name():
    names = "|".join(METHODS)
    files = [*MODELS.values(), *(ROOT / "macros").glob("*.sql"), *(ROOT / "tests/dbt").glob("*.sql")]
    asking = [path for path in files if re.search(rf"method\s+(=|!=|in|not in)\s+\(?'({names})'", path.read_text())]
    assert asking
    assert [path.name for path in asking if path.parent.name not in METHODS] == []


def test_the_models_stay_few():
    assert len(MODELS) <= 185


@pytest.mark.parametrize(
    ("package", "later"),
    [
        ("report", "publish"),
        ("wording", "report"),
        ("wording", "publish"),
        ("readers/tables", "readers.formats"),
        ("readers/vocabulary", "readers.formats"),
    ],
)
def test_packages_do_not_import_what_comes_after_them(package, later):
    imported = {
        f"{node.module}.{name.name}"
        for path in (ROOT / "src/smokemort" / package).rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text()))
        if isinstance(node, ast.ImportFrom)
        for name in node.names
    }
    assert imported
    assert [name for name in imported if name.startswith(f"smokemort.{later}")] == []
