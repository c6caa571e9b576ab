"""The report in headless Chromium."""

import base64
import json
import re
import struct

import pytest
import yaml
from pytest import approx
from report_page import VIEW, changed, chromium
from selenium.webdriver import Keys
from support import ROOT, bands, simple_dataset, without, write_csv, write_settings
from test_cautions import surveyed

from smokemort import project
from smokemort.report.slices import SLICES

HOSTILE = "=</script><img src=x onerror=alert(1)><b>$x</b>"
GREY = "#b4bbc4"
PANEL = {"dataset": "synthetic_panel", "analysis": "refit"}
NATION = {"analysis": "refit", "geo": "Synthetic Country"}

# Made-up rows in place of the survey marts, whether or not the release has them.
SURVEYS = """
create or replace table survey_death_rates as
select
    'us_2004' as dataset, 'all' as subgroup, sex, smoking, cause, age_start,
    nullif(age_start + 9, 84) as age_end, 50.0::double as deaths, 1e4 as person_years,
    if(age_start = 55 and smoking = 'never', null, risk * age_start * if(cause = 'copd', 1, 10))::double
        as rate_per_100k,
    0.8 * rate_per_100k as rate_lower, 1.3 * rate_per_100k as rate_upper, age_start < 75 as is_reliable
from (values ('female'), ('male')) as sexes (sex), (values ('all_causes'), ('copd')) as causes (cause),
    (values ('never', 1), ('former', 2), ('current', 3)) as statuses (smoking, risk),
    (values (55), (65), (75)) as ages (age_start);
create or replace table survey_risks as
select distinct
    dataset, 'direct' as analysis, subgroup, sex, cause, age_start, age_end, is_reliable, 'education' as adjusted_for,
    3e0 as current_risk, 2e0 as current_lower, 4e0 as current_upper,
    1.5e0 as former_risk, 1.1e0 as former_lower, 2e0 as former_upper
from survey_death_rates;
"""
# 3,000 counties, made by copying the US example's rows. Only every hundredth is reliable.
COUNTIES = "".join(
    f"""
    insert into {mart}
    select totals.* replace (
        if(number = 7, 'Doña Ana County, NM', 'Number ' || number || ' County, ' || if(number % 2 = 0, 'KY', 'OH'))
            as geo,
        'county' as geo_level, number / 10000 as attributable_fraction, number / 10000 - 0.0001 as fraction_lower,
        number / 10000 + 0.01 as fraction_upper, number % 100 = 0 as is_reliable
    )
    from {mart} as totals, range(1, 3001) as numbers (number) where dataset = 'us_2004';
    update {mart} set members_present = 3000, members_total = 3000 where dataset = 'us_2004' and geo = 'USA';
    """
    for mart in ("attributable_deaths", "total_attributable_deaths")
)


def write_cases(data):
    folder = simple_dataset(data / "hostile", [HOSTILE, "Plain", "Third"])
    write_settings(folder, title=HOSTILE, analyses={HOSTILE: {"method": "pgw"}})
    folder = simple_dataset(data / "report_men")
    for name in ("deaths.csv", "population.csv"):
        without(folder, "sex == 'female'", name)
    states = [row["geo"] for row in project.seed("us_places") if row["geo_level"] == "state"]
    folder = simple_dataset(data / "report_less", states)
    write_settings(folder, analyses={"less": {"method": "pgw", "exclude": ["CA", "TX"]}})
    folder = simple_dataset(data / "report_hole", years=[2003, 2004], ages=bands(50, 85))
    without(folder, "year == 2004 and cause == 'lung_cancer' and age == '70-74'")
    folder = simple_dataset(data / "report_withheld", "Large", ages=["60-64", "65-69", "70-74"])
    simple_dataset(folder / "small", "Small", ages=["60-64", "65-69", "70-74"], lung=1, total=30, population=2000)
    write_settings(folder, withhold_below=10)
    folder = surveyed(data / "report_groups", "USA", ["35+"])
    risks = [("lung_cancer", "C33-C34", 10), ("infarction", "I21", 2), ("stroke", "I60-I69", 2)]
    write_csv(folder / "mine.csv", "cause icd10 current", risks)
    write_settings(folder, analyses={"mine": {"method": "prevalence", "relative_risks": "mine"}})
    folder = simple_dataset(data / "report_own_set")
    write_csv(folder / "fenelon_preston_2012.csv", "age coefficient", [("60-64", 0.05)])


