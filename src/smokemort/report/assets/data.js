// The embedded tables, as packing.py wrote them. They stay in columns, and only the rows asked for become objects.
export const REPORT = JSON.parse(document.getElementById("data").textContent);
const unpacked = new Map();

class Table {
  constructor(length, columns) {
    Object.assign(this, { length, columns });
  }

  // The rows that have each of `wanted`'s values. A `year` is a whole period, such as "2000-2004".
  where({ year, ...wanted } = {}, names = Object.keys(this.columns)) {
    if (!this.length) return [];
    if (year) Object.assign(wanted, { year_start: firstYear(year), year_end: lastYear(year) });
    const tests = Object.entries(wanted).map(([name, value]) => [this.columns[name].numbers, this.columns[name].values.indexOf(value)]);
    const rows = [];
    for (let index = 0; index < this.length; index++) {
      if (tests.every(([numbers, id]) => numbers[index] === id)) rows.push(this.row(index, names));
    }
    return rows;
  }

  // The rows for the reader's choice of each of `keys`. A choice of both sexes takes the rows of either.
  matching(choice, ...keys) {
    const narrowing = keys.filter((key) => key !== "sex" || choice.sex !== "both");
    return this.where(Object.fromEntries(narrowing.map((key) => [key, choice[key]])));
  }

  row(index, names) {
    const row = {};
    for (const name of names) {
      const { numbers, values } = this.columns[name];
      const number = numbers[index];
      if (values) row[name] = values[number];
      else row[name] = Number.isNaN(number) ? null : Number(number.toPrecision(7));
    }
    if (row.year_start) row.year = row.year_start === row.year_end ? `${row.year_end}` : `${row.year_start}-${row.year_end}`;
    return row;
  }
}

export const firstYear = (year) => Number(year.split("-")[0]);
export const lastYear = (year) => Number(year.split("-").at(-1));
const inflated = (bytes) => new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")));

async function unpack(text) {
  const characters = atob(text);
  const bytes = new Uint8Array(characters.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = characters.charCodeAt(index);
  const headerEnd = 4 + new DataView(bytes.buffer).getUint32(0, true);
  const header = await inflated(bytes.subarray(4, headerEnd)).json();
  const planes = new Uint8Array(await inflated(bytes.subarray(headerEnd)).arrayBuffer());
  let position = 0;
  const tables = {};
  for (const [name, { length, columns }] of Object.entries(header)) {
    for (const column of Object.values(columns)) {
      const joined = new Uint8Array(length * column.width);
      for (let byte = 0; byte < column.width; byte++) {
        for (let index = 0; index < length; index++) joined[index * column.width + byte] = planes[position++];
      }
      const Numbers = column.values ? { 1: Uint8Array, 2: Uint16Array, 4: Uint32Array }[column.width] : Float32Array;
      column.numbers = new Numbers(joined.buffer);
    }
    tables[name] = new Table(length, columns);
  }
  return tables;
}

export function tablesOf(dataset) {
  if (!unpacked.has(dataset)) unpacked.set(dataset, unpack(dataset.tables));
  return unpacked.get(dataset);
}

// The columns that pick one estimate.
export const ESTIMATE = ["analysis", "geo", "subgroup", "year", "sex"];
export const distinct = (rows, key) => [...new Set(rows.map((row) => row[key]))];
export const known = (rows, column) => rows.filter((row) => row[column] !== null);
export const totalsFor = (tables, sex) => (sex === "both" ? tables.both_totals : tables.totals);

export const grouped = (rows, key) => [...Map.groupBy(rows, key).values()];
