/** The instructor's drawer: time, trains, faults, automatic posts and notes. */

import { element, setText } from "../dom.js";
import { send } from "../link.js";
import { Form } from "../paper/form.js";
import { Offers } from "../paper/offers.js";
import { matches, searchBox, Tabs } from "../paper/widgets.js";
import { addPane, remark } from "../shell.js";
import { logRow } from "../shell/log.js";
import { say } from "../words.js";

/** @import { Setup, View } from "../types.js" */
/** @typedef {{element: HTMLElement, show(view: View): void}} Section */

/**
 * A button whose step depends on how things stand when it is pressed.
 * @param {() => string} step
 * @param {Record<string, string>} attributes
 * @param {string} text
 */
function stepButton(step, attributes = {}, text = "") {
  /** @param {MouseEvent} event */
  const onclick = async (event) => {
    if (event.detail > 1) return; // the second of a double tap would undo the first
    const reply = await send(step());
    if (!reply.accepted) remark(reply.text);
  };
  return element("button", { type: "button", class: "button", ...attributes, onclick }, text);
}

/**
 * @param {number[]} speeds
 * @returns {Section}
 */
function pace(speeds) {
  let [now, running] = [1, 1];
  const pause = stepButton(() => `speed ${now ? 0 : running}`, { value: "0" }, say("instructor.pause"));
  const buttons = [pause, ...speeds.map((n) => stepButton(() => `speed ${n}`, { value: String(n) }, `×${n}`))];
  return {
    element: element("div", { class: "pace", role: "group", "aria-label": say("instructor.speed") }, ...buttons),
    show({ speed }) {
      [now, running] = [speed, speed || running];
      for (const button of buttons) button.ariaPressed = String(Number(button.value) === speed);
    },
  };
}

/**
 * A form that is always open, and is laid out afresh each time that it has been accepted.
 * @param {Setup} setup
 * @param {Offers} offers
 * @param {string} heading of the offer
 * @param {string} verb
 * @param {string} receipt
 * @returns {Section}
 */
function standingForm(setup, offers, heading, verb, receipt) {
  const holder = element("div", { class: heading });
  /** @type {Form | null} */
  let form = null;
  /** @param {View} view */
  const lay = (view, takesFocus = false) => {
    const key = offers.offers?.find((offer) => offer.heading === heading)?.key;
    if (!key) return;
    const done = (/** @type {{text: string}} */ { text }) => {
      remark(text || receipt);
      lay(view, holder.contains(document.activeElement));
    };
    form = new Form(setup, { installation: view.installation, key }, { verb, done });
    form.takesFocus = takesFocus;
    holder.replaceChildren(form);
    form.show(view);
  };
  return { element: holder, show: (view) => (form ? form.show(view) : lay(view)) };
}

/**
 * @param {Setup} setup
 * @param {Offers} offers
 * @returns {Section}
 */
function trains(setup, offers) {
  const sending = standingForm(setup, offers, "newTrain", say("instructor.sendTrain"), say("instructor.trainSent"));
  const running = element("p", { class: "small-print" });
  return {
    element: element(
      "div",
      {},
      element("section", { class: "card" }, sending.element, running),
      element("h3", {}, say("instructor.moves")),
      offers,
    ),
    show(view) {
      const present = view.trains[view.installation].map((/** @type {any} */ train) => train.number);
      const numbers = [...new Set(present)].filter(Boolean).join(", ");
      setText(running, numbers ? say("instructor.running", { numbers }) : say("instructor.drivesItself"));
      sending.show(view);
    },
  };
}

/**
 * @param {Record<string, string>} titles
 * @param {Record<string, string>} symptoms
 * @returns {Section}
 */
function faults(titles, symptoms) {
  const rows = Object.entries(titles).map(([name, title]) => {
    const state = element("strong");
    const row = element("section", { class: "fault", role: "group", "aria-label": title });
    const set = stepButton(() => `${row.dataset.state === "isSet" ? "repair" : "fault"} ${name}`);
    const arm = stepButton(() => `${row.dataset.state === "isArmed" ? "repair" : "arm"} ${name}`);
    row.append(element("h3", {}, title, state), element("p", {}, symptoms[name]), element("div", {}, set, arm));
    return { name, row, state, set, arm };
  });
  const search = searchBox("instructor.findFault", () => {
    for (const { name, row } of rows) row.hidden = !matches(search, `${titles[name]} ${symptoms[name]}`);
  });
  return {
    element: element("div", {}, search, element("div", { class: "cards" }, ...rows.map(({ row }) => row))),
    show(view) {
      for (const { name, row, state, set, arm } of rows) {
        const now = view.faults.includes(name) ? "isSet" : view.armed.includes(name) ? "isArmed" : "";
        if (now === row.dataset.state) continue;
        row.dataset.state = now;
        setText(state, now && say(`instructor.${now}`));
        setText(set, say(now === "isSet" ? "instructor.repair" : "instructor.set"));
        setText(arm, say(now === "isArmed" ? "instructor.disarm" : "instructor.arm"));
        arm.hidden = now === "isSet";
      }
    },
  };
}

