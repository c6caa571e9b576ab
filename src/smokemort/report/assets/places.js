// Places side by side: a tile map for US states, otherwise a ranking.
import { bars, COLOURS, described, isUnreliable, SHARE } from "./charts.js";
import { grouped, known, lastYear, totalsFor } from "./data.js";
import { SHARE_AXIS } from "./deaths.js";
import { ages, coverage, isNarrow, PEOPLE, period, plain, sentences, whole } from "./format.js";
import { knownNames, stateOf } from "./names.js";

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
const RANKED_PLACES = 20;

const isCounty = (row) => knownNames("state", stateOf(row.geo)).length > 0;
export const isGreyOnMap = (row) => isUnreliable(row) || row[SHARE.value] === null;
export const totalsMart = (choice) => (choice.sex === "both" ? "total_attributable_deaths" : "attributable_deaths");

export function shareAmong(rows, choice, subgroup) {
  const spans = [...new Set(rows.map(ages))];
  const cautioned = known(rows, "caution").length;
  return sentences(
    `Share of deaths attributed to smoking among ${PEOPLE[choice.sex]}${spans.length === 1 ? ` aged ${spans[0]}` : ""}${subgroup}, ${period(choice.year)}.`,
    spans.length > 1 && "The ages covered differ between places.",
    cautioned && cautioned < rows.length && `The method may not suit ${whole(cautioned)} of these places. Choose one to see why.`,
  );
}

// A map's grey places and its coloured ones, each as `trace` draws them.
export function shaded(rows, trace) {
  const [grey, coloured] = [rows.filter(isGreyOnMap), rows.filter((row) => !isGreyOnMap(row))];
  return [
    grey.length && trace(grey, { colorscale: [[0, "#d3d7dc"], [1, "#d3d7dc"]], showscale: false }),
    coloured.length && trace(coloured, {
      colorscale: [[0, "#fff6dc"], [0.5, "#f7c266"], [1, "#e2762d"]],
      colorbar: { orientation: "h", y: 0, yanchor: "top", len: 0.7, thickness: 9, outlinewidth: 0, tickformat: ".0%", nticks: 6 },
    }),
  ].filter(Boolean);
}

function placesInView({ tables, choice }) {
  return totalsFor(tables, choice.sex).matching(choice, "analysis", "subgroup", "year", "sex");
}

// The chosen place among its peers, or else the states, or else the level that has the most places.
function peersOf(view) {
  const levels = grouped(placesInView(view), (row) => row.geo_level).filter((rows) => known(rows, SHARE.value).length > 1);
  const atLevel = (level) => levels.find(([row]) => row.geo_level === level);
  return atLevel(view.total.geo_level) ?? atLevel("state") ?? levels.sort((a, b) => b.length - a.length)[0];
}

export function placesFigure(view) {
  const rows = peersOf(view);
  return rows && comparedPlaces(view, rows, { id: "places", title: "Where" });
}

// The counties of the chosen state or of the chosen county's state, or all of them for the nation.
export function countiesFigure(view) {
  const { choice, total } = view;
  const state = total.geo_level === "state" ? choice.geo : stateOf(choice.geo);
  if (!state && choice.geo !== "USA") return null;
  const rows = placesInView(view).filter((row) => isCounty(row) && (!state || stateOf(row.geo) === state));
  const peers = peersOf(view) ?? [];
  if (known(rows, SHARE.value).length < 2 || (peers.length === rows.length && peers.every(isCounty))) return null;
  return comparedPlaces(view, rows, { id: "counties", title: state ? `Counties of ${knownNames("state", state)[0]}` : "Counties" });
}

