/** The tabs and the search box that the side panes share. */

import { element } from "../dom.js";
import { say } from "../words.js";
import { blotter, keep } from "./blotter.js";

export class Tabs {
  /**
   * @param {string} pane under which the blotter records the open tab
   * @param {Record<string, HTMLElement>} pages by the key of each one's title
   * @param {() => void} turned
   */
  constructor(pane, pages, turned) {
    this.pane = pane;
    this.pages = pages;
    this.turned = turned;
    this.buttons = Object.keys(pages).map((key) =>
      element("button", { type: "button", value: key, onclick: () => this.turnTo(key) }, say(key)),
    );
    this.element = element("div", { class: "index-tabs", hidden: this.buttons.length < 2 }, ...this.buttons);
    this.#arrange();
  }

  get current() {
    const wanted = blotter.tabs[this.pane];
    return wanted in this.pages ? wanted : Object.keys(this.pages)[0];
  }

  /** @param {string} key */
  turnTo(key) {
    blotter.tabs[this.pane] = key;
    keep();
    this.#arrange();
    this.element.closest(".contents")?.scrollTo(0, 0);
    this.turned();
  }

  #arrange() {
    for (const button of this.buttons) {
      button.ariaPressed = String(button.value === this.current);
      this.pages[button.value].hidden = button.value !== this.current;
    }
  }
}

/**
 * @param {string} key of its wording
 * @param {() => void} oninput
 */
export function searchBox(key, oninput) {
  const words = say(key);
  return element("input", { type: "search", class: "field", placeholder: words, "aria-label": words, oninput });
}

/**
 * Whether the text has each of the words in the box, whatever their case and accents.
 * @param {HTMLInputElement} box
 * @param {string} text
 */
export function matches(box, text) {
  /** @param {string} words */
  const plain = (words) => words.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  return plain(box.value).split(/\s+/).every((word) => plain(text).includes(word));
}
