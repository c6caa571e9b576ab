"""Units, codes, ages and encodings that have two readings, and tables in Spanish and Portuguese."""

import pytest
from support import advice, table

from smokemort.errors import InputError
from smokemort.readers.vocabulary import values

WHERE = {"geo": "CHL", "year": "2019"}
WIDE = "Sex,50-64,65+\nmale,32,12\nfemale,31,15\n"
PLAIN = "sex,age,population\nmale,50-64,32\nmale,65+,12\nfemale,50-64,31\nfemale,65+,15\n"


def saved(folder, text, encoding="utf-8"):
    (path := folder / "table.csv").write_text(text, encoding=encoding)
    return path


def people(path, **hints):
    return table(path, "population", **WHERE | hints)["population"].sum()


def refusal(path, **hints):
    with pytest.raises(InputError) as caught:
        table(path, **WHERE | hints)
    return caught.value


UNITS = {
    "in ten thousands": 10_000,
    "tens of thousands": 10_000,
    "hundred thousands": 100_000,
    "x 10 000": 10_000,
    "x10,000": 10_000,
    "in 10,000s": 10_000,
    "10000 persons": 10_000,
    "'0000": 10_000,
    "in '00": 100,
    "lakhs": 100_000,
    "million": 1_000_000,
    "10^6": 1_000_000,
    "decenas de miles": 10_000,
    "em milhões": 1_000_000,
    "万人": 10_000,
    "miles": 1000,
}


@pytest.mark.parametrize("body", [WIDE, PLAIN])
@pytest.mark.parametrize("unit", UNITS)
def test_a_unit_other_than_plain_thousands_is_asked_about(tmp_path, unit, body):
    path = saved(tmp_path, f"Population ({unit})\n{body}")
    assert advice(refusal(path))["scale"].startswith(f"<{UNITS[unit]} ")
    assert people(path, scale=UNITS[unit]) == 90 * UNITS[unit]


@pytest.mark.parametrize("body", [WIDE, PLAIN])
@pytest.mark.parametrize(
    ("words", "factor"),
    [
        *((words, 1000) for words in ("in thousands", "(000s)", "en miles", "(mil pessoas)", "em milhares", "in Tsd.")),
        *((words, 1) for words in ("of Thousand Oaks", "of towns of 10,000 people", "of Mille Lacs (MN)", "to 100")),
    ],
)
def test_thousands_in_a_title_are_followed(tmp_path, words, factor, body):
    assert people(saved(tmp_path, f"Population {words}\n{body}")) == 90 * factor


def with_column(name, label):
    header, *lines = PLAIN.splitlines()
    return "\n".join([f"{header},{name}", *(f"{line},{label}" for line in lines)])


@pytest.mark.parametrize(
    ("name", "label", "factor"),
    [
        ("UNIT_MULT", 3, 1000),
        ("UNIT_MULT", 0, 1),
        ("UNIT_MULT", "4: Tens of thousands", 10_000),
        ("Unit multiplier", "Thousands", 1000),
        ("PowerCode Code", 6, 1_000_000),
        ("scalar_factor", "thousands", 1000),
        ("health_unit", 1000, 1),
    ],
)
def test_a_column_of_units_is_followed(tmp_path, name, label, factor):
    assert people(saved(tmp_path, with_column(name, label))) == 90 * factor


def test_deaths_and_people_each_keep_their_own_unit(tmp_path):
    text = "measure,sex,age,value,UNIT_MULT\ndeaths,M,65+,40,0\npopulation,M,65+,2.5,3\n"
    hints = {"columns": {"value": "value"}, "cause": "all_causes"}
    assert people(saved(tmp_path, text), **hints) == 2500
    assert table(saved(tmp_path, text), **WHERE, **hints)["deaths"].sum() == 40


def test_rows_kept_for_their_unit_are_multiplied_by_it(tmp_path):
    path = saved(tmp_path, "sex,age,population,unit\nM,65+,2500,persons\nM,65+,2.5,thousands\n")
    assert "keep" in advice(refusal(path))
    assert {people(path, keep={"unit": unit}) for unit in ("persons", "thousands")} == {2500}


def test_thousands_in_a_heading_are_for_its_own_column(tmp_path):
    assert people(saved(tmp_path, "Population\nAge,Males (thousands),Females (thousands)\n65+,3,4\n")) == 7000
    path = saved(tmp_path, "sex,age,Deaths,Population (thousands)\nM,65+,40,2.5\n")
    hints = {"holds": "deaths", "cause": "all_causes"}
    assert (people(path, **hints), table(path, **WHERE, **hints)["deaths"].sum()) == (2500, 40)


def test_a_unit_in_a_heading_or_a_note_is_not_lost(tmp_path):
    path = saved(tmp_path, "sex,age,Deaths,Residents (millions)\nM,65+,40,2.5\n")
    labels = {"measure": {"Residents (millions)": "population"}}
    assert "scale" in advice(refusal(path, labels=labels, cause="all_causes"))
    assert "scale" in advice(refusal(saved(tmp_path, f"{PLAIN}Note: all figures are in thousands\n")))


@pytest.mark.parametrize(("men", "women"), [("H", "M"), ("V", "M"), ("M", "V"), ("0", "1"), ("M", "K")])
@pytest.mark.parametrize("layout", ["sex,age,population\n{},65+,12\n{},65+,15\n", "Population\nAge,{},{}\n65+,12,15\n"])
def test_a_code_of_sex_is_asked_about_with_the_strange_one_beside_it(tmp_path, men, women, layout):
    if men == "0" and layout.startswith("Population"):
        layout = "Population\nSex,65+\n{},12\n{},15\n"
    path = saved(tmp_path, layout.format(men, women))
    assert set(advice(refusal(path))["labels"]["sex"]) == {men, women}
    rows = table(path, "population", labels={"sex": {men: "male", women: "female"}}, **WHERE)
    assert dict(zip(rows["sex"], rows["population"], strict=True)) == {"male": 12, "female": 15}


