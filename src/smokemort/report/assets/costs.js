// Figures of the years and production lost, of second-hand smoke, and of what quitting would save.
import { bars } from "./charts.js";
import { ESTIMATE, grouped, known, REPORT } from "./data.js";
import { DEATHS } from "./deaths.js";
import { coverage, element, period } from "./format.js";
import { causeName } from "./names.js";

const SECOND_HAND = { value: "annual_attributable_deaths", lower: "annual_lower", upper: "annual_upper", format: DEATHS.format };
const CURVES = { annual_deaths_avoided: "first estimate", annual_deaths_avoided_by_other_curves: "second estimate" };
const { format: toRoughDigits } = new Intl.NumberFormat("en-US", { maximumSignificantDigits: REPORT.wording.rough_digits });

// What is told of the chosen sex. Where the sexes cannot be added up, each is told apart.
export function toldOf(table, choice) {
  const rows = known(table.matching(choice, ...ESTIMATE), "said");
  const own = rows.filter((row) => row.sex === choice.sex);
  return (own.length ? own : rows).map((row) => row.said);
}

const whereAndWhen = ({ place, total, choice }) => `${place}${coverage(total)}, ${period(choice.year)}.`;

export function lossesFigure(view) {
  const told = toldOf(view.tables.losses, view.choice);
  return told.length && { id: "losses", title: "Years cut short", units: whereAndWhen(view), mart: "potential_years_lost", told };
}

export function secondHandFigure(view) {
  const { tables, choice } = view;
  const rows = tables.second_hand.matching(choice, ...ESTIMATE);
  if (!known(rows, SECOND_HAND.value).length) return null;
  const { told = [], ...chart } = bars(rows, SECOND_HAND, { group: (row) => row.cause, label: (row) => causeName(view, row.cause), title: "Deaths a year" });
  return {
    id: "second-hand",
    title: "Second-hand smoke",
    units: `These deaths are in no other total. ${whereAndWhen(view)}`,
    mart: "second_hand_deaths",
    rows,
    told: [...toldOf(tables.second_hand_told, choice), ...told],
    ...chart,
  };
}

// Deaths avoided are in proportion to the share who quit, so the reader's share scales those if all did.
export function quittingFigure(view) {
  const { tables, choice, choose } = view;
  const all = tables.quitting.matching(choice, ...ESTIMATE);
  if (!known(all, "annual_deaths_avoided").length) return null;
  const given = Math.round(100 * (known(all, "share_quitting")[0]?.share_quitting ?? 0.5));
  const quit = /^(100|\d\d?)$/.test(choice.quit ?? "") ? Number(choice.quit) : given;
  const rows = grouped(all, (row) => row.scenario)[0].map((row) => ({
    ...row,
    scenario: "chosen in the report",
    share_quitting: quit / 100,
    target_prevalence: null,
    ...Object.fromEntries(Object.keys(CURVES).map((name) => [name, row[name] === null ? null : (row[`${name}_if_all_quit`] * quit) / 100])),
  }));
  const drawn = rows
    .toSorted((a, b) => a.years_after - b.years_after)
    .flatMap((row) => Object.entries(CURVES).map(([name, curves]) => ({ ...row, avoided: row[name], label: `After ${row.years_after} years, ${curves}` })));
  const shown = element("output", {}, `${quit}%`);
  const slider = element("input", { id: "quit", type: "range", min: 0, max: 100, value: quit, oninput: () => (shown.textContent = `${slider.value}%`), onchange: () => choose({ quit: slider.value }) });
  return {
    id: "quitting",
    title: "If smokers quit",
    units: `A what-if with unchanged deaths and population, and no forecast. The bars are for ${quit}% of smokers quitting. ${whereAndWhen(view)}`,
    mart: "deaths_avoided",
    rows,
    told: toldOf(tables.quitting_told, choice),
    control: element("label", { className: "quit", htmlFor: "quit" }, "Smokers who quit: ", shown, slider),
    ...bars(drawn, { value: "avoided", format: toRoughDigits }, { group: (row) => row.label, label: (row) => row.label, title: "Deaths avoided a year" }),
  };
}
