// Words and numbers. Users' text reaches the page only through `element` and the charts only through `plain`.
const PEOPLE = { both: "women and men", female: "women", male: "men" };

const byId = (id) => document.getElementById(id);
const whole = (value) => Math.round(value).toLocaleString("en-US");
const percent = (value) => `${(100 * value).toFixed(1)}%`;
const roughPercent = (value) => (value > 0 && value < 0.01 ? percent(value) : `${Math.round(100 * value)}%`);
const period = (year) => year.replace("-", "–");
const ages = (row) => (row.age_end === null ? `${row.age_start} and over` : `${row.age_start} to ${row.age_end}`);
const ageBand = (row) => (row.age_end === null ? `${row.age_start}+` : `${row.age_start}–${row.age_end}`);
const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);
const words = (name) => capital(name.replaceAll("_", " ").replace(/\bicd\b/, "ICD"));
const midYear = (row) => (row.year_start + row.year_end) / 2;
const sentences = (...parts) => parts.filter(Boolean).join(" ");
const listed = (items) => new Intl.ListFormat("en-GB").format(items);
const blank = (row) => (row.withheld_reason ? "withheld" : "no estimate");
const coverage = (row) => (row.members_present < row.members_total ? ` (${whole(row.members_present)} of ${whole(row.members_total)} places)` : "");
const isNarrow = () => innerWidth < 500;

// Three digits, or two where the interval's margin is larger than the third can tell. The printed summary rounds alike.
function roundingStep({ annual_attributable_deaths: deaths, annual_upper: upper }) {
  const first = Math.floor(Math.log10(Math.max(deaths, 1)));
  const margin = (upper ?? deaths) - deaths;
  return 10 ** Math.max(first - (margin >= 10 ** (first - 1) ? 1 : 2), 0);
}

function deathsAYear(row) {
  const [deaths, step] = [row.annual_attributable_deaths, roundingStep(row)];
  return deaths < 1 ? `${Number(deaths.toPrecision(1))}` : whole(Math.round(deaths / step) * step);
}

// Two digits, in millions or more where it is so large. The printed summary rounds alike.
function roughly(value) {
  const rounded = Number(value.toPrecision(2));
  const [size, name] = [[1e12, "trillion"], [1e9, "billion"], [1e6, "million"]].find(([each]) => rounded >= each) ?? [];
  if (name) return `${(rounded / size).toLocaleString("en-US")} ${name}`;
  return value >= 1 ? whole(rounded) : `${Number(value.toPrecision(1))}`;
}

// Limits are rounded outward, so that rounding never narrows an interval.
function deathsInterval(row) {
  const step = roundingStep(row);
  return `${whole(Math.floor(row.annual_lower / step) * step)} to ${whole(Math.ceil(row.annual_upper / step) * step)}`;
}

function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.filter(Boolean));
  return node;
}

// The marts' messages put settings between backticks.
function withCode(text) {
  return text.split(/`([^`]+)`/).map((part, index) => (index % 2 ? element("code", {}, part) : part));
}

// Plotly reads a subset of HTML in its labels.
function plain(text) {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}

// `text` broken at spaces into lines that each `fit`, where a word allows it.
function wrapped(text, fits) {
  const lines = [];
  for (const word of text.split(" ")) {
    if (lines.length && fits(`${lines.at(-1)} ${word}`)) lines.push(`${lines.pop()} ${word}`);
    else lines.push(word);
  }
  return lines;
}

function flags(dataset, rows) {
  return [
    dataset.is_synthetic && "Synthetic data",
    rows.some((row) => row.is_complete === false) && "Incomplete data",
    rows.some((row) => row.is_approximate) && "Approximate",
    rows.some((row) => row.is_rounded) && "Rounded counts",
  ].filter(Boolean);
}

function badges(labels) {
  return element("div", { className: "badges" }, ...labels.map((label) => element("span", { className: "badge" }, label)));
}