def test_m_is_a_man_only_where_its_company_allows(tmp_path):
    path = saved(tmp_path, "Población\nSexo,50-64,65+\nM,31,15\n")
    assert set(advice(refusal(path))["labels"]["sex"]) == {"M"}
    path = saved(tmp_path, "Población\nSexo,50-64,65+\nM,31,15\nH,1,1\n")
    assert advice(refusal(path, labels={"sex": {"H": "male"}}))["labels"]["sex"]["M"].startswith("<")
    assert people(path, labels={"sex": {"H": "female"}}) == 48
    assert people(saved(tmp_path, "Población\nSexo,50-64,65+\nM,31,15\nF,1,1\n")) == 48


@pytest.mark.parametrize(
    ("encoding", "header"),
    [
        ("cp932", "性別,年齢,死因,死亡数"),
        ("gb18030", "性别,年龄,死因,死亡人数"),
        ("cp1251", "Пол,Возраст,Причина,Умершие"),
    ],
)
def test_the_encoding_is_asked_for_before_anything_else(tmp_path, encoding, header):
    found = refusal(saved(tmp_path, f"{header}\n1,50-64,C34,5\n2,65+,C34,7\n", encoding))
    assert set(advice(found)) - set(WHERE) == {"encoding"}
    assert f"{encoding} reads: {header}" in str(found)


@pytest.mark.parametrize(
    "text",
    [
        'População residente\n"Faixa Etária";"Masc";"Fem";"Ign";"Total"\n"De 50 a 64 anos";32;31;-;63\n'
        '"65 anos e mais";12;15;-;27\n"Total";44;46;-;90\n',
        "Población por edad\nGrupo de edad;Ambos sexos;Varón;Mujer\nTodas las edades;90;44;46\n"
        "Entre 50 y 64 años;63;32;31\n65 años o mas;27;12;15\n",
    ],
)
def test_spanish_and_portuguese_tables_need_only_a_place_and_a_year(tmp_path, text):
    rows = table(saved(tmp_path, text, "cp1252"), "population", **WHERE)
    found = {(row.sex, row.age_start, row.age_end): row.population for row in rows.itertuples()}
    assert found == {("male", 50, 64): 32, ("male", 65, 999): 12, ("female", 50, 64): 31, ("female", 65, 999): 15}


def test_a_portuguese_rate_is_no_count(tmp_path):
    assert "taxa" in str(refusal(saved(tmp_path, f"Taxa de óbitos\n{WIDE}"), cause="C34"))


AGES = {
    "Menor 1 ano": (0, 0),
    "Menos de 5 años": (0, 4),
    "Hasta 4 años": (0, 4),
    "De 80 anos ou mais": (80, 999),
    "85 años en adelante": (85, 999),
    "12_55 a 64": (55, 64),
    "50_54 years": (50, 54),
    "Idade ignorada": (-1, -1),
}


def test_ages_in_spanish_and_portuguese():
    assert {text: values.age(text) for text in AGES} == AGES
    # It may start at 85 or at 86.
    with pytest.raises(ValueError, match="is not an age"):
        values.age("Más de 85")


@pytest.mark.parametrize("wider", ["00+,500", "0-120,44", "50+,44"])
def test_a_plain_files_total_or_wider_group_is_dropped(tmp_path, wider):
    assert people(saved(tmp_path, f"{PLAIN}male,{wider}\n")) == 90


@pytest.mark.parametrize(
    "text",
    [
        "sex,age,population\nM,50-55,1\nM,55-60,2\nM,60-65,4\nM,65+,8\n",
        "Population\nSex,50-55,55-60,60-65,65+\nM,1,2,4,8\n",
    ],
)
def test_age_groups_that_share_an_end_are_relabelled_and_none_is_dropped(tmp_path, text):
    path = saved(tmp_path, text)
    blanks = advice(refusal(path))["labels"]["age"]
    ages = {label: blank[1:6] for label, blank in blanks.items()}
    assert ages == {"50-55": "50-54", "55-60": "55-59", "60-65": "60-64"}
    assert people(path, labels={"age": ages}) == 15


@pytest.mark.parametrize("headings", [("ZONA", "CUENTA"), ("sector", "tally")])
@pytest.mark.parametrize("is_count_first", [False, True])
def test_the_totals_in_advice_are_those_of_the_count_and_not_of_a_code(tmp_path, headings, is_count_first):
    cells = [(zone, sex, age) for zone in (10, 50) for sex in "MF" for age in ("50-64", "65+")]
    rows = [(headings[0], "sex", "age", headings[1]), *((*cell, count) for count, cell in enumerate(cells, 1))]
    lines = [",".join(map(str, row[::-1] if is_count_first else row)) for row in rows]
    found = refusal(saved(tmp_path, "\n".join(lines)), holds="deaths", cause="C34")
    assert list(advice(found)["keep"]) == [headings[0]]
    assert "in its place gives 36 deaths" in str(found)


@pytest.mark.parametrize("other", ["65-69", "52", "45-64"])
def test_a_plain_file_keeps_groups_that_are_no_sums_for_the_build_to_refuse(tmp_path, other):
    assert people(saved(tmp_path, f"{PLAIN}male,{other},5\n")) == 95