@pytest.fixture(scope="module")
def session(tmp_path_factory):
    with chromium(tmp_path_factory.mktemp("downloads")) as page:
        yield page


@pytest.fixture
def browser(session):
    yield session
    session.assert_quiet()


@pytest.fixture(scope="module")
def extended(examples, tmp_path_factory):
    return changed(examples, tmp_path_factory.mktemp("extended"), SURVEYS + COUNTIES)


def numbers(text):
    return [float(number.replace(",", "")) for number in re.findall(r"\d[\d,]*\.?\d*", text)]


def percents(*fractions):
    return approx([100 * fraction for fraction in fractions], abs=0.0501)


def test_the_reader_moves_the_share_who_quit(browser, examples):
    choice = {"analysis": "prevalence", "geo": "Synthetic Country"}
    page = browser.open(examples, dataset="synthetic_panel", **choice)
    assert {"losses", "second-hand", "quitting"} <= set(page.figures())
    assert "USD a year, at the prices of 2016" in page.text("#losses .told")
    half = examples.rows("deaths_avoided", "synthetic_panel", scenario="half", years_after=10, **choice)
    half = half["annual_deaths_avoided"].sum()
    assert numbers(page.text("#quitting .told"))[:2] == [50, float(f"{half:.2g}")]
    page.find("#quit").send_keys(Keys.END)
    page.settle()
    assert "The bars are for 100% of smokers" in page.text("#quitting .units")
    assert sum(page.trace("quitting", name)["x"][2] for name in ("Women", "Men")) == approx(2 * half, rel=1e-6)


def test_it_opens_on_the_real_data_for_both_sexes(browser, examples):
    assert browser.open(examples).text("#place-and-time") == "United States, 2022"
    page = browser.open(examples, dataset="us_2004")
    assert page.text("#place-and-time") == "United States, 2004"
    assert page.text("#answer") == (
        "Smoking caused about 270,000 deaths a year among women and men aged 50 to 84. That is 19% of all their deaths."
    )
    assert page.text("#range").startswith("The 95% interval is 250,000 to 290,000 deaths a year.")
    assert [text.split()[3] for text in page.texts("#by-sex dd")] == ["17%", "21%"]
    assert page.text("#official summary").startswith("CDC's figure is 480,000 deaths a year")
    assert "gives 361,000, or 82% of CDC's count" in page.text("#official p")
    assert page.texts("#analysis option") == ["Preston-Glei-Wilmoth (Fenelon and Preston 2012)"]
    assert page.figures() == ["causes", "ages", "life", "losses", "sensitivity", "curves"]
    assert page.drawn() == ["ages", "curves"]
    assert page.texts("#causes .told") == ["Other causes: 150,000 (12%).", "Lung cancer: 121,000 (89%)."]
    copied = page.copied("#copy-methods")
    assert copied.startswith(page.texts("#citation p")[0])
    assert all(words in copied for words in ("(Fenelon and Preston 2012)", "Demography 49(3)", "17.8% to 19.9%"))


