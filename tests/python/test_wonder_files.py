import pytest
from support import table

from smokemort.errors import InputError
from smokemort.readers import read_file

AGE, SEX = ("Five-Year Age Groups", "60-64 years", "60-64"), ("Sex", "Male", "M")


def export(tmp_path, groupings, rows, *footer, suppressed=True):
    """`rows` are (notes, label, code, ..., deaths, population), for the groupings beyond age and sex."""
    header = [name + end for name in (AGE[0], SEX[0], *groupings) for end in ("", " Code")]
    lines = [
        ["Notes", *header, "Deaths", "Population"],
        *([notes, *AGE[1:], *SEX[1:], *rest] for notes, *rest in rows),
        ["---"],
        ["Dataset: Underlying Cause of Death, 1999-2020"],
        ["Query Parameters:"],
        *([line] for line in footer),
        ["Group By: " + "; ".join(groupings)],
        [f"Show Suppressed: {suppressed}"],
        ["---"],
        ["Help: Sex: Female"],
    ]
    (path := tmp_path / "export.txt").write_text("\n".join("\t".join(f'"{cell}"' for cell in line) for line in lines))
    return path


def test_filters_come_from_the_footer_even_where_they_wrap(tmp_path):
    footer = (
        "ICD-10 Codes: C33 (Malignant neoplasm of trachea); C34 (Malignant neoplasm of",
        "bronchus and lung)",
        "Hispanic Origin: Not Hispanic or Latino",
        "Race: Black or African American",
        "States: Ohio (39)",
        "Year/Month: 2010; 2011;",
        "2012",
    )
    (row,) = table(export(tmp_path, [], [("", 50, 9000)], *footer)).itertuples()
    assert (row.geo, row.subgroup, row.cause) == ("OH", "black_non_hispanic", "C33-C34")
    assert (row.year_start, row.year_end, row.deaths, row.covers_all_causes) == (2010, 2012, 50, False)


def test_the_nested_113_list_is_counted_once(tmp_path):
    rows = [
        ("", "Certain other intestinal infections (A04,A07-A09)", "GR113-003", 30, 9000),
        ("", "#Enterocolitis due to Clostridium difficile (A04.7)", "GR113-136", 20, 9000),
        ("", "#Malignant neoplasms (C00-C97)", "GR113-019", 100, 9000),
        ("", "Malignant neoplasms of trachea, bronchus and lung (C33-C34)", "GR113-027", 40, 9000),
        ("", "All other malignant neoplasms (C00-C32,C35-C97)", "GR113-043", 60, 9000),
        ("", "All other diseases (Residual)", "GR113-111", 500, 9000),
    ]
    path = export(tmp_path, ["ICD-10 113 Cause List"], rows)
    assert table(path)["deaths"].sum() == 630
    assert list(table(path, "population")["population"]) == [9000]


@pytest.mark.parametrize(("months", "total", "expected"), [(12, None, 240), (11, None, None), (11, 225, 225)])
def test_months_make_a_year_only_when_none_is_hidden(tmp_path, months, total, expected):
    rows = [
        ("", "2015", "2015", f"M{month}, 2015", f"2015/{month:02}", 20, "Not Applicable") for month in range(months)
    ]
    rows += [("Total", "2015", "2015", "", "", total, "Not Applicable")] if total else []
    (row,) = table(export(tmp_path, ["Year", "Month"], rows, suppressed=False)).itertuples()
    assert (row.deaths, row.status) == (expected, "observed") if expected else row.status == "suppressed"


def test_total_rows_restore_all_causes_where_causes_are_hidden(tmp_path):
    rows = [("", "Lung", "C34.9", 40, 9000), ("", "Heart", "I21.9", 50, 9000), ("Total", "", "", 97, 9000)]
    hidden = table(export(tmp_path, ["Cause of death"], rows, suppressed=False))
    assert dict(zip(hidden["cause"], hidden["deaths"], strict=True)) == {"C349": 40, "I219": 50, "all_causes": 97}
    assert not hidden["absent_is_zero"].any()
    assert list(table(export(tmp_path, ["Cause of death"], rows))["cause"]) == ["C349", "I219"]


def test_a_chapter_row_holds_only_the_selected_codes(tmp_path):
    rows = [("", "Malignant neoplasms", "C00-C97", 40, 9000)]
    assert list(table(export(tmp_path, ["ICD Sub-Chapter"], rows, "ICD-10 Codes: C34 (Lung)"))["cause"]) == ["C34"]


@pytest.mark.parametrize(
    ("footer", "message"),
    [
        ("MCD - ICD-10 Codes: C34 (Lung)", "underlying cause"),
        ("Place of Death: Hospice facility", "limited by place_of_death"),
        ("Year/Month: Jan., 2015; Feb., 2015", "part of a year"),
        ("Year/Month: 2010; 2015", "has no year"),
        ("States: Ohio (39); Utah (49)", "Group Results By State"),
        ("ICD-10 Codes: C34.1 (Upper lobe)", "only part of lung cancer"),
    ],
)
def test_an_export_that_would_mislead_is_refused(tmp_path, footer, message):
    with pytest.raises(InputError, match=message):
        read_file(export(tmp_path, [], [("", 50, 9000)], footer))
