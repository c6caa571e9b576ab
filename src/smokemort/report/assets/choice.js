// From what the reader asked for to what the data have: the view that the answer and every figure are made from.
import { distinct, firstYear, lastYear, REPORT, tablesOf } from "./data.js";
import { ages, capital, coverage, PEOPLE, period } from "./format.js";
import { analysesOf, datasetName, placesOf } from "./names.js";

const LINKED = ["dataset", "analysis", "geo", "subgroup", "year", "sex", "cause", "rate_cause", "risk_cause", "quit"];
export const CHOICE_NAMES = { dataset: "dataset", analysis: "analysis", geo: "place", subgroup: "subgroup", year: "year" };

export function fromLink() {
  return Object.fromEntries([...new URLSearchParams(location.hash.slice(1))].filter(([name]) => LINKED.includes(name)));
}

export function linkTo(choice) {
  const pairs = LINKED.filter((name) => choice[name] !== undefined).map((name) => [name, choice[name]]);
  return `${location.href.split("#")[0]}#${new URLSearchParams(pairs)}`;
}

export async function viewOf(wanted) {
  const choice = { ...wanted };
  const [offers, notices] = [{}, []];
  // The reader's wish stands if it is on offer. Otherwise the first is taken, and the page says so.
  const settle = (name, values, label = String) => {
    offers[name] = values.map((value) => [value, label(value)]);
    choice[name] = values.includes(wanted[name]) ? wanted[name] : values[0];
    if (values.length && name in CHOICE_NAMES && name in wanted && wanted[name] !== choice[name]) {
      notices.push(`There is nothing here for the ${CHOICE_NAMES[name]} “${wanted[name]}”, so this shows ${label(choice[name])}.`);
    }
  };
  const datasets = new Map(REPORT.datasets.map((dataset) => [dataset.dataset, dataset]));
  settle("dataset", [...datasets.keys()], (name) => datasetName(datasets.get(name)));
  const dataset = datasets.get(choice.dataset);
  const tables = await tablesOf(dataset);
  const analyses = dataset.has_estimates ? analysesOf(dataset, tables) : new Map();
  settle("analysis", [...analyses.keys()], (name) => analyses.get(name).label);

  // A dataset with no estimates may still have age curves.
  const [table, within] = dataset.has_estimates ? [tables.totals, { analysis: choice.analysis }] : [tables.fits, {}];
  dataset.placesByAnalysis ??= new Map();
  if (!dataset.placesByAnalysis.has(choice.analysis)) dataset.placesByAnalysis.set(choice.analysis, placesOf(dataset, tables, table.where(within, ["geo", "geo_level", "members_present", "stands_for_its_place"])));
  const places = dataset.placesByAnalysis.get(choice.analysis);
  const placeName = (geo) => places.get(geo)?.name ?? geo;
  settle("geo", [...places.keys()], placeName);

  let rows = table.where({ ...within, geo: choice.geo });
  const narrow = (name, values, label) => {
    settle(name, values, label);
    rows = rows.filter((row) => row[name] === choice[name]);
  };
  narrow("subgroup", distinct(rows, "subgroup").sort((a, b) => (b === "all") - (a === "all")), (name) => (name === "all" ? "Everyone" : name));
  narrow("year", distinct(rows, "year").sort((a, b) => lastYear(b) - lastYear(a) || firstYear(b) - firstYear(a)), period);
  const sexes = distinct(rows, "sex").sort();
  const both = dataset.has_estimates ? tables.both_totals.matching(choice, "analysis", "geo", "subgroup", "year") : [];
  const hasBoth = dataset.has_estimates ? both.length : sexes.length !== 1;
  settle("sex", [...(hasBoth ? ["both"] : []), ...(rows.length ? sexes : ["female", "male"])], (sex) => (sex === "both" ? "Both sexes" : capital(PEOPLE[sex])));
  if (choice.sex !== "both" && !hasBoth && (sexes.length === 1 || choice.sex !== wanted.sex)) {
    notices.push(sexes.length === 1 ? `Only ${PEOPLE[choice.sex]} have results here, so there is no total for both sexes.` : `There is no total for both sexes here, so this shows ${PEOPLE[choice.sex]}.`);
  }

  const total = dataset.has_estimates ? [...both, ...rows].find((row) => row.sex === choice.sex) : undefined;
  const subgroup = [undefined, "all"].includes(choice.subgroup) ? "" : ` (${choice.subgroup})`;
  const place = `${placeName(choice.geo)}${subgroup}`;
  const who = total && `${capital(PEOPLE[choice.sex])} aged ${ages(total)}, ${place}${coverage(total)}, ${period(choice.year)}`;
  return { dataset, tables, choice, offers, notices, analyses, analysis: analyses.get(choice.analysis), places, placeName, place, subgroup, who, total };
}
