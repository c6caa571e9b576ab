// Words and numbers. Users' text reaches the page only through `element` and the charts only through `plain`.
const PEOPLE = { female: "women", male: "men" };
const METHODS = {
  pgw: "Preston-Glei-Wilmoth",
  prevalence: "Smoking prevalence",
  impact_ratio: "Smoking impact ratio",
  peto_lopez: "Peto-Lopez",
};

const whole = (value) => Math.round(value).toLocaleString("en-US");
const percent = (value) => `${(100 * value).toFixed(1)}%`;
const span = (start, end) => (start === end ? `${start}` : `${start}–${end}`);
const ages = (row) => (row.age_end === null ? `${row.age_start} and over` : `${row.age_start} to ${row.age_end}`);
const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);
const words = (name) => capital(name.replaceAll("_", " ").replace(/\bicd\b/, "ICD"));
const midYear = (row) => (row.year_start + row.year_end) / 2;

function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.filter((child) => child !== null && child !== false));
  return node;
}

// Plotly reads a subset of HTML in its labels.
function plain(text) {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}

function shortened(text, length) {
  return text.length > length ? `${text.slice(0, length - 1)}…` : text;
}

function badges(dataset, rows) {
  const labels = [
    dataset.is_synthetic && "Synthetic data",
    rows.some((row) => row.is_complete === false) && "Incomplete data",
  ];
  return element("div", {}, ...labels.map((label) => label && element("span", { className: "badge" }, label)));
}
