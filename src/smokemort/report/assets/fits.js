// Figures of the fitted curves and coefficients. The curves follow Rivadeneira and Noymer (2016).
import { axisTitle, COLOURS, key, line, logAxis, overTime, ownSex, SHAPES, yearAxis } from "./charts.js";
import { distinct, grouped, known, lastYear } from "./data.js";
import { DEATHS } from "./deaths.js";
import { causeControl } from "./figure.js";
import { listed, midYear, PEOPLE, period, plain, sentences } from "./format.js";
import { causeName, setName } from "./names.js";

const MODAL_AGE = { value: "modal_age", lower: "modal_age_lower", upper: "modal_age_upper", format: (value) => value.toFixed(1) };
// The slope through fewer points is mostly chance.
const TREND_FROM_PERIODS = 5;
const RATIOS = [
  { value: "intercept_ratio", name: "Intercept", colour: "#009E73", shape: "circle" },
  { value: "age_slope_ratio", name: "Age", colour: "#E69F00", shape: "square" },
  { value: "age_squared_ratio", name: "Age squared", colour: "#a63d7a", shape: "diamond" },
];

export function curvesFigure({ tables, choice, place }) {
  const all = tables.curves.matching(choice, "geo", "subgroup");
  // Curves are fitted to the data's own years, so a period that an analysis pooled shows its last one.
  const last = all.filter((row) => row.year_end === lastYear(choice.year));
  const year = last.some((row) => row.year === choice.year) ? choice.year : last[0]?.year;
  const rows = ownSex(all, choice).filter((row) => row.year === year);
  if (!rows.length) return null;
  const age = (row) => row.age_midpoint;
  const curve = (own, column, cause, shape, dash) => {
    const [{ sex }] = own;
    const style = { name: `${cause}, ${PEOPLE[sex]}`, colour: COLOURS[sex], shape, dash, width: 1.5 };
    return [
      ...line(own, age, { value: `fitted_${column}`, format: DEATHS.format }, { ...style, mode: "lines", showlegend: false, hoverinfo: "skip" }),
      ...line(own.filter((row) => row[column] > 0), age, { value: column, format: DEATHS.format }, { ...style, mode: "markers" }),
    ];
  };
  return {
    id: "curves",
    title: "Lung cancer by age, beside all causes",
    units: `Marks are observed death rates and lines are quadratic Gompertz fits. ${place}, ${period(year)}.`,
    key: key(rows, {}, { incomplete: "Open marks" }),
    mart: "gompertz_rates",
    usesAnalysis: false,
    rows,
    traces: grouped(rows, (row) => row.sex).flatMap((own) => [
      ...curve(own, "lung_rate_per_100k", "Lung cancer", "circle", "solid"),
      ...curve(own, "all_cause_rate_per_100k", "All causes", "triangle-up", "dot"),
    ]),
    layout: {
      height: 360,
      showlegend: true,
      xaxis: axisTitle("Age", { showgrid: false }),
      yaxis: logAxis("Deaths per 100,000", rows.flatMap((row) => [row.fitted_lung_rate_per_100k, row.all_cause_rate_per_100k])),
    },
  };
}

export function modesFigure({ tables, choice, place }) {
  const rows = tables.fits.matching(choice, "geo", "subgroup");
  const inside = known(rows, "modal_age").filter((row) => !row.is_modal_age_outside);
  if (distinct(inside, "year").length < 2) return null;
  const trends = known(ownSex(inside, choice).filter((row) => row.year === choice.year && row.modal_age_trend_periods >= TREND_FROM_PERIODS), "modal_age_trend");
  return {
    id: "modes",
    title: "Modal age of lung cancer",
    units: sentences(
      `The age at which the fitted rate peaks, ${place}. A rise suggests a waning epidemic.`,
      trends.length && `In ${period(choice.year)} it is ${listed(trends.map((row) => `${row.modal_age_trend} for ${PEOPLE[row.sex]}`))}.`,
      inside.length < rows.length && "Curves with no peak within the ages fitted are not drawn.",
    ),
    mart: "gompertz_fits",
    usesAnalysis: false,
    rows,
    ...overTime(inside, choice, MODAL_AGE, axisTitle("Age in years")),
  };
}

