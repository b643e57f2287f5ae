/** The inside view: the gauges and faults, the interlocks that have just changed, and all the rest. */

import { element, setText } from "../dom.js";
import { matches, searchBox } from "../paper/widgets.js";
import { addPane, mount } from "../shell.js";
import { say } from "../words.js";

/** @import { Setup, View } from "../types.js" */
/** @typedef {{name: string, title: string, whole: string, conditions: string[]}} Interlock `title` lacks the subject */
/** @typedef {{subject: string, interlocks: Interlock[]}} Group */

const CHANGES_SHOWN = 4;

/**
 * Each condition has a tick or a cross, and its state in words for a screen reader.
 * @param {Interlock} interlock
 * @param {string} title
 * @param {boolean[]} met
 * @param {boolean[]} before
 */
function card(interlock, title, met, before = met) {
  const n = met.filter((holds) => !holds).length;
  const state = say(`instructor.${["met", "lacks"][n] ?? "lacksSeveral"}`, { n });
  const rows = interlock.conditions.map((text, at) =>
    element(
      "li",
      { "data-holds": met[at] },
      element("span", { class: "visually-hidden" }, `${say(met[at] ? "instructor.holds" : "instructor.missing")}: `),
      text,
      met[at] !== before[at] && element("mark", {}, say("instructor.new")),
    ),
  );
  return element(
    "section",
    { class: "interlock", "data-met": !n },
    element("h4", {}, element("span", {}, title), element("small", {}, state)),
    element("ul", {}, ...rows),
  );
}

/** Notes the changes while the pane is closed too, so that it opens on what has just happened. */
class Changes extends HTMLElement {
  /** @type {Map<string, boolean[]>} how each interlock stood before it changed; the latest is last */
  earlier = new Map();
  /** @type {Record<string, boolean[]>} */
  #conditions = {};

  prepare() {
    this.earlier.clear();
    this.#conditions = {};
  }

  /** @param {View} view */
  show({ conditions }) {
    if (conditions === this.#conditions) return;
    for (const [name, met] of Object.entries(this.#conditions).reverse()) {
      if (String(met) === String(conditions[name] ?? met)) continue;
      this.earlier.delete(name);
      this.earlier.set(name, met);
    }
    this.#conditions = conditions;
  }
}

class Inside extends HTMLElement {
  /** @type {Setup | null} */
  #setup = null;
  /** @type {View | null} */
  #view = null;
  /** @type {Set<string>} */
  #unfolded = new Set();
  #faults = element("ul", { class: "failed" });
  #gauges = element("dl", { class: "gauges" });
  #changed = element("div", { class: "cards changed" });
  #all = element("div", { class: "all" });
  #search = element("input");
  #withheld = element("p", { class: "card" });
  #conditions = element("div");

  /** @param {Setup} setup */
  prepare(setup) {
    [this.#setup, this.#view] = [setup, null];
    this.#search = searchBox("instructor.findInterlock", () => this.#drawAll());
    const onchange = (/** @type {Event} */ event) =>
      this.#all.classList.toggle("only-missing", /** @type {HTMLInputElement} */ (event.target).checked);
    this.#all.classList.remove("only-missing");
    this.#changed.dataset.empty = say("instructor.unchanged");
    this.#withheld.textContent = say("instructor.withheld");
    this.#conditions.replaceChildren(
      element("h3", {}, say("instructor.changed")),
      this.#changed,
      element("h3", {}, say("instructor.interlocks")),
      element(
        "div",
        { class: "filters" },
        this.#search,
        element("label", {}, element("input", { type: "checkbox", onchange }), say("instructor.onlyMissing")),
      ),
      this.#all,
    );
    const leaves = [this.#faults, this.#gauges, this.#withheld, this.#conditions];
    this.replaceChildren(element("div", { class: "leaves" }, ...leaves));
  }

  /** @returns {{groups: Group[], gauges: Record<string, string>, faults: Record<string, string>}} */
  get #declared() {
    return this.#setup?.instructor.inside[this.#view?.installation ?? ""];
  }

  /** @param {View} view */
  show(view) {
    const earlier = this.#view;
    this.#view = view;
    const withheld = !Object.keys(view.conditions).length;
    [this.#withheld.hidden, this.#conditions.hidden] = [!withheld, withheld];
    /** @param {string} field */
    const differs = (field) => earlier?.installation !== view.installation || earlier[field] !== view[field];
    if (differs("gauges")) this.#drawGauges(view);
    if (differs("faults") || differs("armed")) this.#drawFaults(view);
    if (withheld || !differs("conditions")) return;
    this.#drawChanged(view);
    this.#drawAll();
  }

  /** @param {View} view */
  #drawGauges({ gauges }) {
    const sent = Object.entries(this.#declared.gauges).filter(([name]) => name in gauges);
    const tiles = sent.map(([name, title]) => {
      const value = gauges[name].toLocaleString(this.#setup?.language, { maximumFractionDigits: 1 });
      return element("div", {}, element("dt", {}, title), element("dd", {}, value));
    });
    this.#gauges.replaceChildren(...tiles);
  }

  /** @param {View} view */
  #drawFaults({ faults, armed }) {
    const rows = Object.entries(this.#declared.faults).flatMap(([name, title]) => {
      const state = faults.includes(name) ? "isSet" : armed.includes(name) && "isArmed";
      return state ? element("li", { "data-state": state }, title, element("strong", {}, say(`instructor.${state}`))) : [];
    });
    this.#faults.replaceChildren(...rows);
  }

  /** @param {View} view */
  #drawChanged({ conditions }) {
    const known = this.#declared.groups.flatMap((group) => group.interlocks);
    const cards = [...changes.earlier].reverse().flatMap(([name, before]) => {
      const found = known.find((interlock) => interlock.name === name);
      return found ? card(found, found.whole, conditions[name], before) : [];
    });
    this.#changed.replaceChildren(...cards.slice(0, CHANGES_SHOWN));
  }

  #drawAll() {
    const conditions = this.#view?.conditions;
    const focused = this.#all.contains(document.activeElement) && document.activeElement?.id;
    const groups = this.#declared.groups.flatMap(({ subject, interlocks }, index) => {
      const cards = interlocks
        .filter((one) => matches(this.#search, [one.whole, ...one.conditions].join(" ")))
        .map((one) => card(one, one.title, conditions[one.name]));
      if (!cards.length) return [];
      const tiles = element("div", { class: "cards" }, ...cards);
      if (!subject) return /** @type {HTMLElement} */ (tiles);
      const n = interlocks.filter((one) => conditions[one.name].every(Boolean)).length;
      const onclick = () => this.#unfolded.delete(subject) || this.#unfolded.add(subject);
      const count = element("small", {}, say("instructor.metOf", { n, all: interlocks.length }));
      return element(
        "details",
        { open: Boolean(this.#search.value) || this.#unfolded.has(subject) },
        element("summary", { id: `interlocks-${index}`, onclick }, element("span", {}, subject), count),
        tiles,
      );
    });
    this.#all.replaceChildren(...groups);
    if (!groups.length) setText(this.#all, say("paper.noMatch"));
    if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
  }
}

customElements.define("banco-changes", Changes);
customElements.define("banco-inside", Inside);
const changes = new Changes();
changes.hidden = true;
mount("corner", changes);
addPane({
  name: "inside",
  title: "instructor.inside",
  element: new Inside(),
  when: (setup) => "inside" in setup.instructor,
});
