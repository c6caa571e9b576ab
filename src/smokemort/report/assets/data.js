// Unpacking the embedded tables, and handing rows back out as CSV.
const REPORT = JSON.parse(document.getElementById("data").textContent);
const unpacked = new Map();

async function tablesOf(dataset) {
  if (!unpacked.has(dataset)) {
    const bytes = Uint8Array.from(atob(dataset.tables), (character) => character.charCodeAt(0));
    const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
    const packed = await new Response(stream).json();
    unpacked.set(dataset, Object.fromEntries(Object.entries(packed).map(([name, table]) => [name, rowsOf(table)])));
  }
  return unpacked.get(dataset);
}

function rowsOf({ length, columns }) {
  const entries = Object.entries(columns);
  return Array.from({ length }, (_, index) => {
    const row = {};
    for (const [name, column] of entries) row[name] = column.ids ? column.values[column.ids[index]] : column[index];
    if (row.year_start) row.year = span(row.year_start, row.year_end);
    return row;
  });
}

// The rows that agree with the reader's choice on each of `keys`.
function matching(rows, choice, ...keys) {
  return rows.filter((row) => keys.every((key) => row[key] === choice[key]));
}

function distinct(rows, key) {
  return [...new Set(rows.map((row) => row[key]))];
}

function csvCell(value) {
  if (typeof value !== "string") return value ?? "";
  // A spreadsheet would run text that starts like a formula.
  const text = /^\s*[=+\-@]|^[\t\r]/.test(value) ? `'${value}` : value;
  return `"${text.replaceAll('"', '""')}"`;
}

function downloadCsv(name, rows) {
  const columns = [...new Set(rows.flatMap(Object.keys))].filter((column) => column !== "year");
  const lines = [columns, ...rows.map((row) => columns.map((column) => csvCell(row[column])))];
  const file = new Blob(["\ufeff", lines.map((line) => line.join(",")).join("\r\n"), "\r\n"], { type: "text/csv" });
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(file), download: `${name}.csv` });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}
