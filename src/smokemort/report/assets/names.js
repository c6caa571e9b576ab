// The names that people know for places, methods, sets and analyses. A name that is not here is shown as it was typed.
import { grouped, REPORT } from "./data.js";
import { words } from "./format.js";

export const lookUp = (names) => (key) => (Object.hasOwn(names, key) ? names[key] : key);
export const filesOfSets = (tables) => tables.files.where().filter((row) => /coefficients|risks|rates/.test(row.roles));
// A set of the user's own has no name but its file's, even where it replaces a shipped one.
export const isShipped = (dataset, set) => Object.hasOwn(dataset.set_names, set);
export const setName = (dataset, set) => (isShipped(dataset, set) ? dataset.set_names[set] : `“${set}”`);

export function causeName({ tables, analysis }, cause) {
  const rows = tables.labels.where({ cause });
  return (rows.find((row) => row.cause_list === analysis?.cause_list) ?? rows[0])?.label ?? words(cause);
}

export const datasetName = ({ title, is_synthetic }) => (is_synthetic && !/synthetic/i.test(title) ? `${title} (synthetic)` : title);
export const stateOf = (geo) => geo.match(/, ([A-Z]{2})$/)?.[1];

export function knownNames(level, geo) {
  return Object.hasOwn(REPORT.names, level) && Object.hasOwn(REPORT.names[level], geo) ? REPORT.names[level][geo] : [];
}

// Each place of `rows` by its code, with the name to show and the other names that find it. The dataset's lead place
// comes first, and then the widest.
export function placesOf({ lead_geo }, tables, rows) {
  const named = new Map(tables.places.where().map((place) => [place.geo, place]));
  const breadth = (row) => (row.stands_for_its_place ? row.members_present : 0);
  const places = new Map();
  for (const row of rows) {
    if (places.get(row.geo)?.breadth >= breadth(row)) continue;
    const { name = row.geo, iso_code = null, parent = null } = named.get(row.geo) ?? {};
    const also = [row.geo, ...knownNames(row.geo_level, row.geo), ...knownNames("state", stateOf(row.geo))];
    places.set(row.geo, { geo: row.geo, level: row.geo_level, name, iso_code, parent, also, breadth: breadth(row) });
  }
  // Georgia is a state and a country.
  for (const namesakes of grouped([...places.values()], (place) => place.name).filter((group) => group.length > 1)) {
    for (const place of namesakes) place.name += ` (${place.level})`;
  }
  const { compare } = new Intl.Collator("en", { numeric: true });
  return new Map([...places].sort(([, a], [, b]) => (b.geo === lead_geo) - (a.geo === lead_geo) || b.breadth - a.breadth || compare(a.name, b.name)));
}

// Each analysis that ran, by its name in the marts, with a label. The lead analysis comes first.
export function analysesOf({ lead_analysis, analysis_labels }, tables) {
  const ran = tables.analyses.where({ status: "ran" }).sort((a, b) => (b.analysis === lead_analysis) - (a.analysis === lead_analysis));
  return new Map(ran.map((row) => [row.analysis, { ...row, label: analysis_labels[row.analysis] }]));
}

// What a row of the mart `sensitivity` changed.
export function alternativeName({ dataset, placeName }, { choice, alternative }) {
  const names = {
    coefficients: () => `${setName(dataset, alternative)} coefficients`,
    never_smokers: () => `${setName(dataset, alternative)} never smokers`,
    relative_risks: () => `${setName(dataset, alternative)} risks`,
    lag_years: () => (alternative === "0" ? "No lag" : `A ${alternative}-year lag`),
    excess_risk_share: () => `${100 * alternative}% of the excess risk`,
    cigarettes_per_day: () => `${alternative} cigarettes a day`,
    model: () => lookUp(REPORT.wording.models)(alternative),
    period_years: () => (alternative === "1" ? "Fitted on single years" : `Fitted on ${alternative}-year periods`),
    lung_counts: () => "Lung cancer counts redrawn",
    without_place: () => `Fitted without ${placeName(alternative)}`,
  };
  return Object.hasOwn(names, choice) ? names[choice]() : `${words(choice)}: ${alternative}`;
}
