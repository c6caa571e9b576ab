// The two kinds of chart that most figures use. Grey always means unreliable, and open or hatched means incomplete.
// The colours are Okabe and Ito's, which stay apart under colour blindness.
import { distinct, grouped, known } from "./data.js";
import { ageBand, blank, capital, flags, isNarrow, midYear, PEOPLE, percent, period, plain, sentences, wrapped } from "./format.js";

export const COLOURS = { both: "#1f5f5b", female: "#D55E00", male: "#0072B2", unreliable: "#b4bbc4", ink: "#1c2530", grid: "#e8ebef" };
// Fewer bars than this are told in words.
export const FEWEST_BARS = 3;
export const SHAPES = { both: "diamond", female: "circle", male: "square" };

export const isUnreliable = (row) => row.is_unreliable === true;
export const axisTitle = (text, more) => ({ title: { text, standoff: 8 }, ...more });
export const ownSex = (rows, choice) => rows.filter((row) => choice.sex === "both" || row.sex === choice.sex);

export function logAxis(text, values) {
  const positive = values.filter((value) => value > 0);
  const ratio = Math.max(...positive) / Math.min(...positive);
  // Ticks at every digit, at 1, 2 and 5, or only at powers of ten.
  const dtick = ratio < 6 ? "D1" : ratio < 300 ? "D2" : 1;
  return axisTitle(`${text} (log scale)`, { type: "log", dtick, tickformat: ",~r", minorloglabels: "complete" });
}

export function yearAxis(rows) {
  const years = rows.map(midYear);
  const length = Math.max(...years) - Math.min(...years);
  return { tickformat: "d", showgrid: false, ...(length < 8 ? { dtick: isNarrow() && length > 4 ? 2 : 1 } : {}) };
}

// A measure names its column, those of its limits, and how to write it.
export const SHARE = { value: "attributable_fraction", lower: "fraction_lower", upper: "fraction_upper", format: percent };

export function described(row, { value, lower, upper, format }) {
  if (row[value] === null) return blank(row);
  return [
    format(row[value]),
    (row[lower] ?? null) !== null && ` (${format(row[lower])} to ${format(row[upper])})`,
    isUnreliable(row) && ", unreliable",
    row.is_complete === false && ", incomplete",
  ].filter(Boolean).join("");
}

function errorBars(rows, { value, lower, upper }, color) {
  const reach = (limit) => rows.map((row) => (row[value] === null || (row[limit] ?? null) === null ? null : Math.abs(row[limit] - row[value])));
  return { array: reach(upper), arrayminus: reach(lower), color, thickness: 1.1, width: 2.5, visible: rows.some((row) => (row[lower] ?? null) !== null) };
}

// What the marks mean, for those that the rows have.
export function key(rows, measure, { interval, incomplete }) {
  return sentences(
    measure.lower && known(rows, measure.lower).length && `${interval} are 95% intervals.`,
    rows.some(isUnreliable) && "Grey is unreliable, because its counts are too small.",
    rows.some((row) => row.is_complete === false) && `${incomplete} rest on incomplete data.`,
    rows.some((row) => row.withheld_reason) && "Some values are withheld.",
  );
}

// One line with its marks, and its interval as a band or, where a band would mislead, as whiskers. A blank is a break.
export function line(rows, x, measure, { name, colour, shape, width = 2, dash, band, ...more }) {
  const own = rows.toSorted((a, b) => x(a) - x(b));
  const column = (name) => own.map((row) => row[name]);
  const edge = { x: own.map(x), mode: "lines", line: { width: 0 }, hoverinfo: "skip", showlegend: false };
  const edges = [{ ...edge, y: column(measure.lower) }, { ...edge, y: column(measure.upper), fill: "tonexty", fillcolor: `${colour}26` }];
  return [
    ...(band ? edges : []),
    {
      name,
      x: own.map(x),
      y: column(measure.value),
      mode: "lines+markers",
      hovertext: own.map((row) => `${name}, ${row.age_midpoint ?? (row.year ? period(row.year) : ageBand(row))}: ${described(row, measure)}`),
      hoverinfo: "text",
      error_y: band ? undefined : errorBars(own, measure, `${colour}99`),
      line: { color: colour, width, dash },
      marker: {
        color: own.map((row) => (isUnreliable(row) ? COLOURS.unreliable : colour)),
        size: own.length > 25 ? 4.5 : 7,
        symbol: own.map((row) => (row.is_complete === false ? `${shape}-open` : shape)),
        line: { width: own.map((row) => (row.is_complete === false ? 1.25 : 0)) },
      },
      ...more,
    },
  ];
}

// One line for each sex over the years. The sexes differ in shape as well as colour, and the chosen one is heavier.
export function overTime(rows, choice, measure, yaxis) {
  const band = Boolean(measure.lower) && distinct(rows, "year").length > 3 && rows.every((row) => row[measure.lower] !== null);
  return {
    key: key(rows, measure, { interval: band ? "Bands" : "Whiskers", incomplete: "Open marks" }),
    traces: grouped(rows, (row) => row.sex).flatMap((own) => {
      const [{ sex }] = own;
      const name = sex === "both" ? "Both sexes" : capital(PEOPLE[sex]);
      return line(own, midYear, measure, { name, colour: COLOURS[sex], shape: SHAPES[sex], width: sex === choice.sex ? 3 : 1.5, band });
    }),
    layout: { showlegend: true, xaxis: yearAxis(rows), yaxis },
  };
}

