// What folds away under the answer: each sex, the lesser caveats, what is left out, and the warnings.
import { ESTIMATE, known, REPORT } from "./data.js";
import { ages, capital, element, listed, PEOPLE, percent, sentences } from "./format.js";
import { knownNames } from "./names.js";
import { caveatsOf, comparison, folded, listOf } from "./parts.js";

const LEFT_OUT_SHOWN = 4;
const CUTS = [
  null,
  "the smallest places have only every fifth year and their latest period",
  "the smallest places have only their latest period",
  "each place has only its latest period",
  "each place has only its latest period, and the smallest places have none",
];
const CUT_SLICES = {
  totals: "the totals",
  left_out: "deaths left out",
  causes: "diseases",
  groups: "groups of diseases",
  ages: "deaths by age",
  methods: "the comparison of methods",
  life: "life expectancy lost",
  losses: "years and production lost",
  second_hand: "second-hand smoke",
  quitting: "quitting",
  fits: "modal ages and fits",
  sex_ratios: "sex ratios",
  curves: "age curves",
};

export function details(view) {
  const { tables, total } = view;
  const caveats = caveatsOf(total).slice(REPORT.wording.caveats_shown);
  const warnings = tables.warnings.where();
  const counted = (items, name) => items.length > 0 && `${items.length} ${name}${items.length > 1 ? "s" : ""}`;
  const held = [counted(caveats, "more caveat"), counted(warnings, "warning")].filter(Boolean);
  const node = folded(
    "details",
    `More about this estimate${held.length ? `, with ${listed(held)}` : ""}`,
    total?.sex === "both" && element("div", { id: "by-sex" }, comparison(bySex(view))),
    listOf("notes", [...caveats, ...notes(view)]),
    warnings.length > 0 && element("h3", {}, "Warnings on this dataset"),
    listOf("quality", warnings.map((row) => row.message)),
  );
  // With no answer, the reasons are all that there is to read.
  node.open ||= !total;
  return node;
}

function bySex({ tables, choice }) {
  return tables.totals.matching(choice, ...ESTIMATE).map((row) => [capital(PEOPLE[row.sex]), row]);
}

function notes(view) {
  const { dataset, tables, total, analysis } = view;
  if (!total) return known(tables.analyses.where(), "reason").map((row) => `The ${REPORT.wording.methods[row.method]} method did not run: ${row.reason}.`);
  const isEstimated = total.attributable_fraction !== null;
  return [
    dataset.advice,
    isEstimated && intervalSentence(total),
    isEstimated && total.lowest_fraction === null && "There is no range here for other reasonable choices within the method. They can move the answer by more than its interval.",
    exclusions(view),
    ...leftOut(view),
    ...(analysis.notes?.split("; ") ?? []).map((note) => `In this analysis as a whole, ${note}.`),
    analysis.caveat,
  ].filter(Boolean);
}

function fromTo(...limits) {
  const digits = percent(limits[0]) === percent(limits[1]) ? 2 : 1;
  return limits.map((limit) => `${(100 * limit).toFixed(digits)}%`).join(" to ");
}

export function intervalSentence(total) {
  if (total.geo_level === "sum") return "The sum has no 95% interval. Each country has its own.";
  if (total.fraction_lower === null) return "These inputs carry no measure of error, so there is no 95% interval.";
  return `The share's 95% interval, ${fromTo(total.fraction_lower, total.fraction_upper)}, covers only ${listed(total.interval_covers.split(", "))}.`;
}

export function exclusions({ analysis, placeName }) {
  return analysis.excluded && `The analysis excludes ${excludedPlaces(analysis.excluded, placeName)}.`;
}

// The marts join places with commas, which a county's own name also has, so such a list is left as it is.
function excludedPlaces(text, placeName) {
  const parts = text.split(", ");
  const names = parts.map((geo) => (placeName(geo) !== geo ? placeName(geo) : knownNames("state", geo)[0] ?? knownNames("country", geo)[0]));
  return names.every(Boolean) ? listed(names) : text;
}

// Neighbouring ages that lack a count for one reason are told as one.
export function joinedAges(rows) {
  const joined = [];
  for (const row of rows.toSorted((a, b) => a.age_start - b.age_start)) {
    const isAlike = (other) => ["sex", "reason", "places", "annual_deaths", "withheld_reason"].every((name) => other[name] === row[name]);
    const younger = row.annual_deaths === null && joined.find((other) => isAlike(other) && other.age_end === row.age_start - 1);
    if (younger) younger.age_end = row.age_end;
    else joined.push({ ...row });
  }
  return joined;
}

function leftOut({ tables, choice, placeName }) {
  const rows = joinedAges(tables.left_out.matching(choice, "analysis", "geo", "subgroup", "year", "sex"));
  const count = (row) => {
    if (row.said !== null) return row.said;
    return row.withheld_reason ? "a withheld number of" : "an unknown number of";
  };
  const largest = rows.toSorted((a, b) => (b.annual_deaths ?? Infinity) - (a.annual_deaths ?? Infinity) || 0).slice(0, LEFT_OUT_SHOWN);
  return [
    ...largest.map((row) => `Left out: ${count(row)} deaths a year of ${PEOPLE[row.sex]} aged ${ages(row)} in ${placeName(row.places)} (${row.reason}).`),
    rows.length > largest.length && "The mart deaths_left_out lists more.",
  ];
}

// What this file leaves to the marts, so that a missing figure is not taken for missing data.
export function cutsNote({ cuts }) {
  const parts = CUTS.map((text, cut) => {
    const names = Object.keys(CUT_SLICES).filter((name) => cuts[name] === cut).map((name) => CUT_SLICES[name]);
    return names.length && `For ${listed(names)}, ${text}.`;
  });
  return parts.some(Boolean) && sentences("To stay small, this file has less detail than the marts.", ...parts);
}
