/** The pane of registers, and the telephone, which is heard whether or not the pane is open. */

import { ring, silence } from "../desk/bells.js";
import { element, find } from "../dom.js";
import { addPane, mount, remark } from "../shell.js";
import { say } from "../words.js";
import { blotter, keep, takeBlotter } from "./blotter.js";
import { Books, wording } from "./books.js";
import { Offers } from "./offers.js";
import { Tabs } from "./widgets.js";

/** @import { Setup, View } from "../types.js" */
/** @import { BookLine, Offer } from "./types.js" */

const WRITE = "paper.write";
const BOOKS = "paper.books";
const TRILL = { hertz: 1250, strokeMs: 70, lastsMs: 600 };

/**
 * The telephone messages that nobody has noted yet.
 * @param {View} view
 * @returns {BookLine[]}
 */
function calls({ entries, paper }) {
  const numbers = paper.calls.filter((/** @type {number} */ number) => number > (blotter.noted ?? 0));
  return numbers.length ? entries.filter((/** @type {BookLine} */ line) => numbers.includes(line.number)) : [];
}

/** It makes no sound at a desk that has no switch to mute it. */
function trill() {
  if (!document.querySelector("button.mute:not([hidden])")) return;
  ring("telephone", TRILL.hertz, TRILL.strokeMs);
  setTimeout(() => silence("telephone"), TRILL.lastsMs);
}

class Telephone extends HTMLElement {
  /** @type {Setup | null} */
  #setup = null;
  #rung = 0;
  #badge = "";

  /** @param {Setup} setup */
  prepare(setup) {
    [this.#setup, this.#rung, this.#badge] = [setup, 0, ""];
  }

  /** @param {View} view */
  show(view) {
    if (!this.#setup) return;
    takeBlotter(this.#setup, view);
    const last = view.entries.at(-1)?.number ?? 0;
    // What came before this tab was opened is old news, unless a drill began with it.
    if (blotter.noted === null || blotter.noted > last) {
      blotter.noted = view.drill ? 0 : last;
      this.#rung = 0;
      keep();
    }
    const latest = calls(view).at(-1);
    if (latest && latest.number > this.#rung) {
      this.#rung = latest.number;
      const post = this.#setup.paper.posts[latest.sender];
      trill();
      if (!paper.offsetParent) remark(say("paper.ringing", { n: latest.message_number, post, words: latest.words }));
    }
    const badge = latest ? "call" : String(view.paper.owed);
    if (badge === this.#badge) return;
    this.#badge = badge;
    const button = find("#tools [data-pane=paper]");
    button.dataset.badge = badge;
    button.title = latest ? say("paper.call") : view.paper.owed ? say("paper.waiting", { n: badge }) : "";
    if (latest) button.scrollIntoView({ block: "nearest", inline: "nearest" });
  }
}

class Paper extends HTMLElement {
  /** @type {Setup | null} */
  #setup = null;
  /** @type {View | null} */
  #view = null;
  /** @type {{tabs: Tabs, offers: Offers, books: Books} | null} */
  #parts = null;
  #calls = element("div", { class: "calls", role: "status" });
  #called = "";

  /** @param {Setup} setup */
  prepare(setup) {
    [this.#setup, this.#parts, this.#called] = [setup, null, ""];
    this.#calls.replaceChildren();
  }

  /** @param {View} view */
  show(view) {
    if (!this.#setup) return;
    // A post has its own books before it, whichever desk it is looking at.
    if (this.#setup.role === "post") view = { ...view, installation: this.#setup.seat.split(".")[0] };
    this.#view = view;
    const { tabs, offers, books } = (this.#parts ??= this.#build(this.#setup));
    this.#showCalls(this.#setup, view);
    books.show(view);
    if (tabs.current === WRITE) offers.show(view);
  }

  /**
   * @param {(offer: Offer) => boolean} fits
   * @param {Record<string, string>} [words]
   */
  #open(fits, words) {
    this.#parts?.tabs.turnTo(WRITE);
    this.#parts?.offers.open(fits, words);
  }

  /** @param {Setup} setup */
  #build(setup) {
    const inDrawer = ["newTrain", "note", ...(setup.role === "instructor" ? ["trains"] : [])];
    const books = new Books(setup, (entry) =>
      this.#open((offer) => offer.name === "register.correct", { entry: String(entry) }),
    );
    const offers = new Offers(setup, {
      pane: "paper",
      takes: (offer) => !inDrawer.includes(offer.heading),
      entered: (book) => {
        tabs.turnTo(BOOKS);
        books.turnTo(book);
      },
    });
    /** @type {Record<string, HTMLElement>} */
    const pages = setup.paper.writes ? { [WRITE]: offers, [BOOKS]: books } : { [BOOKS]: books };
    const tabs = new Tabs("paper", pages, () => this.#view && this.show(this.#view));
    this.replaceChildren(tabs.element, element("div", { class: "leaves" }, this.#calls, ...Object.values(pages)));
    return { tabs, offers, books };
  }

  /**
   * @param {Setup} setup
   * @param {View} view
   */
  #showCalls(setup, view) {
    const lines = calls(view);
    /** @param {BookLine} line */
    const unread = (line) =>
      view.unread.some((/** @type {any} */ one) => one.post === line.post && one.number === line.message_number);
    const called = lines.map((line) => `${line.number} ${unread(line)}`).join();
    if (called === this.#called) return;
    this.#called = called;
    const slips = lines.map((line) => {
      const onclick = () => {
        blotter.noted = line.number;
        keep();
        this.#showCalls(setup, this.#view ?? view);
        telephone.show(this.#view ?? view);
        find("#pane-title").focus();
        if (unread(line)) this.#open((offer) => offer.heading === "due" && offer.label.includes(` ${line.message_number}`));
      };
      return element(
        "section",
        { class: "sheet loose call" },
        element("div", { class: "masthead" }, element("b", {}, say("paper.call")), element("time", {}, line.clock)),
        ...wording(setup, line),
        element("button", { type: "button", class: "button primary", onclick }, say(unread(line) ? "paper.readBack" : "paper.noted")),
      );
    });
    // One slip is shown at a time, the oldest first, as they would be dealt with.
    this.#calls.replaceChildren(...slips.slice(0, 1));
    if (slips.length) remark(""); // the slip says it all
    if (slips.length && !this.querySelector("banco-form")) this.closest(".contents")?.scrollTo(0, 0);
  }
}

customElements.define("banco-telephone", Telephone);
customElements.define("banco-paper", Paper);
const telephone = new Telephone();
const paper = new Paper();
telephone.hidden = true;
mount("corner", telephone);
addPane({ name: "paper", title: "paper.title", element: paper });