function tickLabel(text, isChosen) {
  const length = isNarrow() ? 19 : 32;
  const lines = wrapped(text, (each) => each.length <= length);
  const kept = lines.slice(0, 4).map((each, index) => (each.length > length || (index === 3 && lines.length > 4) ? `${each.slice(0, length - 1)}…` : each));
  return kept.map((each) => `${isChosen ? `<b>${plain(each)}</b>` : plain(each)} `).join("<br>");
}

// Horizontal bars in the order given, or sentences in place of one or two. Rows with the same `group` are the sexes side
// by side under one label.
export function bars(rows, measure, { group, label, text = (row) => row.said ?? measure.format(row[measure.value]), isChosen, title, tickformat }) {
  const groups = grouped(rows, group);
  const sexes = distinct(rows, "sex").sort();
  const thickness = 0.76 / sexes.length;
  const position = (row) => groups.findIndex((each) => each.includes(row)) + (sexes.indexOf(row.sex) - (sexes.length - 1) / 2) * thickness;
  const written = (row) => (row[measure.value] === null ? blank(row) : text(row));
  if (rows.length < FEWEST_BARS) {
    const name = (row) => `${label(row)}${sexes.length > 1 ? `, ${PEOPLE[row.sex]}` : ""}`;
    const doubts = (row) => flags([{ is_complete: row.is_complete, is_unreliable: row.is_unreliable }]);
    return { told: rows.map((row) => `${name(row)}: ${[written(row), ...doubts(row)].join(", ")}.`) };
  }
  const end = (row) => Math.max(0, row[measure.value] ?? 0, row[measure.upper] ?? 0);
  const low = Math.min(0, ...rows.map((row) => Math.min(row[measure.value] ?? 0, row[measure.lower] ?? 0)));
  const high = Math.max(...rows.map(end));
  // Room for the figure beside the longest bar, which takes more of a narrow screen.
  const room = (1 + Math.max(...rows.map((row) => written(row).length))) * (isNarrow() ? 0.062 : 0.03) * (high - low) || 1;
  const hasChosen = Boolean(isChosen) && rows.some(isChosen);
  const fill = (row) => (isUnreliable(row) ? COLOURS.unreliable : `${COLOURS[row.sex]}${hasChosen && !isChosen(row) ? "a6" : "f2"}`);
  const labels = groups.map(([row]) => tickLabel(label(row), hasChosen && isChosen(row)));
  const textLines = Math.max(...labels.map((each) => each.split("<br>").length));
  const pitch = Math.max(sexes.length * (rows.length > 8 ? 20 : 26) + 4, 15 * textLines + 4, groups.length < 6 ? 44 : 0);
  return {
    key: key(rows, measure, { interval: "Whiskers", incomplete: "Hatched bars" }),
    traces: [
      ...sexes.map((sex) => {
        const own = rows.filter((row) => row.sex === sex);
        return {
          type: "bar",
          orientation: "h",
          name: capital(PEOPLE[sex]),
          showlegend: false,
          y: own.map(position),
          x: own.map((row) => row[measure.value]),
          width: Math.min(thickness, 30 / pitch) * 0.94,
          error_x: errorBars(own, measure, COLOURS.ink),
          hovertext: own.map((row) => `${plain(label(row))}, ${PEOPLE[sex]}: ${described(row, measure)}`),
          hoverinfo: "text",
          marker: {
            color: own.map(fill),
            line: { color: COLOURS[sex], width: sexes.length > 1 ? 1 : 0 },
            pattern: { shape: own.map((row) => (row.is_complete === false ? "/" : "")), fillmode: "overlay", fgcolor: "#fff", fgopacity: 0.8, size: 6 },
          },
        };
      }),
      // A bar's own legend would take the colour of its first bar, which may be grey.
      ...(sexes.length > 1 ? sexes : []).map((sex) => (
        { name: capital(PEOPLE[sex]), x: [null], y: [null], mode: "markers", marker: { color: COLOURS[sex], symbol: "square", size: 11 } }
      )),
      {
        mode: "text",
        y: rows.map(position),
        x: rows.map(end),
        text: rows.map((row) => `\u00a0${written(row)}`),
        textposition: "middle right",
        cliponaxis: false,
        hoverinfo: "skip",
        showlegend: false,
      },
    ],
    layout: {
      height: (sexes.length > 1 ? 88 : 60) + groups.length * pitch,
      showlegend: sexes.length > 1,
      barmode: "overlay",
      xaxis: axisTitle(title, { tickformat, range: [low * 1.05, high + room], nticks: isNarrow() ? 4 : 6, tickangle: 0 }),
      yaxis: { range: [groups.length - 0.5, -0.5], showgrid: false, zeroline: false, tickvals: groups.map((_, index) => index), ticktext: labels },
    },
  };
}
