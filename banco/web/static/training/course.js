/** The course, with a trainee's progress, and the form that starts a drill. */

import { element } from "../dom.js";
import { closeScreen } from "../shell.js";
import { button, choice, Listing, openDialog, request, word } from "./widgets.js";

/** @import { Setup } from "../types.js" */
/**
 * @typedef {{
 *   name: string, number: number, title: string, post: string, postTitle: string,
 *   minutes: number, hardest: string | null, progress: string,
 * }} Drill
 * @typedef {{title: string, note: string | null, drills: Drill[]}} Installation
 * @typedef {{
 *   obstacle: string | null, links: Record<string, string> | null,
 *   next: {drill: string, level: string, why: string} | null, installations: Installation[],
 * }} Contents
 */

const LEVELS = ["guided", "practice", "exam"];
const TYPING_MS = 300;

export class Course extends Listing {
  #name = element("input", {
    class: "field",
    maxlength: 80,
    autocomplete: "off",
    value: localStorage.getItem("trainee"),
    oninput: () => this.#named(),
  });
  #typing = 0;

  /** @param {Setup} setup */
  prepare({ training: { attempt } }) {
    if (attempt) this.#name.value = attempt.trainee;
    const label = element("label", {}, element("b", {}, word("trainee")), this.#name);
    const key = LEVELS.map((level, index) => `${pips(index + 1)}\u00a0${word(level)}`).join("   ");
    const legend = element("small", { class: "legend", "aria-hidden": "true" }, key);
    const help = element("small", {}, word("traineeHelp"));
    this.reset(element("div", { class: "who" }, label, help, legend));
  }

  #named() {
    localStorage.setItem("trainee", this.#name.value);
    clearTimeout(this.#typing);
    this.#typing = setTimeout(() => this.load(), TYPING_MS);
  }

  load() {
    this.fetch("course", { trainee: this.#name.value }, (/** @type {Contents} */ course) => [
      course.obstacle ? element("p", { class: "caveat" }, course.obstacle) : this.#advice(course),
      ...course.installations.map((installation) => this.#section(course, installation)),
    ]);
  }

  /** @param {Contents} course */
  #advice(course) {
    const { next, installations } = course;
    const owner = installations.find(({ drills }) => drills.some((d) => d.name === next?.drill));
    const drill = owner?.drills.find(({ name }) => name === next?.drill);
    if (!next || !owner || !drill) return element("p", { class: "card advice" }, word("allDone"));
    return element(
      "section",
      { class: "card advice" },
      element(
        "div",
        {},
        element("h3", {}, element("small", {}, word("next")), drill.title),
        element("p", {}, `${owner.title} · ${word(next.level)}. ${next.why}`),
      ),
      button(word("start"), () => this.#offer(course, drill, next.level), "primary"),
    );
  }

  /**
   * @param {Contents} course
   * @param {Installation} installation
   */
  #section(course, { title, note, drills }) {
    const passed = { n: drills.filter((drill) => drill.hardest).length, all: drills.length };
    return element(
      "section",
      {},
      element("header", {}, element("h3", {}, title), element("span", {}, word("passedOf", passed))),
      note && element("p", { class: "caveat" }, note),
      element("ol", { class: "training-menu" }, ...drills.map((drill) => this.#tile(course, drill))),
    );
  }

  /**
   * @param {Contents} course
   * @param {Drill} drill
   */
  #tile(course, drill) {
    const rungs = LEVELS.indexOf(drill.hardest ?? "") + 1;
    const onclick = () => this.#offer(course, drill, LEVELS[rungs] ?? "exam");
    const tile = element(
      "button",
      { type: "button", disabled: Boolean(course.obstacle), "data-drill": drill.name, onclick },
      element("span", { class: "number" }, String(drill.number)),
      element(
        "span",
        {},
        element("b", {}, drill.title),
        element("small", {}, word("about", { post: drill.postTitle, minutes: drill.minutes })),
        element("small", { class: rungs ? "good" : "bad" }, drill.progress),
      ),
      element("span", { class: "pips", "aria-hidden": "true" }, pips(rungs)),
    );
    return element("li", {}, tile);
  }

  /**
   * @param {Contents} course
   * @param {Drill} drill
   * @param {string} advised the level
   */
  #offer({ links }, drill, advised) {
    const trainee = this.#name.value;
    /** @param {Record<string, string>} answers */
    async function start(answers) {
      const refusal = await request("drill", { ...answers, drill: drill.name, trainee });
      if (!refusal) closeScreen();
      return refusal;
    }
    const levels = LEVELS.map((level) => {
      const help = element("small", {}, word(`${level}Help`));
      return choice("level", level, level === advised, element("b", {}, word(level)), help);
    });
    const about = word("about", { post: drill.postTitle, minutes: drill.minutes });
    openDialog(
      drill.title,
      word("start"),
      start,
      element("p", {}, [trainee.trim(), about].filter(Boolean).join(" · ")),
      element("fieldset", {}, element("legend", {}, word("level")), ...levels),
      ...(links ? instructorsQuestions(links) : []),
    );
  }
}

/** @param {number} rungs how many levels have been passed */
function pips(rungs) {
  return "●".repeat(rungs).padEnd(LEVELS.length, "○");
}

/** @param {Record<string, string>} links each handed-out link's seat, with its title */
function instructorsQuestions(links) {
  const others = Object.entries(links).map(([seat, title]) =>
    choice("sitter", seat, false, word("onLink", { seat: title })),
  );
  /**
   * @param {string} name
   * @param {Record<string, number>} range
   */
  const number = (name, range) =>
    element("label", {}, word(name), element("input", { class: "field", type: "number", name, ...range }));
  return [
    element(
      "fieldset",
      {},
      element("legend", {}, word("sitter")),
      choice("sitter", "instructor", true, word("myself")),
      ...(others.length ? others : [element("small", {}, word("noLinks"))]),
    ),
    element(
      "details",
      {},
      element("summary", {}, word("more")),
      number("seed", { min: 0 }),
      number("speed", { min: 1, max: 60, value: 1 }),
    ),
  ];
}

customElements.define("banco-course", Course);
