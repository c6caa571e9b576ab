// Figures of the forecast, and of how the same model would have done on this place's own past.
import { axisTitle, bars, COLOURS, key, line, SHAPES, SHARE, yearAxis } from "./charts.js";
import { distinct, grouped, known } from "./data.js";
import { ages, capital, listed, midYear, PEOPLE, percent, period, sentences } from "./format.js";

const SERIES = ["analysis", "geo", "subgroup"];
const YEARS_SHOWN = 10;
const MISS = { value: "miss", format: (value) => value.toFixed(1) };

// The past and the forecast of one sex. The band opens from the last point, and later horizons stand apart from it.
function forecastTraces(past, forecasts, isChosen) {
  const [{ sex, origin_year: origin }] = forecasts;
  const style = { colour: COLOURS[sex], shape: SHAPES[sex], width: isChosen ? 3 : 1.5, showlegend: false };
  const people = capital(PEOPLE[sex]);
  const start = known(past, SHARE.value).filter((row) => Math.floor(midYear(row)) === origin)
    .map((row) => ({ ...row, fraction_lower: row[SHARE.value], fraction_upper: row[SHARE.value] }));
  return [
    ...line(past, midYear, { value: SHARE.value, format: percent }, { ...style, name: people, showlegend: true }),
    ...line([...start, ...forecasts.filter((row) => !row.is_indicative)], midYear, SHARE, { ...style, name: `${people}, forecast`, dash: "dash", band: true }),
    // The sexes' whiskers would hide each other.
    ...line(forecasts.filter((row) => row.is_indicative), (row) => midYear(row) + (sex === "male" ? 0.3 : -0.3), SHARE, { ...style, name: `${people}, indicative`, mode: "markers", opacity: 0.5 }),
  ];
}

function forecastSentence(rows) {
  const shown = known(rows, SHARE.value).filter((row) => row.horizon_years === YEARS_SHOWN);
  return shown.map((row) => `For ${PEOPLE[row.sex]} in ${period(row.year)} the forecast is ${row.said}.`).join(" ");
}

export function forecastFigure({ tables, choice, place }) {
  const forecasts = tables.forecasts.matching(choice, ...SERIES, "sex");
  if (!known(forecasts, SHARE.value).length) return null;
  const estimates = [tables.totals, tables.before_forecasts].flatMap((table) => table.matching(choice, ...SERIES, "sex"));
  const sexes = grouped(forecasts, (row) => row.sex).map((own) => [estimates.filter((row) => row.sex === own[0].sex && ages(row) === ages(own[0])), own]);
  const rows = sexes.flat(2);
  const indicative = forecasts.filter((row) => row.is_indicative).map(midYear);
  const [from, to] = [Math.min(...indicative) - 2.5, Math.max(...indicative) + 2.5];
  const [revised] = distinct(known(forecasts, "icd_changed_in"), "icd_changed_in");
  return {
    id: "forecast",
    title: "If the trends in lung cancer go on",
    units: sentences(
      `Share of deaths attributed to smoking, ${place}, ages ${listed([...new Set(forecasts.map(ages))])}.`,
      forecastSentence(forecasts),
      !tables.forecast_checks.matching(choice, ...SERIES, "sex").length && "These data cannot show how it would have done in the past.",
      revised && `The ICD revision changed in ${revised}, which can pass for a trend.`,
    ),
    key: sentences(
      "The band and whiskers are 95% limits, which held nine times in ten on other countries. At 15 and 20 years the forecast is only indicative.",
      key(rows, {}, { incomplete: "Open marks" }),
    ),
    mart: "attributable_deaths_by_age, forecasts",
    rows,
    traces: sexes.flatMap(([past, own]) => forecastTraces(past, own, own[0].sex === choice.sex)),
    layout: {
      showlegend: true,
      xaxis: { ...yearAxis(rows), range: [Math.min(...rows.map(midYear)) - 1, to] },
      yaxis: axisTitle("Share of deaths", { tickformat: ".0%", rangemode: "tozero" }),
      shapes: [{ type: "rect", x0: from, x1: to, yref: "paper", y0: 0, y1: 1, fillcolor: COLOURS.grid, opacity: 0.6, line: { width: 0 }, layer: "below" }],
      annotations: [{ x: to, xanchor: "right", yref: "paper", y: 1, yanchor: "top", text: "Indicative", showarrow: false }],
    },
  };
}

export function recordFigure({ tables, choice, place }) {
  const rows = known(tables.forecast_checks.matching(choice, ...SERIES, "sex"), "observed_fraction").sort((a, b) => a.horizon_years - b.horizon_years);
  if (!rows.length) return null;
  const drawn = rows.flatMap((row) => Object.entries({ forecast_fraction: "this model", unchanged_fraction: "no change" }).map(([column, name]) => ({
    ...row,
    label: `${row.horizon_years} years, ${name}`,
    miss: row[column] === null ? null : 100 * Math.abs(row[column] - row.observed_fraction),
  })));
  return {
    id: "forecast-record",
    title: "How it would have done",
    units: sentences(
      `By how much a forecast of ${listed(distinct(rows, "year").map(period))} made that many years before would have missed, beside lung cancer rates left unchanged. ${place}.`,
      `Its limits held in ${rows.filter((row) => row.is_within_interval).length} of ${rows.length}.`,
      rows[0].scored_with && "The published coefficients stand in for the refit's, which have seen the later years.",
    ),
    mart: "forecast_checks",
    rows,
    ...bars(drawn, MISS, { group: (row) => row.label, label: (row) => row.label, title: "Points of the share missed" }),
  };
}
