// A figure with its units, source and download, and the two kinds of chart that most figures use.
// The colours are Okabe and Ito's, which stay apart under colour blindness.
const COLOURS = { female: "#D55E00", male: "#0072B2", muted: "#9aa5b1", ink: "#1c2530", grid: "#e8ebef" };
const OPEN_MARKS = " Open marks rest on incomplete data.";

function figure(dataset, { id, title, units, mart, rows, traces, layout, control }) {
  const chart = element("div", { className: "chart" });
  const button = element("button", { type: "button" }, "Download CSV");
  const origin = { dataset: dataset.dataset, is_synthetic: dataset.is_synthetic };
  button.onclick = () => downloadCsv(id, rows.map((row) => ({ ...origin, ...row })));
  const node = element(
    "figure",
    { id },
    element("h2", {}, title),
    element("p", { className: "units" }, units),
    badges(dataset, rows),
    control ?? null,
    chart,
    element("figcaption", { className: "source" }, element("span", {}, `Source: ${dataset.title} (${mart})`), button),
  );
  const axis = { gridcolor: COLOURS.grid, zerolinecolor: "#b9c2cc", automargin: true, fixedrange: true };
  const full = {
    height: 310,
    margin: { l: 8, r: 12, t: 8, b: 8 },
    font: { family: "system-ui, Arial, sans-serif", size: 12, color: COLOURS.ink },
    legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom", traceorder: "normal", itemclick: false, itemdoubleclick: false },
    hovermode: "closest",
    dragmode: false,
    ...layout,
    xaxis: { ...axis, ...layout.xaxis },
    yaxis: { ...axis, ...layout.yaxis },
  };
  chart.style.height = `${full.height}px`;
  chart.setAttribute("role", "img");
  chart.setAttribute("aria-label", `${title}. ${units}`);
  return { node, draw: () => Plotly.newPlot(chart, traces, full, { displayModeBar: false, responsive: true }) };
}

function axisTitle(text, more) {
  return { title: { text, standoff: 8 }, ...more };
}

function yearAxis(rows) {
  const years = rows.map(midYear);
  const length = Math.max(...years) - Math.min(...years);
  return { tickformat: "d", showgrid: false, ...(length < 8 ? { dtick: 1 } : {}) };
}

// One series for each sex. The sexes differ in shape as well as colour, and the chosen one is heavier.
function bySex(rows, choice, x, y, more = {}) {
  return distinct(rows, "sex").map((sex) => {
    const own = rows.filter((row) => row.sex === sex).sort((a, b) => x(a) - x(b));
    const shape = sex === "female" ? "circle" : "square";
    return {
      name: capital(PEOPLE[sex]),
      x: own.map(x),
      y: own.map((row) => row[y]),
      mode: "lines+markers",
      line: { color: COLOURS[sex], width: sex === choice.sex ? 2.75 : 1.25 },
      marker: {
        color: COLOURS[sex],
        size: own.length > 25 ? 4.5 : 7,
        symbol: own.map((row) => (row.is_complete === false ? `${shape}-open` : shape)),
      },
      ...more,
    };
  });
}

// Horizontal bars in the order given. Bars are placed by position, so two equal labels stay apart.
function bars(rows, { label, value, text, colour, title, tickformat }) {
  const positions = rows.map((_, index) => index);
  const values = rows.map(value);
  const [low, high] = [Math.min(0, ...values), Math.max(0, ...values)];
  // Room for the figure beside the longest bar, which takes more of a narrow screen.
  const letters = Math.max(...rows.map((row) => text(row).length));
  const room = letters * (innerWidth < 500 ? 0.085 : 0.035) * (high - low) || 1;
  return {
    traces: [
      {
        type: "bar",
        orientation: "h",
        y: positions,
        x: values,
        text: rows.map(text),
        textposition: "outside",
        cliponaxis: false,
        hovertext: rows.map((row) => `${plain(label(row))}: ${text(row)}`),
        hoverinfo: "text",
        marker: { color: rows.map(colour), pattern: { shape: rows.map((row) => (row.is_complete === false ? "/" : "")) } },
      },
    ],
    layout: {
      height: 64 + rows.length * (rows.length > 8 ? 22 : 36),
      showlegend: false,
      bargap: 0.3,
      xaxis: axisTitle(title, { tickformat, range: [low && low - room, high + room], nticks: 5, tickangle: 0 }),
      yaxis: {
        autorange: "reversed",
        showgrid: false,
        zeroline: false,
        ticksuffix: " ",
        tickvals: positions,
        ticktext: rows.map((row) => `${plain(shortened(label(row), innerWidth < 500 ? 20 : 34))} `),
      },
    },
  };
}