def test_charts_and_downloads_hold_the_marts_numbers(browser, examples):
    def mart(name, **where):
        return examples.rows(name, "synthetic_panel", **where)

    page = browser.open(examples, **PANEL)
    assert page.drawn()
    assert page.figures() == [
        *("trend", "places", "causes", "ages", "life", "gaps", "forecast", "losses", "second-hand"),
        *("sensitivity", "methods", "coefficients"),
        *("curves", "modes", "fit", "sex-ratios"),
    ]
    trend = mart("total_attributable_deaths", **NATION)
    lower, upper, both = (trace["y"] for trace in page.traces("trend")[-3:])
    assert [lower, both, upper] == [
        approx(list(trend[name])) for name in ("fraction_lower", "attributable_fraction", "fraction_upper")
    ]
    places = mart("total_attributable_deaths", analysis="refit", year_start=2004, geo_level="district")
    places = places.sort_values("attributable_fraction", ascending=False)
    ranking = page.traces("places")[0]
    assert ranking["error_x"]["array"] == approx(list(places["fraction_upper"] - ranking["x"]), abs=1e-6)
    ages = mart("attributable_deaths_by_age", year_start=2004, sex="male", **NATION).groupby("age_start")
    assert page.trace("ages", "Men")["x"] == approx(list(ages["annual_attributable_deaths"].sum()))
    alternatives = page.traces("sensitivity")[0]["x"]
    own = trend.iloc[-1]
    assert (min(alternatives), max(alternatives)) == approx(
        (own["lowest_fraction_of_choices"], own["highest_fraction_of_choices"])
    )
    compared = mart("method_comparison", geo="Synthetic Country", year_start=2004).groupby("analysis")
    fractions = compared["attributable_deaths"].sum() / compared["deaths"].sum()
    assert {row["analysis"]: float(row["attributable_fraction"]) for row in page.rows("methods")} == approx(
        dict(fractions)
    )
    others = mart("total_attributable_deaths", geo="Synthetic Country", year_start=2004).query("analysis != 'refit'")
    assert [numbers(text)[0] for text in page.texts("#others dd")] == approx(
        list(others["attributable_deaths"]), rel=0.05
    )
    fitted = mart("pgw_coefficients", analysis="refit", sex="male")
    assert page.trace("coefficients", "Fitted here, men")["y"] == approx(list(fitted["coefficient"]))
    ratios = mart("gompertz_sex_differences", geo="Synthetic Country")
    assert page.trace("sex-ratios", "Age")["y"] == approx(list(ratios["age_slope_ratio"]))
    curves = mart("gompertz_rates", geo="Synthetic Country", year_start=2004, sex="male")
    assert page.trace("curves", "All causes, men")["y"] == approx(list(curves["fitted_all_cause_rate_per_100k"]))
    assert all("Synthetic data" in text for text in page.texts("figure"))
    assert all("synthetic" in text for text in (page.text("#answer"), page.text("#citation p"), page.driver.title))

    page.run("(window.written = [], CanvasRenderingContext2D.prototype.fillText = (text) => written.push(text))")
    image = page.download("trend", "image", "png").read_bytes()
    assert (image[1:4], struct.unpack(">I", image[16:20])) == (b"PNG", (1640,))
    assert {"Over time", "Synthetic data · Unreliable"} <= set(page.run("written"))


def test_groups_of_causes_on_a_phone(browser, examples):
    page = browser.open(examples, width=380, dataset="synthetic_panel", analysis="by_cause", sex="female")
    groups = examples.rows(
        "attributable_deaths_by_group", "synthetic_panel", analysis="by_cause", geo="Synthetic Country", sex="female"
    ).query("year_start == 2004")
    by_disease, by_evidence = (groups[groups["grouped_by"] == name] for name in ("disease", "evidence"))
    assert sorted(page.trace("groups", "Women")["x"]) == approx(sorted(by_disease["annual_attributable_deaths"]))
    told = [numbers(text.split(": ")[1])[0] for text in page.texts("#evidence .told")]
    assert sorted(told) == approx(sorted(by_evidence["annual_attributable_deaths"]), rel=0.05)
    assert page.run("document.documentElement.scrollWidth") <= 380


def test_a_choice_is_a_link_and_a_link_to_nothing_says_so(browser, examples):
    page = browser.open(examples, **PANEL)
    page.choose(year="2001", sex="male")
    link = page.copied("#copy-link")
    assert link == page.driver.current_url
    assert link.endswith(
        "#dataset=synthetic_panel&analysis=refit&geo=Synthetic+Country&subgroup=all&year=2001&sex=male"
    )
    answer = page.text("#summary")
    page.driver.refresh()
    assert page.settle().text("#summary") == answer
    page.open(examples, geo="Atlantis")
    assert page.text(".notice") == "There is nothing here for the place “Atlantis”, so this shows United States."