/**
 * @param {Record<string, string>} titles
 * @returns {Section}
 */
function posts(titles) {
  const rows = Object.entries(titles).map(([name, title]) => {
    /** @type {HTMLButtonElement} */
    const button = stepButton(() => `auto ${name} ${button.ariaChecked === "true" ? "off" : "on"}`, {
      role: "switch",
      class: "post",
    });
    const state = element("small", { "aria-hidden": "true" });
    button.append(element("span", {}, title), state);
    return { name, button, state };
  });
  const about = element("p", { class: "small-print" }, say("instructor.aboutPosts"));
  return {
    element: element("div", {}, element("div", { class: "cards" }, ...rows.map(({ button }) => button)), about),
    show({ automatic }) {
      for (const { name, button, state } of rows) {
        button.ariaChecked = String(automatic.includes(name));
        setText(state, say(automatic.includes(name) ? "instructor.automatic" : "instructor.byHand"));
      }
    },
  };
}

/**
 * @param {Setup} setup
 * @param {Offers} offers
 * @returns {Section}
 */
function notes(setup, offers) {
  const writing = standingForm(setup, offers, "note", say("instructor.keepNote"), "");
  const about = element("p", { class: "small-print" }, say("instructor.aboutNotes"));
  const kept = element("div", { class: "notes" });
  let shown = "";
  return {
    element: element("div", {}, element("section", { class: "card" }, writing.element, about), kept),
    show(view) {
      writing.show(view);
      const lines = view.log.filter((line) => line.kind === "note").reverse();
      const serials = lines.map((line) => line.serial).join();
      if (serials !== shown) kept.replaceChildren(...lines.map(logRow));
      shown = serials;
    },
  };
}

class Drawer extends HTMLElement {
  /** @type {Setup | null} */
  #setup = null;
  /** @type {View | null} */
  #view = null;
  #show = () => {};

  /** @param {Setup} setup */
  prepare(setup) {
    [this.#setup, this.#view] = [setup, null];
  }

  /** @param {View} view */
  show(view) {
    const turned = view.installation !== this.#view?.installation;
    this.#view = view;
    if (turned && this.#setup) this.#build(this.#setup, view.installation);
    this.#show();
  }

  /**
   * @param {Setup} setup
   * @param {string} installation
   */
  #build(setup, installation) {
    const { drawer, inside, speeds } = setup.instructor;
    const offers = new Offers(setup, {
      pane: "drawer",
      takes: (offer) => offer.heading === "trains",
      short: true,
      listed: () => this.#show(),
    });
    const time = pace(speeds);
    /** @type {Record<string, Section>} */
    const sections = {
      "instructor.trains": trains(setup, offers),
      "instructor.faults": faults(inside[installation].faults, drawer[installation].symptoms),
      "instructor.posts": posts(drawer[installation].posts),
      "instructor.notes": notes(setup, offers),
    };
    const pages = Object.fromEntries(Object.entries(sections).map(([key, one]) => [key, one.element]));
    const tabs = new Tabs("drawer", pages, () => this.#show());
    this.#show = () => {
      const view = this.#view;
      if (!view) return;
      for (const one of [time, offers, sections[tabs.current]]) one.show(view);
      const failed = [...view.faults, ...view.armed].filter((name) => name.startsWith(`${installation}.`));
      tabs.buttons[1].dataset.badge = String(failed.length);
    };
    this.replaceChildren(time.element, tabs.element, element("div", { class: "leaves" }, ...Object.values(pages)));
  }
}

customElements.define("banco-drawer", Drawer);
addPane({
  name: "drawer",
  title: "instructor.drawer",
  element: new Drawer(),
  when: (setup) => "drawer" in setup.instructor,
});
