// A map of countries. Plotly would fetch its outlines, so it is given those in the page.
window.PlotlyGeoAssets = { topojson: { world_110m: REPORT.outlines } };
const OUTLINED = new Set(REPORT.outlines.objects.countries.geometries.map(({ id }) => id));
const MAP_FROM_COUNTRIES = 5;
// Countries report at their own pace, so the latest year has few of them.
const YEARS_BACK = 5;
const NAMED_OFF_MAP = 6;

function mapFigure({ tables, choice, choose, places, placeName, subgroup }) {
  const codeOf = (row) => places.get(row.geo).iso_code;
  const behind = (row) => lastYear(choice.year) - row.year_end;
  const recent = totalsFor(tables, choice.sex)
    .where({ geo_level: "country", analysis: choice.analysis, subgroup: choice.subgroup, sex: choice.sex })
    .filter((row) => behind(row) >= 0 && behind(row) <= YEARS_BACK);
  const rows = grouped(recent, (row) => row.geo).map((own) => own.find((row) => row.year === choice.year) ?? own.sort((a, b) => behind(a) - behind(b))[0]);
  const drawn = rows.filter((row) => OUTLINED.has(codeOf(row)));
  if (drawn.length < MAP_FROM_COUNTRIES) return null;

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
    traces: shaded(drawn, countries),
    layout: {
      height: isNarrow() ? 320 : 380,
      geo: { fitbounds: "locations", projection: { type: "natural earth" }, showframe: false, showcoastlines: false, showcountries: true, countrycolor: "#c9d0d8", countrywidth: 0.5 },
    },
    onPick: ({ customdata: [geo, year] }) => choose({ geo, year }),
  };
}