function comparedPlaces(view, rows, more) {
  const { dataset, choice } = view;
  rows.sort((a, b) => (b[SHARE.value] ?? -1) - (a[SHARE.value] ?? -1));
  const isMap = rows.length >= MAP_FROM_STATES && rows.every((row) => row.geo_level === "state" && STATE_TILES.flat().includes(row.geo));
  const { note, ...chart } = isMap ? tileMap(view, rows) : ranking(view, rows);
  return {
    ...more,
    units: sentences(
      shareAmong(rows, choice, view.subgroup),
      note,
      dataset.cuts.totals && lastYear(choice.year) < dataset.year_end && "For this year, the marts may have places that this file lacks.",
    ),
    mart: totalsMart(choice),
    rows,
    ...chart,
  };
}

function ranking({ choice, placeName }, rows) {
  const isChosen = (row) => row.geo === choice.geo;
  const estimated = known(rows, SHARE.value);
  const reliable = estimated.filter((row) => !isUnreliable(row));
  // Among many small places, the highest unreliable shares are mostly the luckiest draws.
  const ranked = rows.length <= RANKED_PLACES ? rows : reliable.length >= RANKED_PLACES / 4 ? reliable : estimated;
  const top = ranked.slice(0, RANKED_PLACES);
  const drawn = rows.filter((row) => top.includes(row) || isChosen(row));
  const [unreliable, blanks] = [estimated.length - reliable.length, rows.length - estimated.length];
  return {
    drawn,
    note: top.length < rows.length && sentences(
      `${top.length < ranked.length ? `The highest ${top.length} of` : "The"} ${whole(ranked.length)}${ranked === reliable && unreliable ? " reliable" : ""} estimates${drawn.length > top.length ? ", and the chosen place" : ""}.`,
      ranked === reliable && unreliable && `${whole(unreliable)} unreliable ${unreliable > 1 ? "ones are" : "one is"} not ranked.`,
      blanks && `${whole(blanks)} more ${blanks > 1 ? "are withheld or have" : "is withheld or has"} no estimate.`,
    ),
    ...bars(drawn, SHARE, { group: (row) => row.geo, label: (row) => `${placeName(row.geo)}${coverage(row)}`, isChosen, ...SHARE_AXIS }),
  };
}

function tileMap({ choice, choose, placeName }, rows) {
  const tiles = (states, more) => {
    const grid = (value, none = null) => STATE_TILES.map((line) => line.map((code) => {
      const row = states.find((each) => each.geo === code);
      return row ? value(row) : none;
    }));
    return {
      type: "heatmap",
      z: grid((row) => row[SHARE.value] ?? 0),
      text: grid((row) => `${row.geo}${row.is_complete ? "" : "*"}<br>${row[SHARE.value] === null ? "–" : Math.round(100 * row[SHARE.value])}`, ""),
      texttemplate: "%{text}",
      textfont: { color: "#06121c", size: isNarrow() ? 9 : 11 },
      hovertext: grid((row) => `${plain(placeName(row.geo))}${coverage(row)}: ${described(row, SHARE)}`),
      hoverinfo: "text",
      hoverongaps: false,
      xgap: 3,
      ygap: 3,
      ...more,
    };
  };
  const y = STATE_TILES.findIndex((line) => line.includes(choice.geo));
  const x = STATE_TILES[y]?.indexOf(choice.geo);
  return {
    note: sentences(
      "Each tile gives its percentage.",
      rows.some(isUnreliable) && "Grey is unreliable, because its counts are too small.",
      rows.some((row) => row[SHARE.value] === null) && "A dash is withheld or has no estimate.",
      rows.some((row) => !row.is_complete) && "* Incomplete data.",
    ),
    traces: shaded(rows, tiles),
    layout: {
      height: isNarrow() ? 320 : 380,
      xaxis: { visible: false },
      yaxis: { visible: false, autorange: "reversed" },
      shapes: y < 0 ? [] : [{ type: "rect", x0: x - 0.48, x1: x + 0.48, y0: y - 0.48, y1: y + 0.48, line: { color: COLOURS.ink, width: 2 } }],
    },
    onPick: (point) => choose({ geo: STATE_TILES[point.y][point.x] }),
  };
}
