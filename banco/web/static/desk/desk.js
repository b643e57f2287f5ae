/** `<banco-desk>`: the apparatus. It draws what it is sent, and sends what the hand does. */

import { element, find } from "../dom.js";
import { closeScreen, mount, setInstallation } from "../shell.js";
import { say } from "../words.js";
import { arrange } from "./arrange.js";
import { ring, silence, silenceAll } from "./bells.js";
import { Bindings } from "./bindings.js";
import { Bubble } from "./bubble.js";
import { makeWorkable } from "./gestures.js";
import { Hand } from "./hand.js";
import { markControls } from "./marks.js";
import { nameEverything } from "./names.js";
import { all, listed } from "./svg.js";
import { Switches } from "./switches.js";
import { Trains } from "./trains.js";

/** @import { Setup, View } from "../types.js" */
/** @import { DeskSetup, Page } from "./types.js" */

const LAST_PAGE = "banco.desk.page";
const NOTES = [1180, 940, 1400]; // hertz, given to the bells in turn
const MOST_NEWS = 6;

export class Desk extends HTMLElement {
  #bubble = new Bubble();
  #news = element("div", { class: "visually-hidden", "aria-live": "polite" });
  switches = new Switches(() => this.#arrange());
  #bindings = new Bindings(this, {});
  #hand = new Hand({}, this.#bubble);
  /** @type {Trains[]} */
  #trains = [];
  /** @type {Page[]} */
  #pages = [];
  /** @type {Page | undefined} */
  #page;
  /** @type {View | null} */
  #view = null;
  /** @type {Map<SVGElement, number>} the bells that this seat can hear, with their notes */
  #bells = new Map();
  #ownPost = ""; // whose plates a scrolling desk keeps in sight, until its user takes hold of it

  connectedCallback() {
    new ResizeObserver(() => this.#arrange()).observe(this);
    this.addEventListener("scroll", () => this.#bubble.place(), { capture: true, passive: true });
    for (const type of ["pointerdown", "wheel", "focusin"]) {
      this.addEventListener(type, () => (this.#ownPost = ""), { passive: true });
    }
    this.addEventListener("contextmenu", (event) => this.querySelector(".held") && event.preventDefault());
    addEventListener("pointerdown", ({ target }) => {
      if (target instanceof Node && !this.#bubble.element.contains(target)) this.#bubble.close();
    });
    this.addEventListener("keydown", (event) => {
      if (event.key !== "Escape") return;
      if (this.#bubble.element.dataset.kind !== "question" || this.#bubble.element.hidden) this.#hand.letGoOfAll();
      this.#bubble.close();
    });
    addEventListener("blur", () => this.#hand.letGoOfAll());
    document.addEventListener("visibilitychange", () => this.#hand.letGoOfAll());
    new MutationObserver(() => this.#linkChanged()).observe(document.body, { attributeFilter: ["data-link"] });
  }

  /** @param {Setup} setup */
  prepare(setup) {
    /** @type {DeskSetup} */
    const desk = setup.desk;
    this.#hand.letGoOfAll();
    this.#bubble.close();
    silenceAll();
    this.innerHTML = desk.picture; // the server has escaped every word in it
    this.#news.replaceChildren();
    this.append(this.#bubble.element, this.#news);
    this.classList.add("settling");
    find(".panorama", this).ariaLabel = say("desk.diagram");

    this.#view = null;
    this.#pages = desk.pages;
    this.#bindings = new Bindings(this, desk.items);
    this.#hand = new Hand(desk.items, this.#bubble);
    this.#trains = all(this, "[data-roads]").map((layer) => new Trains(layer));
    nameEverything(this, desk, this.#bindings, (news) => this.#announce(news));
    if (desk.works) for (const control of all(this, "[data-control]")) makeWorkable(control, this.#hand);
    this.#hangBells(setup);
    this.switches.prepare(desk.pages, (page) => {
      closeScreen();
      this.#open(page);
    });
    this.#ownPost = setup.role === "post" ? setup.seat : "";
    this.#pickOutPost(this.#ownPost);
    this.#open(firstPage(setup));
  }

  /** @param {View} view */
  show(view) {
    const before = this.#view;
    const changed = (/** @type {string} */ field) => view[field] !== before?.[field];
    this.#view = view;
    this.#bubble.nextSeal = view.next_seal;
    this.#hand.see(view.values);
    this.#bindings.show(view);
    if (changed("desk")) for (const trains of this.#trains) trains.show(view.desk.trains);
    if (["hints", "mismatches", "unknown"].some(changed)) markControls(this, view);
    if (["hints", "mismatches", "unknown", "values"].some(changed)) this.#showSwitches();
    if (before) return;
    this.getBoundingClientRect(); // so that the first positions are taken up with no movement
    this.classList.remove("settling");
  }

  /** @param {string} installation */
  turnTo(installation) {
    const page = this.#pages.find((page) => page.installation === installation);
    if (page && this.#page?.installation !== installation) this.#open(page);
  }

  /** @param {Page} page */
  #open(page) {
    this.#page = page;
    this.#hand.letGoOfAll();
    this.#bubble.close();
    for (const plate of all(this, ".plate")) {
      plate.toggleAttribute("hidden", !page.plates.includes(plate.dataset.plate ?? ""));
    }
    sessionStorage.setItem(LAST_PAGE, `${document.body.dataset.role} ${page.plates}`);
    setInstallation(page.installation);
    this.#arrange();
    this.#showSwitches();
  }

  #arrange() {
    const small = arrange(this, this.switches.magnified);
    this.switches.magnifier.hidden = !small;
    // Whatever scrolls must be within reach of the keyboard.
    this.querySelector(".panorama")?.setAttribute("tabindex", small || this.matches(".scrolls") ? "0" : "-1");
    this.#scrollToOwnPost();
    this.#bubble.place();
  }

  /** A drill begins behind the course, so the desk may have had no size when it was prepared. */
  #scrollToOwnPost() {
    const own = this.#ownPost && this.querySelector(`.scrolls .console [data-post="${this.#ownPost}"]:not([hidden])`);
    if (!own) return;
    const covered = parseFloat(getComputedStyle(this).scrollPaddingTop) || 0;
    this.scrollTop += own.getBoundingClientRect().top - this.getBoundingClientRect().top - covered;
  }

  /** @param {string} post the seat's, whose plates stand out from the other posts' */
  #pickOutPost(post) {
    if (!post || !this.querySelector(`.console [data-post="${post}"]`)) return;
    for (const plate of all(this, ".console .plate:has([data-control])")) {
      plate.classList.toggle("others", plate.dataset.post !== post);
    }
  }

  /** @param {Setup} setup */
  #hangBells({ role, seat }) {
    const heard = all(this, role === "post" ? `[data-post="${seat}"] [data-bell]` : "[data-bell]");
    this.#bells = new Map(heard.map((bell, index) => [bell, NOTES[index % NOTES.length]]));
    for (const [bell, note] of this.#bells) {
      const [name] = listed(bell, "bell");
      this.#bindings.follow(name, (value) => (value === "on" ? ring(name, note) : silence(name)));
    }
  }

  #showSwitches() {
    const ringing = [...this.#bells.keys()].filter((bell) => this.#view?.values[listed(bell, "bell")[0]] === "on");
    const calling = [...ringing, ...all(this, "[data-mark]")].map((part) => part.ownerSVGElement?.dataset.plate);
    const calls = (/** @type {Page} */ page) => page.plates.some((plate) => calling.includes(plate));
    this.switches.show(this.#page, calls, ringing.length > 0);
  }

  /** The server lets go of the keys when the link drops, and an old picture must make no sound. */
  #linkChanged() {
    if (document.body.dataset.link === "up") {
      for (const [bell, note] of this.#bells) {
        const [name] = listed(bell, "bell");
        if (this.#view?.values[name] === "on") ring(name, note);
      }
      return;
    }
    this.#hand.letGoOfAll();
    this.#bubble.close();
    silenceAll();
  }

  /** @param {string} news */
  #announce(news) {
    this.#news.append(element("p", {}, news));
    if (this.#news.children.length > MOST_NEWS) this.#news.firstChild?.remove();
  }
}

/**
 * The page that was open before a reload, or else the seat's own.
 * @param {Setup} setup
 */
function firstPage({ desk, role, seat }) {
  /** @type {DeskSetup} */
  const { pages, posts } = desk;
  const last = pages.find((page) => `${role} ${page.plates}` === sessionStorage.getItem(LAST_PAGE));
  const own = pages.filter((page) => seat.startsWith(`${page.installation}.`));
  const among = own.length ? own : pages;
  const manned = posts.flatMap((post) => among.filter((page) => page.posts.includes(post)));
  return last ?? manned[0] ?? among[0];
}

customElements.define("banco-desk", Desk);
const desk = new Desk();
mount("desk", desk);
mount("bar", desk.switches.element);
