/** The desk's switches in the title bar: its pages, the magnifier and the mute switch. */

import { element } from "../dom.js";
import { say } from "../words.js";
import { isMuted, setMuted } from "./bells.js";
import { shape } from "./svg.js";

/** @import { Page } from "./types.js" */

const BELL = "M5 17h14l-2-3V10a5 5 0 0 0-10 0v4zM10 20h4";
const LENS = "M10.5 4a6.5 6.5 0 1 0 .01 0M15.3 15.3L21 21M7.5 10.5h6M10.5 7.5v6";

export class Switches {
  element = element("div", { class: "desk-switches" });
  /** @type {Map<Page, HTMLElement>} */
  #tabs = new Map();
  #mute = iconButton("mute", BELL, "M4 4l16 16", "M2 9a9 9 0 0 1 3-5M22 9a9 9 0 0 0-3-5");
  magnifier = iconButton("magnifier", LENS);

  /** @param {() => void} magnify */
  constructor(magnify) {
    this.#mute.addEventListener("click", () => setMuted(flip(this.#mute)));
    this.magnifier.addEventListener("click", () => {
      flip(this.magnifier);
      magnify();
    });
  }

  get magnified() {
    return this.magnifier.ariaPressed === "true";
  }

  /**
   * @param {Page[]} pages
   * @param {(page: Page) => void} turnTo
   */
  prepare(pages, turnTo) {
    const tab = (/** @type {Page} */ page) => element("button", { type: "button", onclick: () => turnTo(page) }, page.title);
    this.#tabs = new Map(pages.map((page) => [page, tab(page)]));
    this.#mute.ariaPressed = String(isMuted());
    this.#mute.ariaLabel = this.#mute.title = say("desk.mute");
    this.magnifier.ariaLabel = this.magnifier.title = say("desk.magnify");
    const tabs = element("nav", { "aria-label": say("desk.desks"), hidden: pages.length < 2 }, ...this.#tabs.values());
    this.element.replaceChildren(tabs, this.magnifier, this.#mute);
  }

  /**
   * @param {Page | undefined} current
   * @param {(page: Page) => boolean} calls whether a page has a mark or a ringing bell on it
   * @param {boolean} ringing
   */
  show(current, calls, ringing) {
    for (const [page, tab] of this.#tabs) {
      tab.ariaCurrent = String(page === current);
      tab.classList.toggle("calls", page !== current && calls(page));
    }
    this.#mute.classList.toggle("rings", ringing);
  }
}

/**
 * @param {string} name
 * @param {...string} paths
 */
function iconButton(name, ...paths) {
  const icon = shape("svg", { viewBox: "0 0 24 24", "aria-hidden": "true" }, ...paths.map((d) => shape("path", { d })));
  return element("button", { type: "button", class: name, "aria-pressed": "false" }, icon);
}

/** @param {HTMLElement} button */
function flip(button) {
  const pressed = button.ariaPressed !== "true";
  button.ariaPressed = String(pressed);
  return pressed;
}
