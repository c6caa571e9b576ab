// Figures of how far the answer depends on the method and its choices.
import { bars, SHARE } from "./charts.js";
import { ESTIMATE, grouped, known, REPORT } from "./data.js";
import { SHARE_AXIS } from "./deaths.js";
import { ages, capital, coverage, isNarrow, PEOPLE, percent, period } from "./format.js";
import { alternativeName } from "./names.js";

// Women and men together, for a mart that has only each sex. Both must be published, and for the same ages.
function bothSexes(rows, key) {
  return grouped(rows, key).filter((pair) => pair.length === 2).flatMap(([women, men]) => {
    if (ages(women) !== ages(men)) return [];
    const sum = (column) => (women[column] === null || men[column] === null ? null : women[column] + men[column]);
    const [deaths, attributable] = [sum("deaths"), sum("attributable_deaths")];
    return {
      ...women,
      sex: "both",
      deaths,
      attributable_deaths: attributable,
      attributable_fraction: attributable === null || !deaths ? null : attributable / deaths,
      members_present: Math.min(women.members_present, men.members_present),
      is_complete: women.is_complete && men.is_complete,
      ...Object.fromEntries(["is_unreliable", "is_approximate", "is_rounded"].map((flag) => [flag, women[flag] || men[flag]])),
      withheld_reason: women.withheld_reason ?? men.withheld_reason,
    };
  });
}

function alternatives({ tables, choice }) {
  const rows = tables.sensitivity.matching(choice, ...ESTIMATE);
  return choice.sex === "both" ? bothSexes(rows, (row) => `${row.choice}\n${row.alternative}`) : rows;
}

function comparedAnalyses({ tables, choice }) {
  const rows = tables.methods.matching(choice, "geo", "subgroup", "year", "sex");
  return choice.sex === "both" ? bothSexes(rows, (row) => row.analysis) : rows;
}

export function sensitivityFigure(view) {
  const { total, who } = view;
  const others = alternatives(view).sort((a, b) => (b[SHARE.value] ?? -1) - (a[SHARE.value] ?? -1));
  if (!known(others, SHARE.value).length || total[SHARE.value] === null) return null;
  const own = Object.fromEntries(Object.keys(others[0]).map((name) => [name, total[name] ?? null]));
  const rows = [own, ...others];
  const chart = bars(rows, { value: SHARE.value, format: percent }, {
    group: (row) => row,
    label: (row) => (row === own ? "As reported" : alternativeName(view, row)),
    isChosen: (row) => row === own,
    ...SHARE_AXIS,
  });
  return {
    id: "sensitivity",
    title: "If one choice were made otherwise",
    units: `Share of deaths attributed to smoking. ${who}.`,
    mart: "sensitivity",
    rows,
    ...chart,
  };
}

export function methodsFigure(view) {
  const { choice, analyses } = view;
  const order = [...analyses.keys()];
  const rows = comparedAnalyses(view).sort((a, b) => order.indexOf(a.analysis) - order.indexOf(b.analysis));
  if (known(rows, SHARE.value).length < 2) return null;
  return {
    id: "methods",
    title: "Methods side by side",
    units: `Share of deaths attributed to smoking at the ages that all analyses cover. ${capital(PEOPLE[choice.sex])} aged ${ages(rows[0])}, ${view.place}${coverage(rows[0])}, ${period(choice.year)}.`,
    mart: "method_comparison",
    usesAnalysis: false,
    rows,
    ...bars(rows, { value: SHARE.value, format: percent }, {
      group: (row) => row.analysis,
      label: (row) => analyses.get(row.analysis).label.replace(REPORT.wording.methods.pgw, isNarrow() ? "PGW" : "$&"),
      isChosen: (row) => row.analysis === choice.analysis,
      ...SHARE_AXIS,
    }),
  };
}
