// Figures of the years and production lost, of second-hand smoke, and of what quitting would save.
const LOSSES = { value: "years_lost", lower: "years_lost_lower", upper: "years_lost_upper", format: roughly };
const SECOND_HAND = { value: "annual_attributable_deaths", lower: "annual_lower", upper: "annual_upper", format: roughly };
const CURVES = { annual_deaths_avoided: "main curves", annual_deaths_avoided_by_other_curves: "other curves" };
const YEARS_AFTER = 10;

// A sum over the sexes stands only if each has a value, and for the same ages.
function totalOf(rows, column, { sex }) {
  const isWhole = distinct(rows, "sex").length === (sex === "both" ? 2 : 1) && new Set(rows.map(ages)).size === 1;
  return isWhole && known(rows, column).length === rows.length ? rows.reduce((sum, row) => sum + row[column], 0) : null;
}

function scopeOf(rows, { choice, place, total }) {
  const who = new Set(rows.map(ages)).size === 1 ? [[rows[0], choice.sex]] : grouped(rows, (row) => row.sex).map(([row]) => [row, row.sex]);
  return `${capital(listed(who.map(([row, sex]) => `${PEOPLE[sex]} aged ${ages(row)}`)))}, ${place}${coverage(total)}, ${period(choice.year)}.`;
}

function lossesFigure(view) {
  const { tables, choice } = view;
  const rows = tables.losses.matching(choice, ...ESTIMATE);
  if (!known(rows, LOSSES.value).length) return null;
  const [years, deaths, money] = [LOSSES.value, "attributable_deaths", "productivity_lost"].map((column) => totalOf(rows, column, choice));
  const byStandard = distinct(known(rows, LOSSES.value).filter((row) => row.is_by_standard_table), "sex");
  const [{ currency, price_year: priceYear }] = rows;
  return {
    id: "losses",
    title: "Years cut short",
    units: sentences(
      deaths > 0 && [0, rows.length].includes(byStandard.length) && `Those whom smoking killed lost about ${roughly(years)} years of life, or ${whole(years / deaths)} each.`,
      byStandard.length && `The years of ${listed(byStandard.map((sex) => PEOPLE[sex]))} are by the standard life table.`,
      money !== null && `What they would have produced is worth about ${roughly(money)} ${currency ?? "in an unstated currency"}, at the prices of ${priceYear ?? "an unstated year"}.`,
      scopeOf(rows, view),
    ),
    mart: "potential_years_lost",
    rows,
    ...bars(rows, LOSSES, { group: () => 1, label: (row) => period(row.year), title: "Years of life" }),
  };
}

function secondHandFigure(view) {
  const { tables, choice } = view;
  const rows = tables.second_hand.matching(choice, ...ESTIMATE);
  if (!known(rows, SECOND_HAND.value).length) return null;
  const deaths = totalOf(rows, SECOND_HAND.value, choice);
  return {
    id: "second-hand",
    title: "Second-hand smoke",
    units: sentences(
      deaths !== null && `Second-hand smoke caused about ${roughly(deaths)} further deaths a year from these diseases.`,
      "They are in no other total, and the formula is our reading of the method.",
      scopeOf(rows, view),
    ),
    mart: "second_hand_deaths",
    rows,
    ...bars(rows, SECOND_HAND, { group: (row) => row.cause, label: (row) => causeName(tables, row.cause), title: "Deaths a year" }),
  };
}

// Deaths avoided are in proportion to the share who quit, so the reader's share scales those if all did.
function quittingFigure(view) {
  const { tables, choice, choose } = view;
  const all = tables.quitting.matching(choice, ...ESTIMATE);
  if (!known(all, "annual_deaths_avoided").length) return null;
  const scenarios = grouped(all, (row) => row.scenario);
  const given = Math.round(100 * (known(all, "share_quitting")[0]?.share_quitting ?? 0.5));
  const quit = /^(100|\d\d?)$/.test(choice.quit ?? "") ? Number(choice.quit) : given;
  const rows = scenarios[0].map((row) => ({
    ...row,
    scenario: "chosen in the report",
    share_quitting: quit / 100,
    target_prevalence: null,
    ...Object.fromEntries(Object.keys(CURVES).map((name) => [name, row[name] === null ? null : (row[`${name}_if_all_quit`] * quit) / 100])),
  }));
  const told = (own) => {
    const [main, other] = Object.keys(CURVES).map((name) => totalOf(own.filter((row) => row.years_after === YEARS_AFTER), name, choice));
    const [{ share_quitting: share, target_prevalence: target }] = own;
    const event = share === null ? `smoking fell to ${Number((100 * target).toPrecision(3))}% at each age` : `${Number((100 * share).toPrecision(3))}% of smokers quit`;
    return main !== null && `If ${event}, about ${roughly(main)} fewer people would die each year after ${YEARS_AFTER} years, or ${roughly(other)} by the other curves.`;
  };
  const drawn = rows.toSorted((a, b) => a.years_after - b.years_after).flatMap((row) => Object.entries(CURVES).map(([name, curves]) => ({ ...row, avoided: row[name], label: `After ${row.years_after} years, ${curves}` })));
  const shown = element("output", {}, `${quit}%`);
  const slider = element("input", { id: "quit", type: "range", min: 0, max: 100, value: quit, oninput: () => (shown.textContent = `${slider.value}%`), onchange: () => choose({ quit: slider.value }) });
  return {
    id: "quitting",
    title: "If smokers quit",
    units: sentences(
      told(rows),
      ...scenarios.filter(([row]) => row.share_quitting === null).map(told),
      "The two sets of curves differ on how fast risk falls. This is a what-if with unchanged deaths and population, and no forecast.",
      scopeOf(rows, view),
    ),
    mart: "deaths_avoided",
    rows,
    control: element("label", { className: "quit", htmlFor: "quit" }, "Smokers who quit: ", shown, slider),
    ...bars(drawn, { value: "avoided", format: roughly }, { group: (row) => row.label, label: (row) => row.label, title: "Deaths avoided a year" }),
  };
}
