// Drawing the page again whenever the reader's choice changes.
// Each section says what its figures need of the view: an estimate, a place, or nothing.
const SECTIONS = [
  ["The deaths", "total", [trendFigure, mapFigure, placesFigure, countiesFigure, causesFigure, agesFigure, diseaseGroupsFigure, evidenceFigure, lifeFigure, gapsFigure]],
  ["Where it is going", "total", [forecastFigure, recordFigure]],
  ["What it costs, and what quitting would save", "total", [lossesFigure, secondHandFigure, quittingFigure]],
  ["How sure is this?", "total", [sensitivityFigure, methodsFigure, coefficientsFigure]],
  ["Smokers and never smokers", "dataset", [surveyRatesFigure, surveyRisksFigure]],
  ["The age pattern of lung cancer", "geo", [curvesFigure, modesFigure, fitFigure, sexRatiosFigure]],
];
const FILES_SHOWN = 8;
// Long enough that holding an arrow key in a list draws nothing on the way.
const PAUSE_BEFORE_CHARTS_MS = 50;
const main = document.querySelector("main");
const finder = new Finder(byId("geo"), byId("places-found"), (geo) => choose({ geo }));
let wanted = fromLink();
let latest = 0;

function choose(change) {
  // Another dataset starts from its own widest place and latest year.
  const kept = "dataset" in change ? { sex: wanted.sex } : wanted;
  wanted = { ...kept, ...change };
  show({ relink: true });
}

function showControls({ offers, choice, places }) {
  for (const select of byId("controls").querySelectorAll("select")) {
    const offered = JSON.stringify(offers[select.id]);
    // Options that are replaced under an open list close it.
    if (select.offered !== offered) select.replaceChildren(...offers[select.id].map(([value, label]) => new Option(label, value)));
    Object.assign(select, { offered, value: choice[select.id] });
    select.closest(".control").hidden = select.length < (select.id === "subgroup" && choice.subgroup === "all" ? 2 : 1);
  }
  finder.offer(places, choice.geo);
}

function warnings({ tables }) {
  const items = tables.warnings.where().map((row) => element("li", {}, element("strong", {}, `${words(row.check_name)}. `), ...withCode(row.message)));
  return items.length > 0 && element("section", { id: "quality", className: "card" }, element("h2", {}, "Data-quality warnings"), element("ul", {}, ...items));
}

function footer({ dataset, tables }) {
  const files = distinct(tables.files.where(), "file");
  const shown = files.length > FILES_SHOWN ? [...files.slice(0, FILES_SHOWN), `and ${files.length - FILES_SHOWN} more`] : files;
  return `${datasetName(dataset)}. Files: ${shown.join(", ")}. ${REPORT.refresh}, smokemort ${REPORT.version}.`;
}

// Everything but the charts, which are returned to be drawn.
function showText(view) {
  const focused = document.activeElement.id;
  const sections = SECTIONS.map(([title, needs, makers]) => ({
    title,
    figures: (view[needs] ?? view.choice[needs] ? makers : []).map((make) => make(view)).filter(Boolean).map((each) => figure(view, each)),
  })).filter(({ figures }) => figures.length);
  const count = view.tables.warnings.length;
  const toWarnings = element("button", { id: "to-warnings", type: "button", onclick: () => Object.assign(byId("quality"), { tabIndex: -1 }).focus() }, `${count} data-quality warning${count > 1 ? "s" : ""}`);
  const cuts = cutsNote(view.dataset);
  showControls(view);
  byId("summary").replaceChildren(...summary(view));
  byId("actions").replaceChildren(...[count && toWarnings, copyButton("copy-link", "Copy a link to this view", () => linkTo(view.choice))].filter(Boolean));
  document.querySelectorAll(".chart").forEach((chart) => Plotly.purge(chart));
  byId("figures").replaceChildren(
    ...sections.map(({ title, figures }) => element("section", {}, element("h2", {}, title), element("div", { className: "grid" }, ...figures.map(({ node }) => node)))),
    ...(cuts ? [element("p", { id: "cuts", className: "units" }, cuts)] : []),
  );
  byId("closing").replaceChildren(...[warnings(view), citation(view)].filter(Boolean));
  byId("footer").textContent = footer(view);
  document.title = sentences("Deaths caused by smoking", view.choice.geo && `· ${view.place}`, view.dataset.is_synthetic && "(synthetic data)");
  if (focused && document.activeElement.id !== focused) byId(focused)?.focus({ preventScroll: true });
  return sections.flatMap(({ figures }) => figures);
}

// The answer comes at once and the charts follow one by one, so that a new choice need not wait for the last one's.
async function show({ relink } = {}) {
  const mine = ++latest;
  main.ariaBusy = byId("summary").ariaBusy = "true";
  try {
    const view = { ...(await viewOf(wanted)), choose };
    if (mine !== latest) return;
    // A wish that could not be met is told once. The sex is kept, so that both come back where there are both.
    for (const name of Object.keys(CHOICE_NAMES)) if (wanted[name] !== view.choice[name]) delete wanted[name];
    const figures = showText(view);
    if (relink) history.replaceState(null, "", linkTo(view.choice));
    byId("summary").ariaBusy = "false";
    for (const each of figures) {
      await new Promise((resolve) => setTimeout(resolve, each === figures[0] ? PAUSE_BEFORE_CHARTS_MS : 0));
      if (mine !== latest) return;
      await each.draw();
    }
  } catch (problem) {
    console.error(problem);
    // What is left on the page would belong to another choice.
    ["actions", "figures", "closing"].forEach((id) => byId(id).replaceChildren());
    byId("summary").replaceChildren(element("p", { className: "notice" }, `This view could not be drawn (${problem}). The numbers are in smokemort.duckdb.`));
  }
  if (mine === latest) main.ariaBusy = byId("summary").ariaBusy = "false";
}

if (REPORT.datasets.length) {
  byId("controls").onchange = ({ target }) => target.matches("select") && choose({ [target.id]: target.value });
  byId("controls").onsubmit = (event) => event.preventDefault();
  addEventListener("hashchange", () => {
    wanted = fromLink();
    show();
  });
  addEventListener("beforeprint", () => document.querySelectorAll(".js-plotly-plot").forEach((chart) => Plotly.relayout(chart, { width: 620 })));
  addEventListener("afterprint", () => show());
  show();
} else {
  byId("controls").hidden = true;
  byId("summary").append(element("p", { id: "answer" }, "No method could run on these data. The mart analyses says why."));
  main.ariaBusy = "false";
}
