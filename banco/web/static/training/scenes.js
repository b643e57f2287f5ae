/** The menu of the demos' scenes. */

import { element } from "../dom.js";
import { documentLink, go, Listing } from "./widgets.js";

/** @import { Setup, View } from "../types.js" */
/** @typedef {{name: string, title: string, note: string | null, scenes: string[]}} Demo */

export class Scenes extends Listing {
  #installation = "";
  #scene = 0;

  /** @param {Setup} setup */
  prepare(setup) {
    this.#installation = setup.training.demo?.installation ?? "";
    this.reset();
  }

  /** @param {View} [view] */
  show(view) {
    this.#scene = view?.training.scene;
    super.show();
  }

  load() {
    this.fetch("scenes", {}, (/** @type {Demo[]} */ demos) => demos.map((d) => this.#section(d)));
  }

  /** @param {Demo} demo */
  #section({ name, title, note, scenes }) {
    const tiles = scenes.map((words, index) => {
      const scene = index + 1;
      const shown = name === this.#installation && scene === this.#scene;
      const onclick = () => go("demo", { installation: name, scene });
      const tile = element(
        "button",
        { type: "button", "aria-current": shown && "true", onclick },
        element("span", { class: "number" }, String(scene)),
        element("b", {}, words),
      );
      return element("li", {}, tile);
    });
    return element(
      "section",
      { "data-demo": name },
      element("header", {}, element("h3", {}, title), documentLink("handout", `handout/${name}`)),
      note && element("p", { class: "caveat" }, note),
      element("ol", { class: "training-menu" }, ...tiles),
    );
  }
}

customElements.define("banco-scenes", Scenes);