export function fitFigure({ tables, choice, place }) {
  const rows = tables.fits.matching(choice, "geo", "subgroup");
  if (distinct(known(rows, "r_squared"), "year").length < 3) return null;
  return {
    id: "fit",
    title: "How well the curve fits",
    units: `R² of the quadratic Gompertz fit to lung cancer death rates, ${place}. A perfect fit is 1.`,
    mart: "gompertz_fits",
    usesAnalysis: false,
    rows,
    ...overTime(rows, choice, { value: "r_squared", format: (value) => value.toFixed(4) }, axisTitle("R²")),
  };
}

export function sexRatiosFigure({ tables, choice, place }) {
  const rows = tables.sex_ratios.matching(choice, "geo", "subgroup");
  if (distinct(known(rows, "intercept_ratio"), "year").length < 3) return null;
  return {
    id: "sex-ratios",
    title: "Women's curve against men's",
    units: `Women's coefficients of the lung cancer curve over men's, ${place}. At 1 the sexes have the same age pattern.`,
    key: key(rows, {}, { incomplete: "Open marks" }),
    mart: "gompertz_sex_differences",
    usesAnalysis: false,
    rows,
    traces: RATIOS.flatMap(({ value, ...style }) => line(rows, midYear, { value, format: (ratio) => ratio.toFixed(2) }, { ...style, width: 1.5 })),
    layout: {
      xaxis: yearAxis(rows),
      yaxis: axisTitle("Ratio"),
      shapes: [{ type: "line", xref: "paper", x0: 0, x1: 1, y0: 1, y1: 1, line: { color: COLOURS.ink, width: 1, dash: "dot" } }],
    },
  };
}

export function coefficientsFigure(view) {
  const { tables, choice } = view;
  const fitted = tables.coefficients.matching(choice, "analysis", "subgroup", "sex");
  if (!fitted.length) return null;
  const { cause, control } = causeControl(view, "cause", fitted, "copd");
  const own = fitted.filter((row) => row.cause === cause);
  const given = ownSex(tables.published.where({ cause }), choice);
  const sets = distinct(given, "coefficients");
  const measure = { value: "coefficient", lower: "coefficient_lower", upper: "coefficient_upper", format: (value) => value.toFixed(3) };
  const series = (rows, name, more) => {
    const [{ sex }] = rows;
    return line(rows, (row) => row.age_start, measure, { name: choice.sex === "both" ? `${name}, ${PEOPLE[sex]}` : name, colour: COLOURS[sex], shape: SHAPES[sex], ...more });
  };
  return {
    id: "coefficients",
    title: "Coefficients by age",
    units: `${causeName(view, cause)}: the change in the log death rate of ${PEOPLE[choice.sex]} for one more lung cancer death per 1,000.`,
    key: key(own, measure, { interval: "Whiskers", incomplete: "Open marks" }),
    mart: "pgw_coefficients, published_coefficients",
    rows: [...own.map((row) => ({ coefficients: "fitted here", ...row })), ...given],
    control,
    traces: [
      ...grouped(own, (row) => row.sex).flatMap((rows) => series(rows, "Fitted here", { mode: "markers" })),
      ...grouped(given, (row) => `${row.coefficients}\n${row.sex}`).flatMap((rows) => {
        const set = rows[0].coefficients;
        return series(rows, plain(setName(view.dataset, set)), { mode: "lines", width: 1.25, dash: ["dash", "dot", "dashdot"][sets.indexOf(set) % 3] });
      }),
    ],
    layout: { height: 360, showlegend: true, xaxis: axisTitle("Start of age group", { showgrid: false, dtick: 5 }), yaxis: axisTitle("Coefficient") },
  };
}
