// A paragraph that says how the chosen estimate was made, with its references, to copy into a paper.
import { distinct, REPORT } from "./data.js";
import { exclusions, intervalSentence } from "./details.js";
import { copyButton } from "./downloads.js";
import { ages, element, listed, PEOPLE, sentences } from "./format.js";
import { filesOfSets, isShipped } from "./names.js";
import { caveatsOf, placeAndTime } from "./parts.js";

const REFERENCES = {
  pgw: ["Preston, Glei and Wilmoth 2010", "Preston SH, Glei DA, Wilmoth JR (2010). A new method for estimating smoking-attributable mortality in high-income countries. International Journal of Epidemiology 39:430–438."],
  fenelon: ["Fenelon and Preston 2012", "Fenelon A, Preston SH (2012). Estimating smoking-attributable mortality in the United States. Demography 49(3). doi:10.1007/s13524-012-0108-x."],
  lariscy: ["Lariscy 2019", "Lariscy JT (2019). Smoking-attributable mortality by cause of death in the United States: An indirect approach. SSM - Population Health."],
  neverSmokers: ["Lariscy, Hummer and Rogers", "Lariscy JT, Hummer RA, Rogers RG. Lung cancer mortality among nonsmokers in the United States: Estimating smoking-attributable mortality with nationally-representative data."],
  kong: ["Kong et al. 2016", "Kong KA, Jung-Choi KH, Lim D, et al. (2016). Comparison of prevalence- and smoking impact ratio-based methods of estimating smoking-attributable fractions of deaths."],
  peto: ["Peto et al. 1992", "Peto R, Lopez AD, Boreham J, Thun M, Heath C (1992). Mortality from tobacco in developed countries: Indirect estimation from national vital statistics. Lancet 339:1268–1278."],
  rostron: ["Rostron 2010", "Rostron B (2010). A modified new method for estimating smoking-attributable mortality in high-income countries. Demographic Research 23(14). doi:10.4054/DemRes.2010.23.14."],
  dai: ["Dai et al. 2022", "Dai et al. (2022). Nature Medicine 28:2045, Table 2."],
  nhs: ["NHS Digital 2018", "NHS Digital (2018). Statistics on Smoking, England 2018."],
  webster: ["Webster et al. 2018", "Webster et al. (2018), after the Royal College of Physicians, as tabled with tobalcepi."],
};
const CPS2 = "Cancer Prevention Study II";
const KCPS = "Korean Cancer Prevention Study";

