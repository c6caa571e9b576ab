// The fact sheet of the chosen place, which is all that is printed. It must fit on one page of A4 or Letter.
import { answer, officialOf, otherMethods } from "./answer.js";
import { COLOURS, FEWEST_BARS, isUnreliable, SHARE } from "./charts.js";
import { toldOf } from "./costs.js";
import { distinct, ESTIMATE, known, REPORT, totalsFor } from "./data.js";
import { causesOf, DEATHS } from "./deaths.js";
import { exclusions } from "./details.js";
import { ages, coverage, element, flags, midYear, percent, period } from "./format.js";
import { causeName, datasetName } from "./names.js";
import { caveatsOf, comparison, listOf, placeAndTime } from "./parts.js";

const SHEET = { causes: 6, methods: 3, costs: 3, warnings: 2 };
const FILES_SHOWN = 8;
const TREND = { width: 330, height: 150, left: 34, right: 14, top: 10, bottom: 20 };

export function sheet(view) {
  const { dataset, tables, choice, total, analysis } = view;
  const part = (title, ...content) => content.some(Boolean) && element("section", {}, element("h3", {}, title), ...content);
  const heading = [
    element("p", { className: "kicker" }, `Deaths from smoking${dataset.is_synthetic ? ": synthetic data" : ""}`),
    choice.geo && element("h2", {}, placeAndTime(view)),
    element("p", { className: "lead" }, ...answer(total)),
  ];
  if (!total) return heading.filter(Boolean);
  const costs = [tables.losses, tables.second_hand_told, tables.quitting_told].flatMap((table) => toldOf(table, choice).slice(0, 2));
  const official = officialOf(view);
  const [wider, others] = [widerPlaces(view), otherMethods(view)];
  const warnings = tables.warnings.where().map((row) => `Somewhere in this dataset: ${row.message.split(/(?<=\.) /)[0]}`);
  const more = (items, shown, name) => items.length > shown && `The full report has ${items.length - shown} more ${name}${items.length > shown + 1 ? "s" : ""}.`;
  return [
    ...heading,
    total.said_range && element("p", {}, total.said_range),
    element(
      "div",
      { className: "columns" },
      part("Share of deaths over time", trendLine(view)),
      part("Deaths a year by disease, and their share of its deaths", ...causeBars(view)),
      wider.length > 0 && part("For comparison", comparison(wider)),
      others.length > 0 && part("Other methods give", comparison(others.slice(0, SHEET.methods)), more(others, SHEET.methods, "estimate")),
    ),
    part("What it costs", listOf("", costs.slice(0, SHEET.costs))),
    part("The official figure", official && element("p", {}, official.said_figure)),
    part("Before you quote this", listOf("", [...caveatsOf(total), exclusions(view), ...warnings.slice(0, SHEET.warnings), more(warnings, SHEET.warnings, "warning")].filter(Boolean))),
    element("p", { className: "source" }, `Method: ${analysis.label}. Source: ${source(view)}`),
  ].filter(Boolean);
}

// The nearest place that holds the chosen one, and the widest. A country's is the sum of all countries.
function widerPlaces({ dataset, tables, choice, places, placeName, subgroup }) {
  const parents = new Map(tables.places.where().map((place) => [place.geo, place.parent]));
  const above = [];
  for (let geo = parents.get(choice.geo); geo && !above.includes(geo); geo = parents.get(geo)) above.push(geo);
  if (places.get(dataset.lead_geo)?.level === "sum" && choice.geo !== dataset.lead_geo) above.push(dataset.lead_geo);
  const rows = above.flatMap((geo) => totalsFor(tables, choice.sex).matching({ ...choice, geo }, ...ESTIMATE));
  return [...new Set([rows[0], rows.at(-1)])].filter(Boolean).map((row) => [`${placeName(row.geo)}${subgroup}${coverage(row)}`, row]);
}

function causeBars(view) {
  const rows = known(causesOf(view), DEATHS.value).filter((row) => row.cause !== "all_causes").slice(0, SHEET.causes);
  return rows.map((row) => {
    const bar = rows.length >= FEWEST_BARS && element("span", { className: "bar" });
    if (bar) bar.style.width = `${(100 * row[DEATHS.value]) / rows[0][DEATHS.value]}%`;
    const said = [row.said, ...flags([{ is_complete: row.is_complete, is_unreliable: row.is_unreliable }])].join(", ");
    return element("div", { className: "cause" }, element("span", {}, causeName(view, row.cause)), element("span", {}, said), bar);
  });
}

function drawing(tag, attributes, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

// Drawn here, because the chart library cannot measure its text in a part of the page that only shows in print.
// It has only the periods with the same ages and places as the answer.
function trendLine({ tables, choice, total }) {
  const all = known(totalsFor(tables, choice.sex).matching(choice, "analysis", "geo", "subgroup", "sex"), SHARE.value);
  const rows = all.filter((row) => ages(row) === ages(total) && coverage(row) === coverage(total)).sort((a, b) => midYear(a) - midYear(b));
  const [first, last] = [rows[0], rows.at(-1)];
  if (rows.length < 2 || midYear(first) === midYear(last)) return null;
  const { width, height, left, right, top, bottom } = TREND;
  const highest = Math.ceil(20 * Math.max(...rows.map((row) => row[SHARE.value]), 0.01)) / 20;
  const x = (row) => left + ((width - left - right) * (midYear(row) - midYear(first))) / (midYear(last) - midYear(first));
  const y = (share) => top + (height - top - bottom) * (1 - share / highest);
  const isDoubtful = (row) => !row.is_complete || isUnreliable(row);
  const chart = drawing(
    "svg",
    { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": "Share of deaths over time" },
    ...[0, highest].flatMap((share) => [
      drawing("line", { x1: left, x2: width - right, y1: y(share), y2: y(share), stroke: "#c9d0d8" }),
      drawing("text", { x: left - 5, y: y(share) + 4, "text-anchor": "end" }, `${Math.round(100 * share)}%`),
    ]),
    drawing("text", { x: left, y: height - 3 }, `${period(first.year)}: ${percent(first[SHARE.value])}`),
    drawing("text", { x: width - right, y: height - 3, "text-anchor": "end" }, `${period(last.year)}: ${percent(last[SHARE.value])}`),
    drawing("polyline", { points: rows.map((row) => `${x(row)},${y(row[SHARE.value])}`).join(" "), fill: "none", stroke: COLOURS.both, "stroke-width": 2 }),
    ...rows.map((row) => drawing("circle", { cx: x(row), cy: y(row[SHARE.value]), r: 2.5, stroke: COLOURS.both, fill: isDoubtful(row) ? "#fff" : COLOURS.both })),
  );
  return element("div", {}, chart, rows.some(isDoubtful) && element("p", { className: "source" }, "Open marks are incomplete or unreliable."));
}

export function source({ dataset, tables }) {
  const files = distinct(tables.files.where(), "file");
  const shown = files.length > FILES_SHOWN ? [...files.slice(0, FILES_SHOWN), `and ${files.length - FILES_SHOWN} more`] : files;
  return `${datasetName(dataset)}. Files: ${shown.join(", ")}. ${REPORT.refresh}, smokemort ${REPORT.version}.`;
}
