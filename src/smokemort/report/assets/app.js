// Drawing the page again whenever the reader's choice changes.
import { summary } from "./answer.js";
import { methodsFigure, sensitivityFigure } from "./certainty.js";
import { CHOICE_NAMES, fromLink, linkTo, viewOf } from "./choice.js";
import { citation } from "./citation.js";
import { lossesFigure, quittingFigure, secondHandFigure } from "./costs.js";
import { REPORT } from "./data.js";
import { agesFigure, causesFigure, diseaseGroupsFigure, evidenceFigure, trendFigure } from "./deaths.js";
import { cutsNote } from "./details.js";
import { copyButton } from "./downloads.js";
import { figure } from "./figure.js";
import { Finder } from "./finder.js";
import { coefficientsFigure, curvesFigure, fitFigure, modesFigure, sexRatiosFigure } from "./fits.js";
import { forecastFigure, recordFigure } from "./forecast.js";
import { byId, element, sentences } from "./format.js";
import { gapsFigure, lifeFigure } from "./life.js";
import { mapFigure } from "./map.js";
import { countiesFigure, placesFigure } from "./places.js";
import { sheet, source } from "./sheet.js";
import { surveyRatesFigure, surveyRisksFigure } from "./survey.js";

// Each section says what its figures need of the view: an estimate, a place, or nothing.
const SECTIONS = [
  ["The deaths", "total", [mapFigure, trendFigure, placesFigure, countiesFigure, causesFigure, agesFigure, diseaseGroupsFigure, evidenceFigure, lifeFigure, gapsFigure]],
  ["Where it is going", "total", [forecastFigure, recordFigure]],
  ["What it costs, and what quitting would save", "total", [lossesFigure, secondHandFigure, quittingFigure]],
  ["How sure is this?", "total", [sensitivityFigure, methodsFigure, coefficientsFigure]],
  ["Smokers and never smokers", "dataset", [surveyRatesFigure, surveyRisksFigure]],
  ["The age pattern of lung cancer", "geo", [curvesFigure, modesFigure, fitFigure, sexRatiosFigure]],
];
// Long enough that holding an arrow key in a list draws nothing on the way.
const PAUSE_BEFORE_CHARTS_MS = 50;
const main = document.querySelector("main");
const finder = new Finder(byId("geo"), byId("places-found"), (geo) => choose({ geo }));
// What the reader asked for, and a count of the drawings begun, by which an earlier one knows to stop.
export const state = { wanted: fromLink(), drawings: 0 };

function choose(change) {
  // Another dataset starts from its own widest place and latest year.
  const kept = "dataset" in change ? { sex: state.wanted.sex } : state.wanted;
  state.wanted = { ...kept, ...change };
  show({ relink: true });
}

function showControls({ offers, choice, places }) {
  for (const select of byId("controls").querySelectorAll("select")) {
    const offered = JSON.stringify(offers[select.id]);
    // Options that are replaced under an open list close it.
    if (select.offered !== offered) select.replaceChildren(...offers[select.id].map(([value, label]) => new Option(label, value)));
    Object.assign(select, { offered, value: choice[select.id] });
    select.closest(".control").hidden = select.length < 2;
  }
  finder.offer(places, choice.geo);
}

// Everything but the charts, which are returned to be drawn.
function showText(view) {
  const focused = document.activeElement.id;
  const sections = SECTIONS.map(([title, needs, makers]) => ({
    title,
    figures: (view[needs] ?? view.choice[needs] ? makers : []).map((make) => make(view)).filter(Boolean).map((each) => figure(view, each)),
  })).filter(({ figures }) => figures.length);
  const cuts = cutsNote(view.dataset);
  showControls(view);
  byId("summary").replaceChildren(...summary(view));
  byId("actions").replaceChildren(
    element("button", { id: "print", type: "button", onclick: () => print() }, "Print a fact sheet"),
    copyButton("copy-link", "Copy a link to this view", () => linkTo(view.choice)),
  );
  byId("sheet").replaceChildren(...sheet(view));
  document.querySelectorAll(".chart").forEach((chart) => Plotly.purge(chart));
  byId("figures").replaceChildren(
    ...sections.map(({ title, figures }) => element("section", {}, element("h2", {}, title), element("div", { className: "grid" }, ...figures.map(({ node }) => node)))),
    ...(cuts ? [element("p", { id: "cuts", className: "units" }, cuts)] : []),
  );
  byId("closing").replaceChildren(...[citation(view)].filter(Boolean));
  byId("footer").textContent = source(view);
  document.title = sentences("Deaths from smoking", view.choice.geo && `· ${view.place}`, view.dataset.is_synthetic && "(synthetic data)");
  if (focused && document.activeElement.id !== focused) byId(focused)?.focus({ preventScroll: true });
  return sections.flatMap(({ figures }) => figures).filter(({ draw }) => draw);
}

// The answer comes at once and the charts follow one by one, so that a new choice need not wait for the last one's.
export async function show({ relink } = {}) {
  const mine = ++state.drawings;
  main.ariaBusy = byId("summary").ariaBusy = "true";
  try {
    const view = { ...(await viewOf(state.wanted)), choose };
    if (mine !== state.drawings) return;
    // A wish that could not be met is told once. The sex is kept, so that both come back where there are both.
    for (const name of Object.keys(CHOICE_NAMES)) if (state.wanted[name] !== view.choice[name]) delete state.wanted[name];
    const figures = showText(view);
    if (relink) history.replaceState(null, "", linkTo(view.choice));
    byId("summary").ariaBusy = "false";
    for (const each of figures) {
      await new Promise((resolve) => setTimeout(resolve, each === figures[0] ? PAUSE_BEFORE_CHARTS_MS : 0));
      if (mine !== state.drawings) return;
      await each.draw();
    }
  } catch (problem) {
    console.error(problem);
    // What is left on the page would belong to another choice.
    ["actions", "figures", "closing", "sheet"].forEach((id) => byId(id).replaceChildren());
    byId("summary").replaceChildren(element("p", { className: "notice" }, `This view could not be drawn (${problem}). The numbers are in smokemort.duckdb.`));
  }
  if (mine === state.drawings) main.ariaBusy = byId("summary").ariaBusy = "false";
}

if (REPORT.datasets.length) {
  byId("controls").onchange = ({ target }) => target.matches("select") && choose({ [target.id]: target.value });
  byId("controls").onsubmit = (event) => event.preventDefault();
  addEventListener("hashchange", () => {
    state.wanted = fromLink();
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
