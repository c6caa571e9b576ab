import pytest
from support import simple_dataset, table, write_csv

from smokemort.errors import InputError
from smokemort.loading import cache, folders, manifest
from smokemort.readers import read_file
from smokemort.settings import dataset_file


def load(tmp_path, text):
    (tmp_path / "dataset.yml").write_text(text)
    return dataset_file.load(tmp_path / "dataset.yml", "dataset.yml")


def test_yaml_does_not_turn_names_into_other_types(tmp_path):
    found = load(
        tmp_path, "title: 2004\nanalyses:\n  1: {method: prevalence, exclude: [NO, Texas], former_smokers: no}"
    )
    analysis = found.analyses["1"]
    assert (found.title, analysis.exclude, analysis.former_smokers) == ("2004", ["NO", "TX"], False)
    assert (analysis.ages, analysis.relative_risks) == ((40, 999), "cps2")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("analysis: {}", "analysis is an unknown key. Did you mean `analyses`"),
        ("analyses: {a: {method: pgw, yeras: 2004}}", "analyses.a.yeras is an unknown key. Did you mean `years`"),
        ("files: {a.csv: {yr: 2004}}", "files.a.csv.yr is an unknown key"),
        ("analyses: {a: {method: magic}}", "'magic'.*should be .*'pgw'"),
        ("analyses: {a: {ages: 50+}}", "analyses.a.method is missing"),
        ("analyses: {a: {method: pgw, lag_years: 10}}", "`lag_years`, which the method pgw does not use"),
        ("analyses: {a: {method: pgw, model: rostron, coefficients: x}}", "Keep one"),
        ("analyses: {a: {method: pgw, years: 2004-1996}}", "is not a year"),
        ("analyses: {a: {method: pgw, period_years: 0}}", "period_years"),
        ("analyses:\n  a: {method: pgw}\n  a: {method: prevalence}", "line 3.*`a` is given twice"),
        ("analyses: [pgw]", "key: value"),
        ("gaps: {g: {places: [CA], against: [California]}}", "CA on both sides"),
        ("title: [a", "not valid YAML"),
        ("a: &a x\nb: [" + "*a, " * 30 + "]", "aliases"),
        pytest.param("#" * 300_000, "larger than the limit", id="too large"),
    ],
)
def test_bad_settings_are_explained(tmp_path, text, message):
    with pytest.raises(InputError, match=rf"dataset\.yml.*{message}"):
        load(tmp_path, text)


@pytest.mark.parametrize(
    ("column", "value"), [("rate_per_1000", 0.12), ("rate_per_100k", 12), ("rate", 0.12), ("rate", 12)]
)
def test_never_smoker_rates_in_either_unit(tmp_path, column, value):
    rows = table(write_csv(tmp_path / "Mine.csv", f"age {column}", [("60-64", value)]), "never_smoker_rates")
    assert rows[["set_name", "sex", "never_smoker_rate_per_100k"]].values.tolist() == [
        ["mine", "female", 12],
        ["mine", "male", 12],
    ]


@pytest.mark.parametrize(
    ("header", "rows", "message"),
    [
        ("sex age coefficient", [("F", "50-59", 0.1), ("F", "55-59", 0.2)], "line 3: the row's ages overlap"),
        ("sex age coefficient", [("F", "50-54", "")], "coefficient is blank"),
        ("cause rr lower upper", [("copd", 2, 3, 4)], "do not enclose"),
        ("cause rr", [("copd", 0)], "above 0"),
        ("age smoker_rate never_smoker_rate", [("60-64", 10, 14)], "must be above"),
        ("cause icd10", [("other_causes", "C00")], "derived"),
    ],
)
def test_bad_reference_sets_are_refused(tmp_path, header, rows, message):
    with pytest.raises(InputError, match=message):
        read_file(write_csv(tmp_path / "set.csv", header, rows))


def test_a_folder_of_files_is_one_dataset_and_a_stray_file_is_an_error(tmp_path):
    simple_dataset(tmp_path / "north")
    (tmp_path / "README.md").write_text("About")
    (tmp_path / "north/~$deaths.xlsx").write_text("lock")
    assert [(each.name, each.files) for each in folders.find_datasets(tmp_path)] == [
        ("north", ["deaths.csv", "population.csv"])
    ]
    assert [each.name for each in folders.find_datasets(tmp_path / "north")] == ["north"]
    (tmp_path / "stray.csv").write_text("geo")
    with pytest.raises(InputError, match=r"stray\.csv: it lies beside"):
        folders.find_datasets(tmp_path)


def test_only_changed_or_damaged_entries_are_read_again(tmp_path):
    data = simple_dataset(tmp_path / "d", population=123_457, lung=17)

    def read():
        return manifest.load(manifest.survey(data))[1]

    assert read() == ["d/deaths.csv", "d/population.csv"]
    (data / "deaths.csv").touch()
    assert read() == []
    simple_dataset(data, population=123_457, lung=18)
    assert read() == ["d/deaths.csv"]
    cache.table_path(manifest.survey(data)[-1].key, 0, "population").write_bytes(b"torn")
    assert read() == ["d/population.csv"]


def test_every_bad_file_is_reported_and_can_be_ignored(tmp_path):
    data = simple_dataset(tmp_path / "d")
    (data / "a.csv").write_text("colour,size\nred,1\n")
    (data / "b.csv").write_text("")
    with pytest.raises(InputError, match=r"d/a\.csv: .*\nd/b\.csv: "):
        manifest.load(manifest.survey(data))
    (data / "dataset.yml").write_text("ignore: ['?.csv']")
    assert manifest.load(manifest.survey(data))[0]["format"].to_pylist().count("ignored") == 2
