// The page's own small words. Whatever the summary and the workbook also say comes ready in the columns named `said`.
// Users' text reaches the page only through `element`, and the charts only through `plain`.
import { REPORT } from "./data.js";

export const PEOPLE = REPORT.wording.people;

export const byId = (id) => document.getElementById(id);
export const whole = (value) => Math.round(value).toLocaleString("en-US");
export const percent = (value) => `${(100 * value).toFixed(1)}%`;
export const period = (year) => year.replace("-", "–");
export const ages = (row) => (row.age_end === null ? `${row.age_start} and over` : `${row.age_start} to ${row.age_end}`);
export const ageBand = (row) => (row.age_end === null ? `${row.age_start}+` : `${row.age_start}–${row.age_end}`);
export const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);
export const words = (name) => capital(name.replaceAll("_", " ").replace(/\bicd\b/, "ICD"));
export const midYear = (row) => (row.year_start + row.year_end) / 2;
export const sentences = (...parts) => parts.filter(Boolean).join(" ");
export const listed = (items) => new Intl.ListFormat("en-GB").format(items);
export const blank = (row) => (row.withheld_reason ? "withheld" : "no estimate");
export const coverage = (row) => row.coverage ?? "";
export const isNarrow = () => innerWidth < 500;

export function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.filter(Boolean));
  return node;
}

// The marts' messages put settings between backticks.
export function withCode(text) {
  return text.split(/`([^`]+)`/).map((part, index) => (index % 2 ? element("code", {}, part) : part));
}

// Plotly reads a subset of HTML in its labels.
export function plain(text) {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}

// `text` broken at spaces into lines that each `fit`, where a word allows it.
export function wrapped(text, fits) {
  const lines = [];
  for (const word of text.split(" ")) {
    if (lines.length && fits(`${lines.at(-1)} ${word}`)) lines.push(`${lines.pop()} ${word}`);
    else lines.push(word);
  }
  return lines;
}

// The names of the flags that any of the rows raises.
export function flags(rows) {
  return REPORT.wording.flags.filter(([column, value]) => rows.some((row) => row[column] === value)).map(([, , name]) => name);
}

export function badges(labels) {
  return element("div", { className: "badges" }, ...labels.map((label) => element("span", { className: "badge" }, label)));
}
