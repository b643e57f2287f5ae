/** Under the desk during a demo: the caption, large enough for the back of the room. */

import { element, setText } from "../dom.js";
import { openScreen } from "../shell.js";
import { icon, name, Transport } from "./transport.js";
import { button, documentLink, fill, go, word } from "./widgets.js";

/** @import { Setup, View } from "../types.js" */

export class DemoBar extends HTMLElement {
  #transport = new Transport();
  #title = element("h2");
  #counts = element("p", { class: "counts roomy" });
  #caption = element("p", { class: "subtitle", role: "status" });
  #takeOver = button("", () => go("take-over", { on: !this.#takenOver }));
  #takenOver = false;
  /** @type {{installation: string, scenes: string[], counts: Record<string, string>} | null} */
  #demo = null;
  #steers = false;

  /** @param {Setup} setup */
  prepare({ training: { demo, steers } }) {
    const hadFocus = document.activeElement === this.#takeOver;
    this.className = "training training-playback";
    this.hidden = !demo;
    this.#demo = demo;
    this.#steers = steers;
    document.body.dataset.demo = "";
    if (!demo) return;
    this.#transport.prepare();
    const ways = element(
      "div",
      { class: "buttons" },
      steers && button(word("sceneMenu"), () => openScreen("scenes")),
      documentLink("handout", `handout/${demo.installation}`),
      steers && button(word("freeDesk"), () => go("desk")),
      document.fullscreenEnabled && fullScreenButton(),
    );
    const controls = element("footer", {}, steers && this.#transport, steers && this.#takeOver, ways);
    fill(this, element("header", {}, this.#title, this.#counts), this.#caption, controls);
    if (hadFocus) this.#takeOver.focus();
  }

  /** @param {View} view */
  show({ speed, backend, gauges, training: { scene, caption, takenOver } }) {
    if (!this.#demo) return;
    const { scenes, counts } = this.#demo;
    this.#takenOver = takenOver;
    document.body.dataset.demo = takenOver ? "taken-over" : "scripted";
    this.#transport.hidden = takenOver;
    this.#transport.run(speed);
    setText(this.#title, word("scene", { n: scene, all: scenes.length, title: scenes[scene - 1] }));
    const readings = Object.entries(counts).map(([of, title]) => `${title}: ${Math.round(gauges[of])}`);
    setText(this.#counts, readings.join("  ·  "));
    setText(this.#takeOver, word(takenOver ? "handBack" : "takeOver"));
    this.#takeOver.classList.toggle("primary", takenOver);
    const yours = [word("takenOver"), backend && word("takenOverPins")].filter(Boolean).join(" ");
    const instead = this.#steers ? yours : word("takenOverWatched");
    setText(this.#caption, takenOver ? instead : (caption ?? ""));
  }
}

function fullScreenButton() {
  const toggle = icon("full-screen", () =>
    document.fullscreenElement
      ? document.exitFullscreen()
      : document.documentElement.requestFullscreen(),
  );
  toggle.classList.add("roomy");
  name(toggle, word("fullScreen"));
  return toggle;
}

customElements.define("banco-demo-bar", DemoBar);
