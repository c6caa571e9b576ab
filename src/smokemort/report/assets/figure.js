// A figure's frame: its title, units, flags and source, and the buttons that show or save its numbers.
import { COLOURS } from "./charts.js";
import { distinct, known } from "./data.js";
import { columnsOf, downloadCsv, downloadImage } from "./downloads.js";
import { badges, capital, element, flags, sentences, whole, words } from "./format.js";
import { causeName, datasetName } from "./names.js";

const TABLE_ROWS = 200;

// A figure has `traces` and a `layout` to draw, or sentences that are `told`, or both.
export function figure(view, { id, title, units, key, mart, rows = [], drawn = rows, told = [], traces, layout, control, onPick, isWide, usesAnalysis = true }) {
  const { dataset, analysis, total } = view;
  const caption = {
    title,
    units: sentences(units, key),
    labels: [...(dataset.is_synthetic ? ["synthetic data"] : []), ...flags(drawn)].map(capital),
    source: sentences(`Source: ${datasetName(dataset)} (${mart}).`, usesAnalysis && `${analysis.label}.`),
  };
  const chart = traces && chartOf(traces, layout, `${title}. ${caption.units}`, onPick);
  const numbers = element("div", { className: "numbers", hidden: true, tabIndex: 0, role: "region", ariaLabel: `${title}: the numbers` });
  const button = (name, label, onclick) => element("button", { id: `${id}-${name}`, type: "button", ariaLabel: `${label}: ${title}`, onclick }, label);
  const toggle = button("table", "Table", () => {
    numbers.replaceChildren(numbersTable(rows));
    numbers.hidden = !numbers.hidden;
    toggle.ariaExpanded = String(!numbers.hidden);
  });
  toggle.ariaExpanded = "false";
  const origin = { dataset: dataset.dataset, is_synthetic: dataset.is_synthetic };
  const apartFromPage = { ...caption, source: sentences(caption.source, usesAnalysis && total?.caution) };
  const buttons = [
    rows.length && toggle,
    rows.length && button("csv", "CSV", () => downloadCsv(id, rows.map((row) => ({ ...origin, ...row })))),
    chart && button("image", "Image", () => downloadImage(id, { traces, layout: chart.layout }, apartFromPage)),
  ];
  const node = element(
    "figure",
    { id, className: isWide ? "wide" : "" },
    element("h3", {}, title),
    caption.units && element("p", { className: "units" }, caption.units),
    badges(caption.labels),
    ...told.map((text) => element("p", { className: "told" }, text)),
    control,
    chart?.node,
    element("figcaption", { className: "source" }, element("span", {}, caption.source), element("div", {}, ...buttons)),
    numbers,
  );
  return { node, draw: chart?.draw };
}

function chartOf(traces, own, ariaLabel, onPick) {
  const axis = { gridcolor: COLOURS.grid, zerolinecolor: "#b9c2cc", automargin: true, fixedrange: true };
  const layout = {
    height: 320,
    margin: { l: 8, r: 12, t: 8, b: 8 },
    font: { family: "system-ui, Arial, sans-serif", size: 12, color: COLOURS.ink },
    legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom", traceorder: "normal", itemclick: false, itemdoubleclick: false },
    hovermode: "closest",
    dragmode: false,
    ...own,
    xaxis: { ...axis, ...own.xaxis },
    yaxis: { ...axis, ...own.yaxis },
  };
  const node = element("div", { className: "chart", role: "img", ariaLabel });
  // Beside a taller figure, a chart of lines grows into some of the space.
  const canGrow = traces.every((trace) => !trace.type);
  Object.assign(node.style, { minHeight: `${layout.height}px`, maxHeight: `${layout.height * (canGrow ? 1.5 : 1)}px` });
  const draw = async () => {
    node.style.minHeight = node.style.maxHeight = `${node.clientHeight}px`;
    // Plotly writes its ranges into what it is given, and an image must find its own.
    await Plotly.newPlot(node, structuredClone(traces), structuredClone({ ...layout, height: node.clientHeight }), { displayModeBar: false, responsive: true });
    if (onPick) node.on("plotly_click", ({ points }) => onPick(points[0]));
  };
  return { node, layout, draw };
}

function numbersTable(rows) {
  const shown = rows.slice(0, TABLE_ROWS);
  const columns = columnsOf(shown).filter((column) => known(shown, column).length);
  const cell = (value) => element("td", {}, String(value ?? ""));
  return element(
    "table",
    {},
    rows.length > shown.length && element("caption", {}, `The first ${shown.length} of ${whole(rows.length)} rows. The CSV has them all.`),
    element("thead", {}, element("tr", {}, ...columns.map((column) => element("th", { scope: "col" }, words(column))))),
    element("tbody", {}, ...shown.map((row) => element("tr", {}, ...columns.map((column) => cell(row[column]))))),
  );
}

// The cause that a figure shows, which is the reader's if it has it, and the control that changes it.
export function causeControl(view, id, rows, preferred) {
  const { choice, choose } = view;
  const causes = distinct(rows, "cause");
  const cause = [choice[id], preferred, causes[0]].find((name) => causes.includes(name));
  const options = causes.map((name) => new Option(causeName(view, name), name, false, name === cause));
  const control = element("select", { id, ariaLabel: "Cause", onchange: () => choose({ [id]: control.value }) }, ...options);
  return { cause, control: causes.length > 1 && control };
}
