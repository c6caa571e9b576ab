// The opening answer, how sure it is, and what it leaves out.
const LEFT_OUT_SHOWN = 4;
const CUTS = [
  null,
  "the smallest places have only every fifth year and their latest period",
  "the smallest places have only their latest period",
  "each place has only its latest period",
  "each place has only its latest period, and the smallest places have none",
];
const CUT_SLICES = {
  totals: "the totals",
  left_out: "deaths left out",
  causes: "diseases",
  groups: "groups of diseases",
  ages: "deaths by age",
  methods: "the comparison of methods",
  life: "years of life lost",
  losses: "years and production lost",
  second_hand: "second-hand smoke",
  quitting: "quitting",
  fits: "modal ages and fits",
  sex_ratios: "sex ratios",
  curves: "age curves",
};

function summary(view) {
  const { dataset, total, choice } = view;
  const isEstimated = total && total.attributable_fraction !== null;
  return [
    ...view.notices.map((text) => element("p", { className: "notice" }, text)),
    choice.geo && element("h2", { id: "place-and-time" }, `${view.place}${coverage(total ?? {})}, ${period(choice.year)}`),
    badges([...flags(dataset, total ? [total] : []), ...(isEstimated && isUnreliable(total) ? ["Unreliable"] : [])]),
    element("p", { id: "answer", className: isEstimated && isUnreliable(total) ? "unreliable" : "" }, ...answer(view)),
    isEstimated && element("dl", { id: "ranges" }, ...ranges(view)),
    element("ul", { id: "notes" }, ...notes(view).map((text) => element("li", {}, ...withCode(text)))),
  ].filter(Boolean);
}

function answer({ dataset, total }) {
  if (!total) return ["No method could estimate deaths from smoking in these data."];
  const who = `${PEOPLE[total.sex]} aged ${ages(total)}`;
  if (total.attributable_fraction === null) {
    const reason = total.withheld_reason ? `withheld: it ${total.withheld_reason}` : "not available";
    return [`The estimate for ${who} is ${reason}.`];
  }
  const deaths = deathsAYear(total);
  return [
    dataset.is_synthetic ? "In these synthetic data, smoking caused about " : "Smoking caused about ",
    element("strong", {}, `${deaths} ${deaths === "1" ? "death" : "deaths"} a year`),
    ` among ${who}. That is `,
    element("strong", {}, roughPercent(total.attributable_fraction)),
    total.is_complete ? " of all their deaths." : " of their deaths that have an estimate.",
  ];
}

function spread(rows) {
  const fractions = known(rows, "attributable_fraction").map((row) => row.attributable_fraction);
  return fractions.length > 1 ? [Math.min(...fractions), Math.max(...fractions)] : null;
}

function rangeOfChoices(view) {
  const { total } = view;
  if (total.sex !== "both") return spread([total, ...alternatives(view).filter((row) => row.is_complete)]);
  return total.lowest_fraction_of_choices === null ? null : [total.lowest_fraction_of_choices, total.highest_fraction_of_choices];
}

function fromTo(limits) {
  const digits = percent(limits[0]) === percent(limits[1]) ? 2 : 1;
  return limits.map((limit) => `${(100 * limit).toFixed(digits)}%`).join(" to ");
}

function sourcesOfError(total) {
  return listed(total.interval_covers.split(", "));
}

function ranges(view) {
  const { tables, choice, total } = view;
  const card = (id, term, value, note) => element("div", { id }, element("dt", {}, term), element("dd", { className: "value" }, value), element("dd", {}, note));
  const compared = known(comparedAnalyses(view), "attributable_fraction");
  const [choices, methods] = [rangeOfChoices(view), spread(compared)];
  const sexes = total.sex === "both" ? tables.totals.matching(choice, "analysis", "geo", "subgroup", "year") : [];
  const bySex = (text) => sexes.map((row) => (row.attributable_fraction === null ? blank(row) : text(row)));
  return [
    sexes.length === 2 && card(
      "by-sex",
      "Women, men",
      bySex((row) => roughPercent(row.attributable_fraction)).join(", "),
      sentences(`About ${listed(bySex(deathsAYear))} deaths a year.`, !isUnreliable(total) && sexes.some(isUnreliable) && `Unreliable for ${listed(sexes.filter(isUnreliable).map((row) => PEOPLE[row.sex]))} alone.`),
    ),
    total.fraction_lower === null
      ? card("interval", "95% interval", "None", "These inputs carry no measure of error.")
      : card("interval", "95% interval", fromTo([total.fraction_lower, total.fraction_upper]), `${deathsInterval(total)} deaths a year. It covers only ${sourcesOfError(total)}.`),
    choices && card("of-choices", "With other choices", fromTo(choices), "The same method with one of its choices changed at a time."),
    methods && card(
      "of-methods",
      `Across ${compared.length} analyses`,
      fromTo(methods),
      sentences(`At ages ${ages(compared[0])}, which they all cover${coverage(compared[0])}.`, compared.some((row) => !row.is_complete) && "The comparison is incomplete."),
    ),
  ].filter(Boolean);
}

