// Taking things out of the page: a figure's rows as CSV, its chart as an image, and text to the clipboard.
import { COLOURS } from "./charts.js";
import { element, wrapped } from "./format.js";

const IMAGE = { width: 820, margin: 24, scale: 2 };

function save(name, file) {
  const link = element("a", { href: URL.createObjectURL(file), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

export const columnsOf = (rows) => [...new Set(rows.flatMap(Object.keys))].filter((column) => !/^(year|coverage|stands_for_its_place|said(_.*)?)$/.test(column));

function csvCell(value) {
  if (typeof value !== "string") return value ?? "";
  // A spreadsheet would run text that starts like a formula.
  const text = /^\s*[=+\-@]|^[\t\r]/.test(value) ? `'${value}` : value;
  return `"${text.replaceAll('"', '""')}"`;
}

export function downloadCsv(name, rows) {
  const columns = columnsOf(rows);
  const lines = [columns, ...rows.map((row) => columns.map((column) => csvCell(row[column])))];
  save(`${name}.csv`, new Blob(["\ufeff", lines.map((line) => line.join(",")).join("\r\n"), "\r\n"], { type: "text/csv" }));
}

// An image travels without its page, so it carries its own title, units, flags and source.
export async function downloadImage(name, { traces, layout }, { title, units, labels, source }) {
  const { width, margin, scale } = IMAGE;
  const inner = width - 2 * margin;
  const chart = new Image();
  chart.src = await Plotly.toImage(structuredClone({ data: traces, layout }), { format: "png", width: inner, height: layout.height, scale });
  await chart.decode();
  const canvas = element("canvas", {});
  const pen = canvas.getContext("2d");
  const lines = (text, size, weight, colour) => {
    const font = `${weight} ${size}px system-ui, Arial, sans-serif`;
    pen.font = font;
    return (text ? wrapped(text, (each) => pen.measureText(each).width <= inner) : []).map((each) => ({ text: each, font, colour, height: 1.45 * size }));
  };
  const parts = [
    ...lines(title, 19, 700, COLOURS.ink),
    ...lines(units, 13, 400, "#56616e"),
    ...lines(labels.join(" · "), 13, 700, "#8a5a00"),
    { height: 8 },
    { image: chart, height: layout.height },
    { height: 8 },
    ...lines(source, 11, 400, "#56616e"),
  ];
  canvas.width = scale * width;
  canvas.height = scale * parts.reduce((sum, part) => sum + part.height, 2 * margin);
  pen.fillStyle = "#fff";
  pen.fillRect(0, 0, canvas.width, canvas.height);
  pen.scale(scale, scale);
  pen.textBaseline = "top";
  let top = margin;
  for (const part of parts) {
    if (part.image) pen.drawImage(part.image, margin, top, inner, part.height);
    if (part.text) Object.assign(pen, { font: part.font, fillStyle: part.colour }).fillText(part.text, margin, top, inner);
    top += part.height;
  }
  canvas.toBlob((file) => save(`${name}.png`, file));
}

export function copyButton(id, label, text) {
  const status = element("span", { className: "status", role: "status" });
  const onclick = () => Promise.resolve().then(() => navigator.clipboard.writeText(text())).then(
    () => (status.textContent = "Copied."),
    () => (status.textContent = "The browser did not allow copying. Select the text and copy it yourself."),
  );
  return element("div", { className: "copy" }, element("button", { id, type: "button", onclick }, label), status);
}
