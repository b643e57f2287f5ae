/**
 * The page's frame: the slots round the desk, the side panes and the full screens.
 *
 * Whatever is put here may have `prepare(setup)`, which is called again after a change of stage
 * or language, and `show(view)`, which is called on every change while it is in sight.
 */

import { element, find, setText } from "./dom.js";
import { learn, say } from "./words.js";

/** @import { Pane, Setup, View } from "./types.js" */
/**
 * @typedef {object} Entry
 * @property {string} name
 * @property {string} title the key of its wording
 * @property {Pane} element
 * @property {(setup: any) => boolean} [when] whether this seat and stage have it
 * @property {boolean} [listed] false keeps its button out of the title bar
 */

const REMARK_MS = 8000;
const LOG_LINES = 200;

/** @type {Setup | null} */
let setup = null;
/** @type {View | null} */
let view = null;
let installation = "";
let remarkTimer = 0;
/** @type {Pane[]} */
const mounted = [];

/** A place that shows one of its entries at a time. The address's fragment records which. */
class Place {
  /**
   * @param {"pane" | "screen"} kind
   * @param {string} leave the key of the wording on the button that closes it
   */
  constructor(kind, leave) {
    this.kind = kind;
    this.leave = leave;
    this.section = find(`#${kind}`);
    /** @type {(Entry & {button: HTMLElement})[]} */
    this.entries = [];
    this.wanted = new URLSearchParams(location.hash.slice(1)).get(kind) ?? "";
    find("header button", this.section).addEventListener("click", () => this.open(""));
    this.section.addEventListener("keydown", (event) => {
      const taken = event.defaultPrevented || document.querySelector("dialog[open]");
      if (event.key === "Escape" && !taken) this.open("");
    });
  }

  get offered() {
    return this.entries.filter((entry) => setup && (entry.when?.(setup) ?? true));
  }

  get current() {
    return this.offered.find((entry) => entry.name === this.wanted);
  }

  /** @param {Entry} entry */
  add(entry) {
    const toggle = () => {
      const inSight = this.wanted === entry.name && (this === screens || !screens.current);
      if (this === panes) closeScreen();
      this.open(inSight ? "" : entry.name);
    };
    const button = element("button", { type: "button", hidden: true, onclick: toggle });
    button.dataset[this.kind] = entry.name;
    this.entries.push({ ...entry, button });
    const tools = find("#tools");
    tools.insertBefore(button, this === panes ? tools.querySelector("[data-screen]") : null);
    entry.element.hidden = true;
    find(".contents", this.section).append(entry.element);
  }

  /** @param {string} name */
  open(name) {
    const before = this.current;
    const hadFocus = this.section.contains(document.activeElement);
    this.wanted = name;
    const fragment = new URLSearchParams(location.hash.slice(1));
    if (name) fragment.set(this.kind, name);
    else fragment.delete(this.kind);
    history.replaceState(null, "", String(fragment) ? `#${fragment}` : location.pathname);
    this.arrange();
    if (this.current && this.current !== before) find("h2", this.section).focus();
    else if (!this.current && hadFocus) before?.button.focus();
    draw();
  }

  arrange() {
    const { current, offered } = this;
    for (const entry of this.entries) {
      entry.element.hidden = entry !== current;
      entry.button.hidden = !offered.includes(entry) || entry.listed === false;
      entry.button.ariaExpanded = String(entry === current);
      if (setup) setText(entry.button, say(entry.title));
    }
    this.section.hidden = !current;
    document.body.dataset[`open${this === panes ? "Pane" : "Screen"}`] = current?.name ?? "";
    setText(find("h2", this.section), current ? say(current.title) : "");
    setText(find("header button", this.section), say(this.leave));
  }
}

const panes = new Place("pane", "shell.close");
const screens = new Place("screen", "shell.back");

/**
 * @param {"desk" | "above" | "below" | "lines" | "bar" | "corner"} slot
 * @param {Pane} pane
 */
export function mount(slot, pane) {
  mounted.push(pane);
  find(`#slot-${slot}`).append(pane);
}

/** @param {Entry} entry a pane, which opens beside the desk or under it */
export function addPane(entry) {
  panes.add(entry);
}

/** @param {Entry} entry a screen, which takes the desk's place */
export function addScreen(entry) {
  screens.add(entry);
}

/** @param {string} name or "" to close the pane */
export function openPane(name) {
  panes.open(name);
}

/** @param {string} name */
export function openScreen(name) {
  screens.open(name);
}

export function closeScreen() {
  screens.open("");
}

/** @param {string} text a passing message, or "" to take it away */
export function remark(text) {
  clearTimeout(remarkTimer);
  setText(find("#remark"), text.charAt(0).toUpperCase() + text.slice(1));
  remarkTimer = setTimeout(() => setText(find("#remark"), ""), REMARK_MS);
}

/** @param {string} name the installation whose desk is in view */
export function setInstallation(name) {
  if (name === installation) return;
  installation = name;
  queueMicrotask(draw); // the caller may be in the middle of being drawn
}

/** @param {Setup} sent */
export function prepare(sent) {
  view = null;
  if (JSON.stringify(sent) === JSON.stringify(setup)) return;
  setup = sent;
  learn(sent.words);
  const own = sent.seat.split(".")[0];
  if (!(installation in sent.installations)) {
    installation = own in sent.installations ? own : Object.keys(sent.installations)[0];
  }
  document.documentElement.lang = sent.language;
  document.title = `${sent.seatTitle} · banco`;
  Object.assign(document.body.dataset, { stage: sent.stage, role: sent.role });
  setText(find("#seat"), sent.seatTitle);
  find("#tools").ariaLabel = say("shell.tools");
  const entries = [...panes.offered, ...screens.offered];
  panes.arrange();
  screens.arrange();
  each([...mounted, ...entries.map((entry) => entry.element)], (pane) => pane.prepare?.(sent));
}

/** @param {Partial<View>} changes the fields that have changed, and the log's new lines */
export function show({ logAdded, ...changes }) {
  if (view && logAdded) changes.log = [...view.log, ...logAdded].slice(-LOG_LINES);
  view = /** @type {View} */ ({ ...view, ...changes });
  draw();
}

function draw() {
  if (!view) return;
  const seen = { ...view, installation };
  const open = [panes.current, screens.current].flatMap((entry) => entry?.element ?? []);
  each([...mounted, ...open], (pane) => pane.show?.(seen));
}

/**
 * An error in one pane is reported, and does not leave the others showing an old picture.
 * @param {Pane[]} all
 * @param {(pane: Pane) => void} tell
 */
function each(all, tell) {
  for (const pane of all) {
    try {
      tell(pane);
    } catch (error) {
      reportError(error);
    }
  }
}