function notes(view) {
  const { tables, total, analysis } = view;
  if (!total) return tables.analyses.where().filter((row) => row.reason).map((row) => `${methodName(row.method)}: ${row.reason}.`);
  const isEstimated = total.attributable_fraction !== null;
  return [
    ...doubts(view),
    ...leftOut(view),
    isEstimated && !rangeOfChoices(view) && sentences(
      "Other reasonable choices can move the answer by more than its interval.",
      analysis.method !== "direct" && "They are tried only for the widest places in their latest period.",
    ),
    analysis.notes && `${capital(analysis.notes)}.`,
    analysis.caveat,
  ].filter(Boolean);
}

// What a reader must know before quoting the answer. The methods paragraph repeats it.
function doubts({ total, analysis, place, placeName }) {
  const [least, most] = [total.attributable_deaths_at_least, total.attributable_deaths_at_most];
  return [
    total.attributable_fraction !== null && isUnreliable(total) && "The estimate is not reliable, because it rests on too few deaths or on many places and ages that each have too few.",
    total.members_present < total.members_total && `The estimate adds up ${whole(total.members_present)} of ${whole(total.members_total)} places in ${place}.`,
    analysis.excluded && `The analysis excludes ${excludedPlaces(analysis.excluded, placeName)}.`,
    !total.is_complete && sentences(
      `The data are incomplete (${total.incomplete_reason}), so the deaths may be too low and the share may be off.`,
      least !== null && most !== null && most - least >= 1
        && `The counts that are not exact allow ${whole(Math.floor(least))} to ${whole(Math.ceil(most))} deaths from smoking in ${period(total.year)}.`,
    ),
    total.is_approximate && "The estimate is approximate: it rests on wide age groups, a near group of codes, a survey's combined margins, or holes too small to move it by 0.1%.",
    total.is_rounded && "Counts were rounded to multiples of 5 to protect small counts.",
  ].filter(Boolean);
}

// The marts join places with commas, which a county's own name also has, so such a list is left as it is.
function excludedPlaces(text, placeName) {
  const parts = text.split(", ");
  const names = parts.map((geo) => (placeName(geo) !== geo ? placeName(geo) : knownNames("state", geo)[0] ?? knownNames("country", geo)[0]));
  return names.every(Boolean) ? listed(names) : text;
}

// Neighbouring ages that lack a count for one reason are told as one.
function joinedAges(rows) {
  const joined = [];
  for (const row of rows.toSorted((a, b) => a.age_start - b.age_start)) {
    const isAlike = (other) => ["sex", "reason", "places", "deaths", "withheld_reason"].every((name) => other[name] === row[name]);
    const younger = row.deaths === null && joined.find((other) => isAlike(other) && other.age_end === row.age_start - 1);
    if (younger) younger.age_end = row.age_end;
    else joined.push({ ...row });
  }
  return joined;
}

function leftOut({ tables, choice, placeName }) {
  const rows = joinedAges(tables.left_out.matching(choice, "analysis", "geo", "subgroup", "year", "sex"));
  const count = (row) => {
    if (row.deaths !== null) return whole(row.deaths);
    return row.withheld_reason ? "a withheld number of" : "an unknown number of";
  };
  const largest = rows.toSorted((a, b) => (b.deaths ?? Infinity) - (a.deaths ?? Infinity) || 0).slice(0, LEFT_OUT_SHOWN);
  return [
    ...largest.map((row) => `Left out: ${count(row)} deaths of ${PEOPLE[row.sex]} aged ${ages(row)} in ${placeName(row.places)} (${row.reason}).`),
    rows.length > largest.length && "The mart deaths_left_out lists more.",
  ];
}

// What this file leaves to the marts, so that a missing figure is not taken for missing data.
function cutsNote({ cuts }) {
  const parts = CUTS.map((text, cut) => {
    const names = Object.keys(CUT_SLICES).filter((name) => cuts[name] === cut).map((name) => CUT_SLICES[name]);
    return names.length && `For ${listed(names)}, ${text}.`;
  });
  return parts.some(Boolean) && sentences("To stay small, this file has less detail than the marts.", ...parts);
}