@pytest.mark.parametrize("name", ["examples", "real"])
def test_the_answers_are_the_marts(browser, request, name):
    release = request.getfixturevalue(name)
    assert (release.out / "report.html").stat().st_size < 15e6
    # A view of the real data is slow to open, so each of their datasets shows one analysis.
    one = "dataset, analysis" if name == "examples" else "dataset"
    ran = release.query(
        f"select distinct on ({one}) dataset, analysis from analyses where status = 'ran' order by dataset, analysis"
    )
    totals = release.query(
        "from attributable_deaths union all by name select *, 'both' as sex from total_attributable_deaths"
    ).set_index(["dataset", "analysis", "geo", "subgroup", "year_start", "sex"])
    for index, (dataset, analysis) in enumerate(ran.itertuples(index=False)):
        sex = ["both", "female", "male"][index % 3]
        page = browser.open(release, dataset=dataset, analysis=analysis, sex=sex)
        choice = page.run(f"{VIEW}.then(({{ choice }}) => choice)")
        if choice["geo"] == "all_countries":
            choice = page.open(release, dataset=dataset, analysis=analysis, sex=sex, geo="HUN").run(
                f"{VIEW}.then(({{ choice }}) => choice)"
            )
        answer = page.text("#answer")
        row = totals.loc[dataset, analysis, choice["geo"], choice["subgroup"], int(choice["year"][:4]), sex]
        deaths, *_, share = numbers(answer)
        assert deaths == approx(row["annual_attributable_deaths"], rel=0.05)
        assert share == approx(100 * row["attributable_fraction"], abs=0.5)
        interval = next(text for text in page.texts("#notes li") if "95% interval" in text)
        assert numbers(interval)[1:3] == percents(row["fraction_lower"], row["fraction_upper"])
        fewest, most = numbers(page.text("#range"))[1:3]
        assert fewest <= row["annual_attributable_deaths"] <= most
        assert ("that the data cover" in answer) == (not row["is_complete"])
        assert len(page.texts("#caveats li")) <= 2
        figures = page.figures()
        assert ("life" in figures, "causes" in figures) == (True, row["method"] != "direct")


def test_states_are_a_map_with_their_names(browser, real):
    page = browser.open(real, dataset="us_states", analysis="published", sex="male", geo="KY")
    states = real.rows("attributable_deaths", "us_states", analysis="published", year_start=2004, subgroup="all")
    expected = states.query("geo_level == 'state' and sex == 'male'")["attributable_fraction"]
    tiles = [value for trace in page.traces("places") for line in trace["z"] for value in line if value]
    assert sorted(tiles) == approx(sorted(expected))
    assert page.text("#place-and-time") == "Kentucky, 2004"
    assert len(page.texts("#quality li")) == len(real.failed_checks("us_states"))
    assert page.open(real, dataset="korea").text("#place-and-time") == "South Korea, 2022"


def test_countries_are_a_map_of_their_latest_years(browser, real):
    page = browser.open(real, dataset="who_europe")
    assert page.text("#place-and-time").startswith("7 countries together, ")
    assert f"who_europe: {page.text('#place-and-time')}." in real.printed
    assert page.figures()[0] == "map"
    page.open(real, dataset="who_europe", geo="HUN")
    latest = real.rows("total_attributable_deaths", "who_europe", analysis="pgw").groupby("geo").last()
    (trace,) = page.traces("map")
    assert dict(zip(trace["locations"], trace["z"], strict=True)) == approx(dict(latest["attributable_fraction"]))
    assert page.run("document.querySelectorAll('#map .choroplethlocation[d]').length") == 7
    assert "4 of the 7 countries lack that period" in page.text("#map .units")
    assert page.download("map", "image", "png").stat().st_size > 20_000


def test_a_place_is_found_among_thousands_by_keyboard(browser, extended):
    page = browser.open(extended, dataset="us_2004")
    assert "The highest 20 of 30 reliable estimates. 2,970 unreliable ones are not ranked." in page.text("#places")
    page.find("#dataset").send_keys(Keys.TAB)
    page.press("dona")
    assert page.texts("#places-found li") == ["Doña Ana County, NMcounty"]
    page.press(Keys.ESCAPE)
    assert page.find("#geo").get_attribute("value") == "United States"
    page.press(Keys.CONTROL, "a").press("299 ohio").press(Keys.ARROW_DOWN, Keys.ENTER)
    assert page.text("#place-and-time") == "Number 2991 County, OH, 2004"
    assert "is not reliable" in page.text("#caveats")
    colours = page.traces("places")[0]["marker"]["color"]
    assert (len(colours), colours.index(GREY), colours.count(GREY)) == (21, 1, 1)
    assert set(page.traces("counties")[0]["marker"]["color"]) == {GREY}
    page.press(Keys.TAB).press(Keys.ARROW_DOWN)
    assert "among women aged" in page.text("#answer")
    page.find("#places-table").send_keys(Keys.ENTER)
    assert page.texts("#places caption") == ["The first 200 of 3,000 rows. The CSV has them all."]


