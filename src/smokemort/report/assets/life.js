// Figures of what smoking does to the length of life and to the gaps between regions.
import { axisTitle, bars, overTime, ownSex } from "./charts.js";
import { distinct, known } from "./data.js";
import { ages, capital, coverage, listed, PEOPLE, percent, period, sentences, words } from "./format.js";

const YEARS_LOST = { value: "years_of_life_lost", lower: "years_of_life_lost_lower", upper: "years_of_life_lost_upper", format: (value) => value.toFixed(2) };
const GAP_SHARE = { value: "share_explained", lower: "share_lower", upper: "share_upper", format: percent };

export function lifeFigure({ tables, choice, place, total }) {
  const rows = tables.life.matching(choice, "analysis", "geo", "subgroup");
  const own = known(ownSex(rows, choice).filter((row) => row.year === choice.year), YEARS_LOST.value);
  if (!own.length) return null;
  const values = own.map((row) => `${row.years_of_life_lost.toFixed(1)} years for ${PEOPLE[row.sex]}`);
  return {
    id: "life",
    title: "Life expectancy lost",
    units: `Years lost to smoking by the average person, smoker or not, at ages ${ages(own[0])}. ${place}${coverage(total)}, ${period(choice.year)}.`,
    mart: "life_expectancy",
    rows,
    told: [`${listed(values)}.`],
    ...(distinct(rows, "year").length > 1 && overTime(rows, choice, YEARS_LOST, axisTitle("Years", { rangemode: "tozero" }))),
  };
}

export function gapsFigure({ tables, choice, subgroup }) {
  const rows = tables.gaps.matching(choice, "analysis", "subgroup", "year", "sex");
  if (!known(rows, GAP_SHARE.value).some((row) => row.is_reliable)) return null;
  // A share of a gap that is near zero can be any size, so it gets no bar.
  const drawn = rows.map((row) => (row.is_reliable === false ? { ...row, share_explained: 0, share_lower: null, share_upper: null, is_unreliable: false, said: row.is_complete ? "gap too uncertain" : "not known" } : row));
  const absent = distinct(known(rows, "places_absent"), "places_absent");
  const chart = bars(drawn, GAP_SHARE, {
    group: (row) => row.comparison,
    label: (row) => words(row.comparison),
    title: "Share of the gap",
    tickformat: ".0%",
  });
  for (const trace of chart.traces ?? []) trace.hovertext &&= trace.hovertext.map((text, index) => (trace.x[index] ? text : ""));
  return {
    id: "gaps",
    title: "Regional gaps",
    units: sentences(
      `Share of the gap in age-standardized death rates that goes when smoking is removed. ${capital(PEOPLE[choice.sex])} aged ${ages(rows[0])}${subgroup}, ${period(choice.year)}.`,
      absent.length && `Absent: ${absent.join("; ")}.`,
    ),
    mart: "regional_gaps",
    rows,
    ...chart,
  };
}
