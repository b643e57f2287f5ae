/** The maintainer's bench. The server draws the circuit that is open, and only while it is open. */

import { element, setText } from "../dom.js";
import { ask, Refused } from "../link.js";
import { addPane, mount, openPane } from "../shell.js";
import { Diagram } from "./diagram.js";
import { button, JobsDone, PartJobs } from "./jobs.js";
import { circuitOf, Meter } from "./meter.js";
import { picture, take, word } from "./steps.js";

/** @import { Setup, View } from "../types.js" */
/** @import { Job, Part, Sheet } from "./types.js" */

const KEY_COLUMN_PX = 250;
const isOpen = () => document.body.dataset.openPane === "circuits";

class Bench extends HTMLElement {
  /** @type {HTMLSelectElement} */
  #choice = element("select", { class: "field", onchange: () => this.#turnTo(this.#choice.value) });
  #kind = element("span", { class: "kind" });
  #relays = element("ul", { class: "relays" });
  #key = element("div", { class: "key", hidden: true, tabindex: 0 });
  /** @type {Meter} */
  #meter = new Meter(() => this.#diagram.mark(this.#meter, this.#part));
  /** @type {Diagram} */
  #diagram = new Diagram((target) => {
    if ("terminal" in target) return this.#meter.touch(target.terminal);
    this.#part = target.part;
    this.#meter.clamp(target.part);
    this.#draw();
  });
  #partJobs = new PartJobs((ends) => this.#meter.across(ends));
  #jobsDone = new JobsDone();
  /** @type {string[] | null} until the bench is first needed */
  #circuits = null;
  /** @type {Promise<{title: string, circuits: Record<string, string>}[]> | null} */
  #listing = null;
  #circuit = sessionStorage.getItem("circuit") ?? "";
  #part = "";
  /** @type {{sheet: Sheet | null, jobs: Job[]} | null} */
  #view = null;
  #followed = "";
  #asking = false;
  #watches = false;
  #openedItself = false;

  /** @param {Setup} setup */
  prepare({ role }) {
    const works = role !== "viewer";
    this.#choice.ariaLabel = word("circuit");
    this.#circuits = this.#listing = null;
    this.#watches = !works;
    this.#view = null;
    this.#followed = "";
    this.#key.hidden = true;
    this.#key.replaceChildren();
    this.#relays.ariaLabel = word("relays");
    this.#diagram.prepare(works);
    this.#diagram.enlarge(false);
    this.#meter.prepare(works);
    this.#partJobs.prepare(role === "instructor");
    const test = button(word("test"), () => take(`test ${this.#circuit.split(".")[0]}`));
    const beside = role !== "maintainer" && Math.min(innerWidth, innerHeight) > 600;
    const toggles = [
      toggle("desk", beside, (on) => (document.body.dataset.bench = on ? "beside" : "alone")),
      toggle("enlarge", false, (on) => this.#diagram.enlarge(on)),
      toggle("key", false, (on) => this.#showKey(on)),
    ];
    this.dataset.works = String(works);
    const layout = element(
      "div",
      { class: "layout" },
      element("div", { class: "choices" }, this.#choice, ...toggles),
      element("div", { class: "drawing" }, this.#diagram, this.#key),
      element("div", { class: "in-sight" }, this.#kind, this.#relays),
      element(
        "div",
        { class: "tools" },
        this.#meter,
        works && this.#partJobs,
        element("div", { class: "record" }, this.#jobsDone, works && test),
      ),
    );
    this.replaceChildren(layout);
  }

  /** @param {View} view It is given every view, so that a demo can open the bench. */
  watch({ circuits: view }) {
    const fresh = view !== this.#view;
    this.#view = view;
    if (!this.#circuits) {
      if (!this.#listing && (isOpen() || view.jobs.length)) this.#list();
      return;
    }
    if (fresh) this.#follow(view.jobs.at(-1));
    this.#keepInStep();
    if (fresh && isOpen()) this.#draw();
  }

  async #list() {
    const listing = (this.#listing = ask("circuits.list"));
    /** @type {{title: string, circuits: Record<string, string>}[] | null} */
    const installations = await listing.catch(unlessRefused);
    if (listing !== this.#listing) return; // the stage or the language has changed meanwhile
    this.#listing = null;
    if (!installations) return;
    const groups = installations.map(({ title, circuits }) => {
      const options = Object.entries(circuits).map(([name, text]) => new Option(text, name));
      return element("optgroup", { label: title }, ...options);
    });
    this.#choice.replaceChildren(...groups);
    this.#circuits = installations.flatMap((each) => Object.keys(each.circuits));
    this.#turnTo(this.#circuits.includes(this.#circuit) ? this.#circuit : (this.#circuits[0] ?? ""));
    this.#follow(this.#view?.jobs.at(-1));
  }

  /** @param {Job | undefined} job */
  #follow(job) {
    const told = job ? JSON.stringify(job) : "";
    if (told === this.#followed) return;
    this.#followed = told;
    if (!job) {
      this.#meter.moveTo(this.#circuit);
      if (this.#openedItself && isOpen()) queueMicrotask(() => openPane(""));
      this.#openedItself = false;
      return;
    }
    if (this.#watches) {
      const circuit = circuitOf(job);
      if (circuit !== this.#circuit && this.#circuits?.includes(circuit)) this.#turnTo(circuit);
      if (!this.#openedItself && !document.body.dataset.openPane) {
        this.#openedItself = true;
        queueMicrotask(openQuietly);
      }
    }
    this.#meter.follow(job);
  }

  /** @param {string} circuit */
  #turnTo(circuit) {
    this.#circuit = this.#choice.value = circuit;
    sessionStorage.setItem("circuit", circuit);
    this.#part = "";
    this.#meter.moveTo(circuit);
    this.#keepInStep();
    this.#draw();
  }

  /** Tell the server which circuit is wanted, whenever it is sending another. */
  async #keepInStep() {
    const name = isOpen() ? this.#circuit : "";
    if (this.#asking || !this.#view || name === (this.#view.sheet?.name ?? "")) return;
    this.#asking = true;
    await ask("circuits.open", { name }).catch(unlessRefused);
    this.#asking = false;
    if (name !== (isOpen() ? this.#circuit : "")) this.#keepInStep();
  }

  #draw() {
    const sheet = this.#view?.sheet?.name === this.#circuit ? this.#view.sheet : null;
    this.#diagram.draw(sheet);
    this.#diagram.mark(this.#meter, this.#part);
    if (this.#watches) this.#diagram.showProbe();
    const chosen = sheet?.targets.find((each) => "part" in each && each.part === this.#part);
    this.#partJobs.draw(/** @type {Part | undefined} */ (chosen));
    this.#jobsDone.draw(this.#view?.jobs ?? []);
    setText(this.#kind, sheet ? word(sheet.live ? "live" : "paper") : "");
    this.#relays.replaceChildren(
      ...(sheet?.relays ?? []).map(({ title, up, state }) =>
        element("li", { "data-up": String(up) }, `${title}: `, element("b", {}, state)),
      ),
    );
  }

  /** @param {boolean} shown */
  async #showKey(shown) {
    this.#key.hidden = !shown;
    if (!shown) return;
    const columns = Math.floor(this.clientWidth / KEY_COLUMN_PX);
    const svg = await ask("circuits.key", { columns }).catch(unlessRefused);
    if (svg) this.#key.replaceChildren(picture(svg));
  }
}

/**
 * @param {string} name
 * @param {boolean} on at first
 * @param {(on: boolean) => unknown} turn
 */
function toggle(name, on, turn) {
  const set = (/** @type {boolean} */ pressed) => {
    made.ariaPressed = String(pressed);
    turn(pressed);
  };
  const made = button(word(name), () => set(made.ariaPressed !== "true"));
  set(on);
  return made;
}

/** @param {unknown} error A refusal means that the link is down, and the next view asks again. */
function unlessRefused(error) {
  if (error instanceof Refused) return null;
  throw error;
}

/** A demo opens the bench, and must not take the keys away from whoever is steering it. */
function openQuietly() {
  const focused = document.activeElement;
  openPane("circuits");
  if (focused instanceof HTMLElement) focused.focus();
}

/** @param {Setup} setup */
const hasBench = (setup) => setup.circuits;

customElements.define("banco-bench", Bench);
const bench = new Bench();
let offered = false;
addPane({ name: "circuits", title: "circuits.title", element: bench, when: hasBench });
mount(
  "corner",
  Object.assign(element("span", { hidden: true }), {
    prepare: (/** @type {Setup} */ setup) => (offered = hasBench(setup)),
    show: (/** @type {View} */ view) => offered && bench.watch(view),
  }),
);
