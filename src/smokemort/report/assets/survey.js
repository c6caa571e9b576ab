// Figures of death rates and risks by smoking status, from survey records linked to deaths.
import { axisTitle, key, line, logAxis, ownSex, SHAPES } from "./charts.js";
import { distinct, grouped } from "./data.js";
import { DEATHS } from "./deaths.js";
import { causeControl } from "./figure.js";
import { ageBand, listed, PEOPLE, sentences } from "./format.js";
import { causeName } from "./names.js";

const SMOKING = {
  current: { name: "Current smokers", colour: "#a63d7a" },
  former: { name: "Former smokers", colour: "#E69F00" },
  never: { name: "Never smokers", colour: "#009E73" },
};
const SURVEY_RATE = { value: "rate_per_100k", lower: "rate_lower", upper: "rate_upper", format: DEATHS.format };

// A survey describes its own people, whichever place and year are chosen.
function surveyRows(table, choice) {
  const rows = ownSex(table.where(), choice);
  const subgroup = [choice.subgroup, "all", rows[0]?.subgroup].find((name) => rows.some((row) => row.subgroup === name));
  return rows.filter((row) => row.subgroup === subgroup);
}

function surveyPeople(rows) {
  const people = listed(distinct(rows, "sex").sort().map((sex) => PEOPLE[sex]));
  return `The survey's ${people}${rows[0].subgroup === "all" ? "" : ` (${rows[0].subgroup})`}, whichever place and year are chosen.`;
}

// A line for each smoking status and sex over the age groups, set a little apart so that their whiskers can be seen.
function bySmoking(rows, measure, title) {
  const bands = [...new Set(rows.toSorted((a, b) => a.age_start - b.age_start).map(ageBand))];
  const series = Object.keys(SMOKING).flatMap((smoking) => grouped(rows.filter((row) => row.smoking === smoking), (row) => row.sex));
  const hasBoth = distinct(rows, "sex").length > 1;
  // A log scale has no place for zero.
  const drawable = (row) => ({ ...row, [measure.value]: row[measure.value] || null, [measure.lower]: row[measure.lower] || null });
  return {
    key: sentences(
      key(rows, measure, { interval: "Whiskers", incomplete: "Open marks" }),
      rows.some((row) => !row[measure.value]) && "Ages with no deaths or no published value are not drawn.",
    ),
    traces: series.flatMap((own, index) => {
      const [{ smoking, sex }] = own;
      const { name, colour } = SMOKING[smoking];
      const x = (row) => bands.indexOf(ageBand(row)) + (index - (series.length - 1) / 2) * 0.05;
      const style = { name: hasBoth ? `${name.split(" ")[0]}, ${PEOPLE[sex]}` : name, colour, shape: SHAPES[sex], width: 1.5 };
      return line(own.map(drawable), x, measure, { ...style, dash: hasBoth && sex === "female" ? "dot" : "solid" });
    }),
    layout: {
      height: 380,
      showlegend: true,
      xaxis: axisTitle("Age", { showgrid: false, zeroline: false, tickvals: bands.map((_, index) => index), ticktext: bands }),
      yaxis: logAxis(title, rows.flatMap((row) => [row[measure.value], row[measure.lower], row[measure.upper]])),
    },
  };
}

export function surveyRatesFigure(view) {
  const all = surveyRows(view.tables.survey_rates, view.choice);
  if (!all.some((row) => row.rate_per_100k)) return null;
  const { cause, control } = causeControl(view, "rate_cause", all, "all_causes");
  const rows = all.filter((row) => row.cause === cause);
  return {
    id: "survey-rates",
    title: "Death rates by smoking status",
    units: `${causeName(view, cause)}. ${surveyPeople(rows)}`,
    mart: "survey_death_rates",
    usesAnalysis: false,
    rows,
    control,
    ...bySmoking(rows, SURVEY_RATE, "Deaths per 100,000"),
  };
}

export function surveyRisksFigure(view) {
  const found = surveyRows(view.tables.survey_risks, view.choice);
  if (!found.some((row) => row.current_risk || row.former_risk)) return null;
  const analysis = found.some((row) => row.analysis === view.choice.analysis) ? view.choice.analysis : found[0].analysis;
  const all = found.filter((row) => row.analysis === analysis);
  const { cause, control } = causeControl(view, "risk_cause", all, "all_causes");
  const rows = all.filter((row) => row.cause === cause);
  const long = rows.flatMap((row) => ["current", "former"].map((smoking) => (
    { ...row, smoking, risk: row[`${smoking}_risk`], lower: row[`${smoking}_lower`], upper: row[`${smoking}_upper`] }
  )));
  const chart = bySmoking(long, { value: "risk", lower: "lower", upper: "upper", format: (value) => value.toFixed(2) }, "Relative risk");
  chart.layout.shapes = [{ type: "line", xref: "paper", x0: 0, x1: 1, y0: 1, y1: 1, line: { color: SMOKING.never.colour, width: 1.5 } }];
  return {
    id: "survey-risks",
    title: "Risk of death, against never smokers",
    units: `${causeName(view, cause)}, in the analysis “${analysis}”${rows[0].adjusted_for ? `, adjusted for ${rows[0].adjusted_for}` : ""}. Never smokers are the line at 1. ${surveyPeople(rows)}`,
    mart: "survey_risks",
    usesAnalysis: false,
    rows,
    control,
    ...chart,
  };
}
