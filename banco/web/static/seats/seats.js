/** The seats screen. A link is shown only when asked for, since the screen may be in view. */

import { element } from "../dom.js";
import { Refused, ask } from "../link.js";
import { addScreen, remark } from "../shell.js";
import { say } from "../words.js";

/** @import { Setup, View } from "../types.js" */
/**
 * @typedef {{name: string, title: string, group: string, about: string | null,
 *   link: string | null, code: string | null}} Seat
 */

class Seats extends HTMLElement {
  /** @type {Seat[]} */
  #seats = [];
  /** @type {Record<string, number>} the pages open at each seat that has a link */
  #present = {};
  #list = element("div");
  #dialog = element("dialog", { class: "card", "aria-labelledby": "seat-title" });

  prepare() {
    this.#present = {};
    this.replaceChildren(this.#list, this.#dialog);
  }

  /** @param {View} view */
  show(view) {
    if (view.seats === this.#present) return;
    this.#present = view.seats;
    this.#ask("seats.list");
  }

  /**
   * Each of the screen's messages is answered with the list as it then stands.
   * @param {string} name
   * @param {Record<string, string>} fields
   */
  async #ask(name, fields = {}) {
    try {
      const { seats, warnings } = await ask(name, fields);
      this.#seats = seats;
      this.#draw(warnings);
      return true;
    } catch (error) {
      if (!(error instanceof Refused)) throw error;
      remark(error.message);
      return false;
    }
  }

  /** @param {string[]} warnings */
  #draw(warnings) {
    const focused = this.#list.querySelector("li:focus-within")?.getAttribute("data-seat");
    const groups = [...new Set(this.#seats.map((seat) => seat.group))];
    this.#list.replaceChildren(
      element("p", {}, say("seats.lead")),
      ...warnings.map((warning) => element("p", { class: "warning" }, warning)),
      ...groups.flatMap((group) => [
        element("h3", {}, group),
        element("ul", {}, ...this.#seats.filter((s) => s.group === group).map(this.#card, this)),
      ]),
    );
    if (focused) this.#focus(focused);
  }

  /** @param {string} name */
  #focus(name) {
    this.#list.querySelector(`[data-seat="${CSS.escape(name)}"]`)?.querySelector("button")?.focus();
  }

  /** @param {Seat} seat */
  #card(seat) {
    const pages = seat.link ? this.#present[seat.name] : 0;
    const state = pages ? "present" : seat.link ? "empty" : "noLink";
    /** @type {(key: string, style: string, onclick: () => void) => HTMLElement} */
    const button = (key, style, onclick) => {
      const name = `${say(key)}: ${seat.title}`;
      const attributes = { type: "button", class: `button ${style}`, "aria-label": name, onclick };
      return element("button", attributes, say(key));
    };
    const revocable = Boolean(seat.link) && seat.name !== "instructor";
    return element(
      "li",
      { class: "card", "data-seat": seat.name },
      element("h4", {}, seat.title),
      seat.about && element("p", {}, seat.about),
      element("p", { class: `state ${state}` }, say(`seats.${state}`, { n: pages })),
      element(
        "div",
        { class: "buttons" },
        seat.link
          ? button("seats.show", "", () => this.#showLink(seat.name))
          : button("seats.issue", "primary", () => this.#issue(seat)),
        revocable && button("seats.revoke", "danger", () => this.#revoke(seat)),
      ),
    );
  }

  /** @param {Seat} seat */
  async #issue(seat) {
    if (await this.#ask("seats.issue", { seat: seat.name })) this.#showLink(seat.name);
  }

  /** @param {Seat} seat */
  async #revoke(seat) {
    if (await this.#ask("seats.revoke", { seat: seat.name })) {
      remark(say("seats.revoked", { seat: seat.title }));
    }
  }

  /** @param {string} name */
  #showLink(name) {
    const seat = this.#seats.find((one) => one.name === name);
    if (!seat) return;
    const link = element("input", { class: "field", readonly: true, value: seat.link });
    link.ariaLabel = say("seats.link");
    link.onfocus = () => link.select();
    const close = { type: "button", class: "button primary", autofocus: true };
    this.#dialog.replaceChildren(
      element("h3", { id: "seat-title" }, seat.title),
      element("p", {}, say("seats.scan")),
      element("img", { src: seat.code, alt: say("seats.code", { seat: seat.title }) }),
      link,
      element(
        "div",
        { class: "buttons" },
        element("a", { class: "button", href: seat.link, target: "_blank" }, say("seats.open")),
        element("button", { ...close, onclick: () => this.#dialog.close() }, say("shell.close")),
      ),
    );
    this.#dialog.onclose = () => this.#focus(name);
    this.#dialog.showModal();
  }
}

customElements.define("banco-seats", Seats);
addScreen({
  name: "seats",
  title: "seats.title",
  element: new Seats(),
  when: (/** @type {Setup} */ setup) =>
    setup.granted === "instructor" && !["post", "maintainer"].includes(setup.role),
});