function methodSentences({ dataset, tables, analysis }, cite) {
  const from = (set, shipped) => (isShipped(dataset, set) && shipped[set] ? shipped[set]() : `the set “${set}”`);
  const neverSmokers = () => analysis.never_smokers && `Lung cancer death rates of never smokers came from ${from(analysis.never_smokers, {
    cps2: () => `the ${CPS2} ${cite("neverSmokers", "as printed in ")}`,
    nhis: () => `the National Health Interview Survey's linked mortality files ${cite("neverSmokers")}`,
  })}.`;
  const risks = () => `Relative risks came from ${from(analysis.relative_risks, {
    cps2: () => `the ${CPS2} ${cite("kong", "as printed in ")}`,
    kcps: () => `the ${KCPS} ${cite("kong")}`,
    kcps_ihd_stroke: () => `the ${KCPS}, with ischemic heart disease and stroke in place of all cardiovascular disease ${cite("kong")}`,
    nhs_digital_2018: () => `England's official statistics ${cite("nhs")}`,
    rcp_2018: () => `the Royal College of Physicians ${cite("webster")}`,
    dai_2022: () => `dose-response curves ${cite("dai")}, read at ${analysis.cigarettes_per_day} cigarettes a day from age 20${analysis.former_smokers ? ", with former smokers taken to have quit 15 years before" : ""}`,
    peto_lopez: () => `the ${CPS2}`,
    peto_lopez_vascular: () => `the ${CPS2}`,
  })}.`;
  const reference = () => `The reference was ${from(analysis.reference, { cps2: () => `the ${CPS2}` })}${analysis.adjust_old_ages ? ", with smokers' rates from age 75 taken from a log-linear fit" : ""}.`;
  const covariates = () => tables.survey_risks.where({ analysis: analysis.analysis })[0]?.adjusted_for;
  const modelSource = { fenelon_preston: "fenelon", preston_glei_wilmoth: "pgw", rostron: "rostron", lariscy: "lariscy" }[analysis.model];
  const methods = {
    pgw: () => [
      `We used the Preston-Glei-Wilmoth method ${cite("pgw")}, which takes the excess of the lung cancer death rate over never smokers' as the measure of harm from smoking.`,
      analysis.model
        ? `Its coefficients for other causes were fitted to these data by negative binomial regression, with ${analysis.model === "rostron" ? "an interpretation of " : ""}a published model${modelSource ? ` ${cite(modelSource)}` : ""}.`
        : `Its coefficients for other causes came from ${from(analysis.coefficients, {
          fenelon_preston_2012: () => `a fit to US states ${cite("fenelon")}`,
          lariscy_2019: () => `a fit to US deaths by cause ${cite("lariscy")}`,
        })}.`,
      neverSmokers(),
    ],
    prevalence: () => [
      `We combined the prevalence of ${analysis.former_smokers ? "current and former" : "current"} smoking with relative risks ${cite("kong", "as in ")}.`,
      analysis.lag_years && `Prevalence was that of the same birth cohort about ${analysis.lag_years} years earlier.`,
      risks(),
    ],
    impact_ratio: () => [`We used the smoking impact ratio in place of prevalence ${cite("kong", "as in ")}.`, reference(), neverSmokers(), risks()],
    peto_lopez: () => [
      `We used the Peto-Lopez method ${cite("peto")}, keeping ${100 * analysis.excess_risk_share}% of the excess risk for causes other than lung cancer.`,
      reference(),
      risks(),
    ],
    direct: () => [
      `We estimated the relative risks of current and former smokers from survey records linked to deaths, and combined them with the prevalence of smoking ${cite("neverSmokers", "after ")}.`,
      `The risks allow for age${covariates() ? ` and for ${covariates()}` : " alone"}.`,
    ],
  };
  return methods[analysis.method]?.() ?? [`We used the method “${analysis.method}”.`];
}

function methodsText(view) {
  const { dataset, analysis, total } = view;
  const cited = new Set();
  const cite = (name, before = "") => {
    cited.add(REFERENCES[name][1]);
    return `(${before}${REFERENCES[name][0]})`;
  };
  const isEstimated = total.attributable_fraction !== null;
  const paragraph = sentences(
    dataset.is_synthetic && "These data are synthetic, and describe no real population.",
    `We estimated deaths attributable to smoking among ${PEOPLE[total.sex]} aged ${ages(total)} (${placeAndTime(view)}) with smokemort ${REPORT.version}.`,
    ...methodSentences(view, cite),
    analysis.lung_rates === "smoothed" && "Lung cancer rates were smoothed toward those of the wider place by empirical Bayes.",
    analysis.period_years > 1 && `Years were pooled in periods of ${analysis.period_years}.`,
    "Negative fractions were set to zero within each age group and cause.",
    analysis.caveat,
    analysis.not_attributed && `No deaths from ${analysis.not_attributed.replace(/([A-Z]\d\d)(\d)/g, "$1.$2")} were attributed to smoking.`,
    exclusions(view),
    isEstimated && total.said_answer,
    total.said_range,
    isEstimated && intervalSentence(total),
    ...caveatsOf(total),
  );
  return { paragraph, references: [...cited].sort() };
}

export function citation(view) {
  if (!view.total) return null;
  const { paragraph, references } = methodsText(view);
  const own = distinct(filesOfSets(view.tables), "file");
  return element(
    "section",
    { id: "citation", className: "card" },
    element("h2", {}, "Methods, to copy into a paper"),
    element("p", {}, paragraph),
    element("ul", {}, ...references.map((text) => element("li", {}, text))),
    element("p", { className: "units" }, sentences(
      `In the marts this is dataset ${view.dataset.dataset}, analysis ${view.analysis.analysis}. Add the sources of your deaths and populations.`,
      own.length && `If a set in ${listed(own)} replaces a published one, cite yours instead.`,
    )),
    copyButton("copy-methods", "Copy with references", () => `${paragraph}\n\n${references.join("\n")}`),
  );
}