def test_death_rates_and_risks_by_smoking_status(browser, extended):
    page = browser.open(extended, dataset="us_2004", sex="male")
    assert page.trace("survey-rates", "Current smokers")["y"] == [1650, 1950, 2250]
    assert page.trace("survey-rates", "Never smokers")["y"] == [None, 650, 750]
    assert page.trace("survey-rates", "Never smokers")["marker"]["color"][-1] == GREY
    assert "adjusted for education" in page.text("#survey-risks .units")
    former = page.trace("survey-risks", "Former smokers")
    assert (former["y"], former["error_y"]["array"]) == ([1.5] * 3, [0.5] * 3)
    assert [colour == GREY for colour in former["marker"]["color"]] == [False, False, True]
    page.find("#rate_cause").send_keys(Keys.ARROW_DOWN)
    assert page.trace("survey-rates", "Current smokers")["y"] == [165, 195, 225]
    assert page.run("document.activeElement.id") == "rate_cause"
    assert "survey-rates" not in page.open(extended, **PANEL).figures()


def test_the_forecast_continues_the_trend_at_its_own_ages_beside_its_record(browser, cases):
    page = browser.open(cases, dataset="future", analysis="pgw")
    by_age = cases.rows("attributable_deaths_by_age", "future", analysis="pgw", year_start=2019).query("age_start < 85")
    last = by_age["attributable_deaths"].sum() / by_age["deaths"].sum()
    forecast = cases.rows("forecasts", "future", analysis="pgw")["attributable_fraction"]
    past, shown, indicative = (page.trace("forecast", name) for name in ("Men", "Men, forecast", "Men, indicative"))
    assert (past["y"][-1], shown["x"]) == (approx(last), [2019, 2024, 2029])
    assert [*shown["y"], *indicative["y"]] == approx([last, *forecast])
    check = cases.row("forecast_checks", "future", analysis="pgw", horizon_years=5)
    misses = [
        100 * abs(check[name] - check["observed_fraction"]) for name in ("forecast_fraction", "unchanged_fraction")
    ]
    assert page.trace("forecast-record", "Men")["x"][:2] == approx(misses, abs=1e-4)


def test_a_report_with_no_room_keeps_each_answer_and_says_what_it_cut(browser, examples, tmp_path):
    script = "drop table if exists survey_risks; drop table if exists survey_death_rates"
    page = browser.open(changed(examples, tmp_path, script, room=1), **PANEL)
    assert page.texts("#year option") == ["2004"]
    assert "each place has only its latest period" in page.text("#cuts")
    assert {"places", "causes", "curves"} <= set(page.figures())


def test_users_text_stays_text(browser, cases):
    page = browser.open(cases, dataset="hostile", geo=HOSTILE, year=HOSTILE)
    assert HOSTILE in page.text(".notice")
    page.drawn()
    assert HOSTILE in page.text("#sheet")
    page.find("#geo").click()
    page.find("#places-table").send_keys(Keys.ENTER)
    assert all(HOSTILE in page.text(part) for part in ("#place-and-time", "#places-found", "#places table"))
    assert "</script><img" in page.text("#places .chart")
    assert page.run("document.querySelectorAll('body img, body b').length") == 0
    assert {row["geo"] for row in page.rows("places")} == {f"'{HOSTILE}", "Plain", "Third"}


def test_it_opens_on_the_lead_analysis_and_place(browser, cases):
    page = browser.open(cases, dataset="headline_lead")
    assert (page.find("#analysis").get_attribute("value"), page.text("#place-and-time")) == ("b", "South Korea, 2004")


def test_one_sex_is_not_passed_off_as_both(browser, cases):
    page = browser.open(cases, dataset="report_men", sex="both")
    assert "among men aged" in page.text("#answer")
    assert page.text(".notice") == "Only men have results here, so there is no total for both sexes."


