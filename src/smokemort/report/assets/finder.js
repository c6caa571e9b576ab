// The box that finds a place by typing: a combobox, worked with the arrow keys, Enter and Escape.
import { element, whole } from "./format.js";

const PLACES_LISTED = 60;

const searchable = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().replace(/[^\p{L}\p{N}]+/gu, " ").trim();

// The places in which each typed word starts a word. An exact name or code comes first, and then a name so begun.
function placesFound(places, typed) {
  const query = searchable(typed);
  if (!query) return places;
  const rank = (place) => {
    place.terms ??= [place.name, ...place.also].map(searchable);
    const text = ` ${place.terms.join(" ")}`;
    if (!query.split(" ").every((word) => text.includes(` ${word}`))) return -1;
    if (place.terms.slice(0, 2).includes(query)) return 0;
    return place.terms[0].startsWith(query) ? 1 : 2;
  };
  const ranks = places.map(rank);
  return [0, 1, 2].flatMap((wanted) => places.filter((_, index) => ranks[index] === wanted));
}

export class Finder {
  constructor(input, list, onChoose) {
    Object.assign(this, { input, list, onChoose, places: [], found: [], name: "" });
    input.onfocus = () => input.select();
    input.onclick = () => list.hidden && this.open("");
    input.oninput = () => this.open(input.value);
    input.onblur = () => this.close();
    input.onkeydown = (event) => this.press(event);
    // The box keeps the focus, or the list would close before the click.
    list.onmousedown = (event) => event.preventDefault();
  }

  offer(places, chosen) {
    Object.assign(this, { places: [...places.values()], name: places.get(chosen)?.name ?? "" });
    this.input.closest(".control").hidden = !places.size;
    if (this.list.hidden) this.close();
  }

  open(typed) {
    const found = placesFound(this.places, typed);
    this.found = found.slice(0, PLACES_LISTED);
    const more = found.length - this.found.length;
    const remark = (text) => element("li", { className: "remark", role: "option", ariaDisabled: "true" }, text);
    this.list.replaceChildren(
      ...this.found.map((place, index) => element(
        "li",
        { id: `place-${index}`, role: "option", onclick: () => this.pick(place) },
        place.name,
        place.level !== "place" && element("small", {}, place.level),
      )),
      ...(found.length ? [] : [remark("No place has that name.")]),
      ...(more ? [remark(`Type to find ${whole(more)} more.`)] : []),
    );
    this.list.hidden = false;
    this.input.ariaExpanded = "true";
    this.highlight(typed ? 0 : Math.max(0, this.found.findIndex((place) => place.name === this.name)));
  }

  highlight(index) {
    this.active = index;
    this.found.forEach((_, each) => (this.list.children[each].ariaSelected = String(each === index)));
    this.input.setAttribute("aria-activedescendant", this.found.length ? `place-${index}` : "");
    this.list.children[index].scrollIntoView({ block: "nearest" });
  }

  close() {
    this.list.hidden = true;
    this.input.ariaExpanded = "false";
    this.input.removeAttribute("aria-activedescendant");
    if (this.input.value !== this.name) this.input.value = this.name;
  }

  pick(place) {
    this.name = place.name;
    this.close();
    this.input.select();
    this.onChoose(place.geo);
  }

  press(event) {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step && this.list.hidden) this.open("");
    else if (step && this.found.length) this.highlight((this.active + step + this.found.length) % this.found.length);
    else if (event.key === "Enter" && !this.list.hidden && this.found.length) this.pick(this.found[this.active]);
    else if (event.key === "Escape") this.close();
    else return;
    event.preventDefault();
  }
}
