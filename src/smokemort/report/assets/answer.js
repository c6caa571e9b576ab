// The first screen: the answer, its range, its weightiest caveats, and the other methods' answers.
import { ESTIMATE, known, REPORT, totalsFor } from "./data.js";
import { details } from "./details.js";
import { element, sentences } from "./format.js";
import { caveatsOf, comparison, folded, listOf, placeAndTime } from "./parts.js";

export function summary(view) {
  const { total, choice, analysis } = view;
  const others = otherMethods(view);
  return [
    ...view.notices.map((text) => element("p", { className: "notice" }, text)),
    choice.geo && element("h2", { id: "place-and-time" }, placeAndTime(view)),
    element("p", { id: "answer", className: total?.is_unreliable ? "unreliable" : "" }, ...answer(total)),
    total && element("p", { id: "range" }, sentences(total.said_range, `Method: ${analysis.label}.`)),
    listOf("caveats", caveatsOf(total).slice(0, REPORT.wording.caveats_shown)),
    others.length > 0 && element("div", { id: "others" }, element("h3", {}, "Other methods give"), comparison(others)),
    officialFigure(view),
    details(view),
  ].filter(Boolean);
}

// The number of deaths and their share stand out.
export function answer(total) {
  const text = total?.said_answer ?? "No method could estimate deaths from smoking in these data.";
  return text.split(/([\d,.]+ deaths? a year|[\d.]+%)/).map((part, index) => (index % 2 ? element("strong", {}, part) : part));
}

export function otherMethods({ tables, choice, analyses, total }) {
  const rows = total ? totalsFor(tables, choice.sex).matching(choice, "geo", "subgroup", "year", "sex") : [];
  return rows.filter((row) => row.analysis !== choice.analysis).map((row) => [analyses.get(row.analysis).label, row]);
}

export function officialOf({ tables, choice, total }) {
  return total && known(tables.official.matching(choice, ...ESTIMATE), "said_figure").find((row) => row.sex === choice.sex);
}

function officialFigure(view) {
  const row = officialOf(view);
  if (!row) return null;
  const [figure, ...includes] = row.said_figure.split(/(?<=\.) /);
  return folded("official", `${figure} Why does ours differ?`, element("p", {}, sentences(...includes, row.said_difference)));
}
