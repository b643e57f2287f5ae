/** The books as they have been written: ruled pages, and loose forms. */

import { element } from "../dom.js";
import { say } from "../words.js";

/** @import { Setup, View } from "../types.js" */
/** @import { BookLine } from "./types.js" */

/**
 * The printed head of a page.
 * @param {Setup} setup
 * @param {string} book
 * @param {string} under such as the post whose book it is
 */
export function masthead(setup, book, under = "") {
  const numbered = /\d/.test(book);
  return element(
    "div",
    { class: "masthead" },
    element("span", {}, element("b", {}, setup.paper.books[book].title), under),
    element("span", { class: "model" }, numbered ? say("paper.form", { book }) : say("paper.register")),
  );
}

/**
 * An entry's words, with a message's particulars above them.
 * @param {Setup} setup
 * @param {BookLine} line
 */
export function wording(setup, line) {
  const particulars = {
    from: setup.paper.posts[line.sender],
    to: setup.paper.posts[line.receiver],
    message: line.message_number,
    control: line.control_number,
  };
  const boxes = Object.entries(particulars).map(([key, words]) =>
    element("div", {}, element("dt", {}, say(`paper.${key}`)), element("dd", { class: "hand" }, words)),
  );
  return [
    line.receiver && element("dl", { class: "particulars" }, ...boxes),
    element("p", { class: "hand", lang: "it" }, line.words),
    setup.language === "en" && element("p", { class: "gloss" }, line.gloss),
  ];
}

export class Books extends HTMLElement {
  /** @type {BookLine[] | null} */
  #entries = null;
  /** @type {BookLine[]} */
  #lines = [];
  #installation = "";
  #book = ""; // "" follows the latest entry

  /**
   * @param {Setup} setup
   * @param {(number: number) => void} correct
   */
  constructor(setup, correct) {
    super();
    this.setup = setup;
    this.correct = correct;
  }

  /** @param {View} view */
  show({ entries, installation }) {
    if (entries === this.#entries && installation === this.#installation) return;
    [this.#entries, this.#installation] = [entries, installation];
    this.#lines = /** @type {BookLine[]} */ (entries).filter(
      (line) => !line.post || line.post.startsWith(`${installation}.`),
    );
    this.#draw();
  }

  /** @param {string} book or "" for that of the latest entry */
  turnTo(book) {
    this.#book = book;
    this.#draw();
    const latest = this.querySelector(".latest");
    if (latest instanceof HTMLElement) latest.focus();
  }

  #draw() {
    const { books, kept, prints } = this.setup.paper;
    const used = Object.keys(books).filter((name) => this.#lines.some((line) => line.book === name));
    const book = used.includes(this.#book) ? this.#book : (this.#lines.at(-1)?.book ?? "");
    const lines = this.#lines.filter((line) => line.book === book);
    const focused = this.contains(document.activeElement) && document.activeElement?.id;
    const spines = used.map((name) => {
      const onclick = () => {
        this.#book = name;
        this.#draw();
      };
      const attributes = { id: `book-${name}`, "data-book": name, "aria-pressed": String(name === book) };
      return element("button", { type: "button", ...attributes, onclick }, name);
    });
    const posts = [...new Set(lines.map((line) => line.post))].sort();
    const pages = books[book]?.loose
      ? lines.map((line) => this.#slip(line, line === lines.at(-1)))
      : posts.map((post) => this.#page(lines.filter((line) => line.post === post), lines.at(-1)));
    const cut = (this.#entries?.at(-1)?.number ?? 0) > kept;
    this.replaceChildren(
      used.length
        ? element("div", { class: "spines", role: "group", "aria-label": say("paper.allBooks") }, ...spines)
        : element("p", { class: "sheet unwritten" }, say("paper.empty")),
      cut ? element("p", { class: "small-print" }, say("paper.earlier", { n: kept })) : "",
      ...pages,
      prints && used.length
        ? element("a", { class: "button", href: "registers", target: "_blank" }, say("paper.print"))
        : "",
    );
    if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
  }

  /**
   * @param {BookLine[]} lines those of one post in one book
   * @param {BookLine | undefined} latest
   */
  #page(lines, latest) {
    const { book, post } = lines[0];
    const heads = ["number", "time", "entry"].map((key) => element("th", {}, say(`paper.${key}`)));
    const rows = lines.map((line) =>
      element(
        "tr",
        marks(line, line === latest),
        element("td", {}, String(line.number)),
        element("td", { class: "hand" }, line.clock),
        element("td", {}, ...wording(this.setup, line), this.#margin(line)),
      ),
    );
    return element(
      "section",
      { class: "sheet", "data-book": book },
      masthead(this.setup, book, this.setup.paper.posts[post]),
      element("table", {}, element("thead", {}, element("tr", {}, ...heads)), element("tbody", {}, ...rows)),
    );
  }

  /**
   * @param {BookLine} line
   * @param {boolean} latest
   */
  #slip(line, latest) {
    const particulars = `${say("paper.number")} ${line.number} · ${say("paper.time")} ${line.clock}`;
    return element(
      "section",
      { class: "sheet loose", "data-book": line.book },
      masthead(this.setup, line.book, `${this.setup.paper.posts[line.post]} · ${particulars}`),
      element("div", marks(line, latest), ...wording(this.setup, line), this.#margin(line)),
    );
  }

  /** @param {BookLine} line */
  #margin(line) {
    const { number, post } = line;
    const by = this.#lines.filter((other) => other.corrects === number).map((other) => other.number);
    const { seat, role, paper } = this.setup;
    const attributes = {
      type: "button",
      id: `correct-${number}`,
      "aria-label": say("paper.correctThis", { n: number }),
      onclick: () => this.correct(number),
    };
    return element(
      "div",
      { class: "margin" },
      by.length > 0 && element("strong", {}, say("paper.corrected", { n: by.join(", ") })),
      paper.writes && (role === "instructor" || post === seat) && element("button", attributes, say("paper.correct")),
    );
  }
}

/**
 * @param {BookLine} line
 * @param {boolean} latest
 */
function marks(line, latest) {
  return { id: `entry-${line.number}`, class: latest ? "entry latest" : "entry", tabindex: -1 };
}

customElements.define("banco-books", Books);
