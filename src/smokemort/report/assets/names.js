// The names that people know for places, methods, sets and analyses. A name that is not here is shown as it was typed.
const lookUp = (names) => (key) => (Object.hasOwn(names, key) ? names[key] : key);
const methodName = lookUp({
  pgw: "Preston-Glei-Wilmoth",
  prevalence: "Smoking prevalence",
  impact_ratio: "Smoking impact ratio",
  peto_lopez: "Peto-Lopez",
  direct: "Direct, from a linked survey",
});
const modelName = lookUp({
  fenelon_preston: "Fenelon and Preston's model",
  preston_glei_wilmoth: "Preston, Glei and Wilmoth's model",
  rostron: "Rostron's model",
  lariscy: "Lariscy's model",
});
const shippedSetName = lookUp({
  fenelon_preston_2012: "Fenelon and Preston 2012",
  lariscy_2019: "Lariscy 2019",
  cps2: "CPS-II",
  nhis: "NHIS",
  kcps: "Korean KCPS",
  kcps_ihd_stroke: "Korean KCPS (heart disease and stroke)",
  nhs_digital_2018: "NHS Digital 2018",
  rcp_2018: "Royal College of Physicians 2018",
  peto_lopez: "Peto-Lopez",
  peto_lopez_vascular: "Peto-Lopez (vascular disease apart)",
});

// A user's file can replace a shipped set, and must not then pass for the published one.
const filesOfSets = (tables) => tables.files.where().filter((row) => /coefficients|risks|rates/.test(row.roles));

function isShipped(tables, set) {
  const stem = (row) => (row.member || row.file).split("/").at(-1).split(".")[0].toLowerCase().replace(/[^a-z0-9]+/g, "_");
  return shippedSetName(set) !== set && !filesOfSets(tables).some((row) => stem(row) === set);
}

const setName = (tables, set) => (isShipped(tables, set) ? shippedSetName(set) : `“${set}”`);
const causeName = (tables, cause) => tables.labels.where({ cause })[0]?.label ?? words(cause);
const datasetName = ({ title, is_synthetic }) => (is_synthetic && !/synthetic/i.test(title) ? `${title} (synthetic)` : title);
const stateOf = (geo) => geo.match(/, ([A-Z]{2})$/)?.[1];

function knownNames(level, geo) {
  return Object.hasOwn(REPORT.names, level) && Object.hasOwn(REPORT.names[level], geo) ? REPORT.names[level][geo] : [];
}

// Each place of `rows` by its code, with the name to show and the other names that find it. The dataset's lead place
// comes first, and then the widest.
function placesOf({ lead_geo }, tables, rows) {
  const named = new Map(tables.places.where().map((place) => [place.geo, place]));
  // A roll-up that lacks many of its places does not stand for them.
  const breadth = (row) => (row.members_present >= 0.95 * row.members_total ? row.members_present : 0);
  const places = new Map();
  for (const row of rows) {
    if (places.get(row.geo)?.breadth >= breadth(row)) continue;
    const { name = row.geo, iso_code = null } = named.get(row.geo) ?? {};
    const also = [row.geo, ...knownNames(row.geo_level, row.geo), ...knownNames("state", stateOf(row.geo))];
    places.set(row.geo, { geo: row.geo, level: row.geo_level, name, iso_code, also, breadth: breadth(row) });
  }
  // Georgia is a state and a country.
  for (const namesakes of grouped([...places.values()], (place) => place.name).filter((group) => group.length > 1)) {
    for (const place of namesakes) place.name += ` (${place.level})`;
  }
  const { compare } = new Intl.Collator("en", { numeric: true });
  return new Map([...places].sort(([, a], [, b]) => (b.geo === lead_geo) - (a.geo === lead_geo) || b.breadth - a.breadth || compare(a.name, b.name)));
}

// Each analysis that ran, by its name in the marts, with a label. The lead analysis comes first.
function analysesOf({ lead_analysis }, tables) {
  const ran = tables.analyses.where({ status: "ran" }).sort((a, b) => (b.analysis === lead_analysis) - (a.analysis === lead_analysis));
  const describe = (row) => {
    const differs = (key) => distinct(ran.filter((other) => other.method === row.method), key).length > 1;
    const settings = [
      row.model ? `refitted with ${modelName(row.model)}` : row.coefficients && setName(tables, row.coefficients),
      row.model && row.cause_list !== "basic" && "by cause",
      row.relative_risks && row.relative_risks !== "peto_lopez" && row.method !== "direct" && `${setName(tables, row.relative_risks)} risks`,
      row.never_smokers && row.never_smokers !== "cps2" && differs("never_smokers") && `${setName(tables, row.never_smokers)} never smokers`,
      row.lag_years && `${row.lag_years}-year lag`,
      row.method === "prevalence" && row.former_smokers === false && "current smokers only",
      row.period_years > 1 && differs("period_years") && `${row.period_years}-year periods`,
      row.lung_rates === "smoothed" && "smoothed",
    ].filter(Boolean);
    return `${methodName(row.method)}${settings.length ? `: ${settings.join(", ")}` : ""}`;
  };
  const labels = ran.map(describe);
  const isShared = (label) => labels.indexOf(label) !== labels.lastIndexOf(label);
  return new Map(ran.map((row, index) => [
    row.analysis,
    { ...row, label: isShared(labels[index]) ? `“${row.analysis}”, ${labels[index]}` : labels[index] },
  ]));
}

// What a row of the mart `sensitivity` changed.
function alternativeName({ tables, placeName }, { choice, alternative }) {
  const names = {
    coefficients: () => `${setName(tables, alternative)} coefficients`,
    never_smokers: () => `${setName(tables, alternative)} never smokers`,
    relative_risks: () => `${setName(tables, alternative)} risks`,
    lag_years: () => (alternative === "0" ? "No lag" : `A ${alternative}-year lag`),
    excess_risk_share: () => `${roughPercent(Number(alternative))} of the excess risk`,
    model: () => modelName(alternative),
    period_years: () => (alternative === "1" ? "Fitted on single years" : `Fitted on ${alternative}-year periods`),
    lung_counts: () => "Lung cancer counts redrawn",
    without_place: () => `Fitted without ${placeName(alternative)}`,
  };
  return Object.hasOwn(names, choice) ? names[choice]() : `${words(choice)}: ${alternative}`;
}