def test_what_is_excluded_or_left_out_is_said_where_it_shows(browser, cases):
    page = browser.open(cases, dataset="report_less")
    assert page.text("#place-and-time") == "United States (49 of 51 places), 2004"
    assert "report_less: United States (49 of 51 places), 2004" in cases.printed
    assert "(49 of 51 places)" in page.text("#causes .units")
    assert all("excludes California and Texas" in page.text(part) for part in ("#notes", "#citation"))
    page.open(cases, dataset="report_hole")
    assert "Left out: 1,000 deaths a year of women aged 70 to 74 in X (absent)." in page.texts("#notes li")
    assert all("Incomplete data" in page.text(part) for part in ("#trend", "#ages"))
    assert "Some counts are absent" in page.text("#caveats")
    assert page.trace("ages", "Men")["x"][4] is None
    assert page.trace("trend", "Both sexes")["marker"]["symbol"] == ["diamond", "diamond-open"]
    holes = [(55, 64, None), (65, 74, None), (75, 84, 30), (85, None, None)]
    rows = json.dumps([dict(zip(("age_start", "age_end", "annual_deaths"), hole, strict=True)) for hole in holes])
    joined = page.run(f"import('details.js').then(({{ joinedAges }}) => joinedAges({rows}))")
    assert [(row["age_start"], row["age_end"]) for row in joined] == [(55, 74), (75, 84), (85, None)]


def test_a_withheld_number_shows_nowhere(browser, cases):
    page = browser.open(cases, dataset="report_withheld", geo="Small")
    assert page.text("#answer").startswith("The estimate for women and men aged 60 to 74 is withheld, because it ")
    assert ("interval" in page.text("#summary"), page.figures()) == (False, [])
    assert "deaths a year" not in page.text("#citation")
    held = page.run(
        VIEW + ".then(({ tables }) => Object.values(tables).filter(table => table.columns.geo)"
        ".flatMap(table => table.where({ geo: 'Small' })))"
    )
    measures = ("attributable", "annual", "fraction", "years_of_life")
    assert held
    assert {value for row in held for name, value in row.items() if name.startswith(measures)} == {None}


def test_a_replaced_set_is_not_cited_as_the_published_one(browser, cases):
    page = browser.open(cases, dataset="report_own_set")
    assert "came from the set “fenelon_preston_2012”" in page.text("#citation")
    assert "Demography" not in page.text("#citation")


def test_a_caution_stands_beside_the_number_and_names_are_true_of_groups(browser, cases):
    page = browser.open(cases, dataset="caution_survey_kor", analysis="prevalence")
    assert page.text("#answer").startswith("The smoking prevalence method attributes about ")
    assert page.texts("#caveats li")[0].startswith("The estimate rests on American smokers' risks")
    assert "The estimate rests on American" in page.text("#sheet")
    page.open(cases, dataset="report_groups", sex="male")
    labels = page.draw().run("document.querySelector('#groups .chart').layout.yaxis.ticktext")
    assert [label.strip() for label in labels] == [
        "Lung cancer",
        "Heart and circulation (2 causes)",
        "All other causes",
    ]


@pytest.mark.parametrize("inches", [(8.27, 11.69), (8.5, 11)], ids=["A4", "Letter"])
def test_printing_gives_one_page_on_the_chosen_place(browser, examples, inches):
    page = browser.open(examples, dataset="synthetic_panel", analysis="prevalence", geo="Synthetic 1")
    size = dict(zip(("paperWidth", "paperHeight"), inches, strict=True))
    pdf = base64.b64decode(page.driver.execute_cdp_cmd("Page.printToPDF", size)["data"])
    assert len(re.findall(rb"/Type /Page\b", pdf)) == 1
    assert page.text("#answer") in page.text("#sheet")
    assert page.texts("#sheet dt")[:2] == ["Synthetic Upland", "Synthetic Country"]
    assert (len(page.texts("#sheet circle")), len(page.texts("#sheet .cause"))) == (6, 6)
    assert all(words in page.text("#sheet") for words in ("years of life", "Source: Synthetic panel"))


def test_the_exposure_names_the_marts_that_are_read(examples):
    exposure = yaml.safe_load((ROOT / "models/exposures.yml").read_text())["exposures"][0]
    read = {part.mart for part in SLICES.values()} | {"datasets", "headline_deaths", "refreshes"}
    assert set(exposure["depends_on"]) == {f"ref('{mart}')" for mart in read & examples.mart_names()}
