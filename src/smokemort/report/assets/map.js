// A map of countries. Plotly would fetch its outlines, so it is given those in the page.
import { COLOURS, described, SHARE } from "./charts.js";
import { grouped, lastYear, REPORT, totalsFor } from "./data.js";
import { coverage, isNarrow, listed, period, plain, sentences, whole } from "./format.js";
import { isGreyOnMap, shaded, shareAmong, totalsMart } from "./places.js";

window.PlotlyGeoAssets = { topojson: { world_110m: REPORT.outlines } };
const OUTLINED = new Set(REPORT.outlines.objects.countries.geometries.map(({ id }) => id));
// With this many, the map takes the page's width.
const WIDE_FROM_COUNTRIES = 50;
// Countries report at their own pace, so the latest year has few of them.
const YEARS_BACK = 5;
const NAMED_OFF_MAP = 6;

export function mapFigure({ tables, choice, choose, places, placeName, subgroup }) {
  const codeOf = (row) => places.get(row.geo).iso_code;
  const behind = (row) => lastYear(choice.year) - row.year_end;
  const recent = totalsFor(tables, choice.sex)
    .where({ geo_level: "country", analysis: choice.analysis, subgroup: choice.subgroup, sex: choice.sex })
    .filter((row) => behind(row) >= 0 && behind(row) <= YEARS_BACK);
  const rows = grouped(recent, (row) => row.geo).map((own) => own.find((row) => row.year === choice.year) ?? own.sort((a, b) => behind(a) - behind(b))[0]);
  const drawn = rows.filter((row) => OUTLINED.has(codeOf(row)));
  if (drawn.length < REPORT.wording.many_countries) return null;

  const countries = (own, more) => ({
    type: "choropleth",
    locationmode: "ISO-3",
    locations: own.map(codeOf),
    z: own.map((row) => row[SHARE.value] ?? 0),
    customdata: own.map((row) => [row.geo, row.year]),
    hovertext: own.map((row) => `${plain(placeName(row.geo))}${coverage(row)}, ${period(row.year)}: ${described(row, SHARE)}`),
    hoverinfo: "text",
    marker: { line: { color: COLOURS.ink, width: own.map((row) => (row.geo === choice.geo ? 2 : 0.4)) } },
    ...more,
  });
  const isWide = drawn.length >= WIDE_FROM_COUNTRIES;
  const earlier = drawn.filter((row) => row.year !== choice.year).length;
  const missed = rows.filter((row) => !drawn.includes(row)).map((row) => placeName(row.geo));
  return {
    id: "map",
    title: "On the map",
    units: sentences(
      shareAmong(rows, choice, subgroup),
      earlier && `${whole(earlier)} of the ${whole(drawn.length)} countries ${earlier > 1 ? "lack that period and show their" : "lacks that period and shows its"} latest of the ${YEARS_BACK} years before.`,
      drawn.some(isGreyOnMap) && "Grey is unreliable, withheld or without an estimate.",
      missed.length && `Only in the table: ${missed.length > NAMED_OFF_MAP ? `${missed.length} small or former countries` : listed(missed)}.`,
      "Outlines: Natural Earth.",
    ),
    mart: totalsMart(choice),
    rows,
    drawn,
    isWide,
    traces: shaded(drawn, countries),
    layout: {
      height: isNarrow() ? 280 : 380 + 140 * isWide,
      // Fitted to the whole world, the map would be cut through the Atlantic.
      geo: { ...(isWide ? { lataxis: { range: [-57, 84] } } : { fitbounds: "locations" }), projection: { type: "natural earth" }, showframe: false, showcoastlines: false, showcountries: true, countrycolor: "#c9d0d8", countrywidth: 0.5 },
    },
    onPick: ({ customdata: [geo, year] }) => choose({ geo, year }),
  };
}
