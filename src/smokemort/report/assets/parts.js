// Pieces that the first screen, what folds away under it, and the fact sheet share.
import { byId, coverage, element, period, withCode } from "./format.js";

export const listOf = (id, texts) => texts.length > 0 && element("ul", { id }, ...texts.map((text) => element("li", {}, ...withCode(text))));
export const caveatsOf = (total) => total?.said_caveats?.split("\n") ?? [];
export const placeAndTime = ({ place, total, choice }) => `${place}${coverage(total ?? {})}, ${period(choice.year)}`;

// Pairs of a name and an estimate.
export function comparison(pairs) {
  return element("dl", {}, ...pairs.map(([name, row]) => element("div", {}, element("dt", {}, name), element("dd", {}, row.said_briefly))));
}

// It stays open or shut while the reader changes the view.
export function folded(id, title, ...content) {
  return element("details", { id, open: byId(id)?.open ?? false }, element("summary", {}, title), ...content);
}
