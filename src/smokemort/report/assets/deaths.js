// Figures of the deaths themselves. Each turns the reader's view into a figure, or into null where it has no data.
import { axisTitle, bars, overTime, SHARE } from "./charts.js";
import { distinct, ESTIMATE, known } from "./data.js";
import { ageBand, ages, coverage, period, sentences, whole } from "./format.js";
import { causeName, lookUp } from "./names.js";

const CAUSES_SHOWN = 12;
export const DEATHS = { value: "annual_attributable_deaths", lower: "annual_lower", upper: "annual_upper", format: (value) => (value < 10 ? value.toFixed(1) : whole(value)) };
const DEATHS_AXIS = { title: "Deaths a year", tickformat: "~s" };
export const SHARE_AXIS = { title: "Share of deaths", tickformat: ".0%" };

// An SI prefix would write half a death as "500m".
const deathsAxis = (rows) => ({ ...DEATHS_AXIS, ...(rows.every((row) => row[DEATHS.value] < 10) ? { tickformat: "~r" } : {}) });

export function trendFigure({ tables, choice, place }) {
  const rows = [tables.totals, tables.both_totals].flatMap((table) => table.matching(choice, "analysis", "geo", "subgroup"));
  if (distinct(known(rows, SHARE.value), "year").length < 2) return null;
  const [spans, partial] = [[...new Set(rows.map(ages))], rows.filter(coverage)];
  const fewest = partial.toSorted((a, b) => a.members_present - b.members_present)[0];
  return {
    id: "trend",
    title: "Over time",
    units: sentences(
      `Share of deaths attributed to smoking, ${place}${spans.length === 1 ? `, ages ${spans[0]}` : ""}.`,
      spans.length > 1 && `The ages covered differ between points (${spans.join("; ")}).`,
      fewest && `Some places are absent, and the fewest are in ${period(fewest.year)}${coverage(fewest)}.`,
    ),
    mart: "attributable_deaths, total_attributable_deaths",
    rows,
    ...overTime(rows, choice, SHARE, axisTitle("Share of deaths", { tickformat: ".0%", rangemode: "tozero" })),
  };
}

// The causes of the chosen estimate, those with most deaths first.
export function causesOf({ tables, choice }) {
  const rows = (choice.sex === "both" ? tables.both_causes : tables.causes).matching(choice, ...ESTIMATE);
  return rows.sort((a, b) => (b[DEATHS.value] ?? -1) - (a[DEATHS.value] ?? -1));
}

export function causesFigure(view) {
  const { choice, who } = view;
  const rows = causesOf(view);
  const published = known(rows, DEATHS.value);
  if (published.every((row) => row.cause === "all_causes")) return null;
  const shown = rows.length > CAUSES_SHOWN ? rows.slice(0, Math.min(CAUSES_SHOWN, published.length)) : rows;
  const blanks = rows.length - published.length;
  return {
    id: "causes",
    title: "From which diseases",
    units: sentences(
      `Deaths a year attributed to smoking, and their share of each cause's deaths. ${who}.`,
      shown.length < published.length && `The largest ${shown.length} of ${published.length}.`,
      blanks && shown.length < rows.length && `${blanks} more ${blanks > 1 ? "are withheld or have" : "is withheld or has"} no estimate.`,
    ),
    mart: choice.sex === "both" ? "total_attributable_deaths_by_cause" : "attributable_deaths_by_cause",
    rows,
    ...bars(shown, DEATHS, { group: (row) => row.cause, label: (row) => causeName(view, row.cause), ...deathsAxis(shown) }),
  };
}

// A group is named for the causes that it holds. Lung cancer alone must not pass for all cancers.
function groupName(view, rows, column, name) {
  const [{ cause_group: group }] = rows;
  if (group === "other") return name;
  const count = Math.max(...rows.map((row) => row.causes));
  const listed = view.tables.labels.where({ cause_list: view.analysis.cause_list, [column]: group });
  return listed.length === 1 ? listed[0].label : `${name} (${count} ${count === 1 ? "cause" : "causes"})`;
}

function groupsFigure(view, groupedBy, { column, names, ...more }) {
  const { tables, choice, who } = view;
  const rows = tables.groups.matching(choice, ...ESTIMATE).filter((row) => row.grouped_by === groupedBy);
  if (distinct(known(rows, DEATHS.value), "cause_group").length < 2) return null;
  const order = (row) => Object.keys(names).indexOf(row.cause_group);
  rows.sort((a, b) => order(a) - order(b));
  const label = ({ cause_group: group }) => groupName(view, rows.filter((row) => row.cause_group === group), column, lookUp(names)(group));
  return {
    ...more,
    units: `Deaths a year attributed to smoking, and their share of the deaths from the causes in each group. ${who}.`,
    mart: "attributable_deaths_by_group",
    rows,
    ...bars(rows, DEATHS, { group: (row) => row.cause_group, label, ...deathsAxis(rows) }),
  };
}

export const diseaseGroupsFigure = (view) => groupsFigure(view, "disease", {
  id: "groups",
  title: "By group of diseases",
  column: "cause_group",
  names: { cancers: "Cancers", cardiovascular: "Heart and circulation", respiratory: "Respiratory", other: "All other causes" },
});

export const evidenceFigure = (view) => groupsFigure(view, "evidence", {
  id: "evidence",
  title: "By strength of evidence",
  column: "evidence",
  names: { established: "Established as caused by smoking", additional: "Also linked to smoking" },
});

export function agesFigure({ tables, choice, who }) {
  const rows = tables.ages.matching(choice, ...ESTIMATE).sort((a, b) => a.age_start - b.age_start);
  if (distinct(known(rows, DEATHS.value), "age_start").length < 2) return null;
  // An age group has no interval of its own, and is no more reliable than its total.
  const totals = tables.totals.matching(choice, ...ESTIMATE);
  const drawn = rows.map((row) => ({ ...row, is_unreliable: totals.find(({ sex }) => sex === row.sex)?.is_unreliable }));
  return {
    id: "ages",
    title: "At what ages",
    units: `Deaths a year attributed to smoking, from all causes. ${who}.`,
    mart: "attributable_deaths_by_age",
    rows,
    ...bars(drawn, { value: DEATHS.value, format: DEATHS.format }, { group: ageBand, label: ageBand, ...deathsAxis(rows) }),
  };
}
