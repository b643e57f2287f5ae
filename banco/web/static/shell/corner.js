/** The corner of the title bar: the pace, the clock and the language switch. */

import { element, setText } from "../dom.js";
import { ask } from "../link.js";
import { mount, remark } from "../shell.js";
import { say } from "../words.js";

/** @import { Setup, View } from "../types.js" */

const YEAR_S = 365 * 24 * 3600;

class Corner extends HTMLElement {
  #pace = element("span", { class: "speed" });
  #clock = element("span", { class: "clock", role: "timer" });
  #pins = element("span", { class: "pins" });
  #switch = element("button", { type: "button", class: "language" });

  connectedCallback() {
    this.append(this.#pace, element("span", { class: "time" }, this.#clock, this.#pins), this.#switch);
  }

  /** @param {Setup} setup */
  prepare(setup) {
    const other = setup.language === "it" ? "en" : "it";
    this.#clock.ariaLabel = say("shell.clock");
    this.#switch.lang = other;
    this.#switch.title = say("shell.otherLanguage");
    this.#switch.ariaLabel = `${other.toUpperCase()}: ${this.#switch.title}`;
    this.#switch.textContent = other.toUpperCase();
    this.#switch.onclick = () => {
      document.cookie = `language=${other}; path=/; max-age=${YEAR_S}; samesite=lax`;
      ask("language", { language: other }).catch((refused) => remark(refused.message));
    };
  }

  /** @param {View} view */
  show({ clock, speed, backend }) {
    setText(this.#clock, clock);
    setText(this.#pace, speed === 0 ? say("shell.paused") : speed === 1 ? "" : `×${speed}`);
    setText(this.#pins, backend && say(backend === "mock" ? "shell.mockPins" : "shell.pins", { backend }));
  }
}

customElements.define("banco-corner", Corner);
mount("corner", new Corner());
