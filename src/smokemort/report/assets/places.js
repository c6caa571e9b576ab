// Places side by side: a tile map for US states, otherwise a ranking.
const STATE_TILES = [
  "AK .. .. .. .. .. .. .. .. .. ME",
  ".. .. .. .. .. WI .. .. .. VT NH",
  "WA ID MT ND MN IL MI .. NY MA ..",
  "OR NV WY SD IA IN OH PA NJ CT RI",
  "CA UT CO NE MO KY WV VA MD DE ..",
  ".. AZ NM KS AR TN NC SC DC .. ..",
  ".. .. .. OK LA MS AL GA .. .. ..",
  "HI .. .. TX .. .. .. .. FL .. ..",
].map((line) => line.split(" "));
const MAP_FROM_STATES = 10;
const RANKED_PLACES = 25;

function placesSection({ tables, choice, total }) {
  const all = matching(tables.totals, choice, "analysis", "subgroup", "year", "sex");
  const atLevel = (level) => all.filter((row) => row.geo_level === level && row.attributable_fraction !== null);
  // The chosen place among its peers, or else the level that has the most places.
  const levels = distinct(all, "geo_level").map(atLevel).sort((a, b) => b.length - a.length);
  const rows = [atLevel(total?.geo_level), ...levels].find((peers) => peers.length > 1);
  if (!rows) return null;
  rows.sort((a, b) => b.attributable_fraction - a.attributable_fraction);
  const isMap = rows.length >= MAP_FROM_STATES && rows.every((row) => STATE_TILES.flat().includes(row.geo));
  const cut = !isMap && rows.length > RANKED_PLACES ? ` The highest ${RANKED_PLACES} of ${rows.length}.` : "";
  const starred = isMap && rows.some((row) => !row.is_complete) ? " * Incomplete data." : "";
  return {
    id: "places",
    title: "Where",
    units: `Share of ${PEOPLE[choice.sex]}'s deaths caused by smoking, ${choice.year}.${cut}${starred}`,
    mart: "attributable_deaths",
    rows,
    ...(isMap ? tileMap(rows) : ranking(rows.slice(0, RANKED_PLACES), choice)),
  };
}

function ranking(rows, choice) {
  const hasChosen = rows.some((row) => row.geo === choice.geo);
  return bars(rows, {
    label: (row) => row.geo,
    value: (row) => row.attributable_fraction,
    text: (row) => percent(row.attributable_fraction),
    colour: (row) => (!hasChosen || row.geo === choice.geo ? COLOURS[choice.sex] : COLOURS.muted),
    title: "Share of deaths",
    tickformat: ".0%",
  });
}

function tileMap(rows) {
  const states = new Map(rows.map((row) => [row.geo, row]));
  const grid = (value) => STATE_TILES.map((line) => line.map((code) => (states.has(code) ? value(states.get(code)) : null)));
  const tile = (row) => `${row.geo}${row.is_complete ? "" : "*"}<br>${Math.round(100 * row.attributable_fraction)}`;
  return {
    traces: [
      {
        type: "heatmap",
        z: grid((row) => row.attributable_fraction),
        text: grid(tile).map((line) => line.map((text) => text ?? "")),
        texttemplate: "%{text}",
        textfont: { color: "#06121c", size: innerWidth < 500 ? 9 : 11 },
        hovertext: grid((row) => `${row.geo}: ${percent(row.attributable_fraction)}`),
        hoverinfo: "text",
        hoverongaps: false,
        xgap: 3,
        ygap: 3,
        colorscale: [[0, "#f4f9fd"], [0.5, "#a3cdea"], [1, "#3a8fc9"]],
        colorbar: { orientation: "h", y: 0, yanchor: "top", len: 0.7, thickness: 9, outlinewidth: 0, tickformat: ".0%", nticks: 6 },
      },
    ],
    layout: { height: 370, xaxis: { visible: false }, yaxis: { visible: false, autorange: "reversed" } },
  };
}
