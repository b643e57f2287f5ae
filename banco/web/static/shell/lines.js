/**
 * The lines round the desk: troubles and the caption above it, and mismatches, the hint and the
 * latest news under it. The lower strip keeps its height, so that the desk never moves under a finger.
 */

import { element, setText } from "../dom.js";
import { send } from "../link.js";
import { mount, remark } from "../shell.js";
import { say } from "../words.js";
import { logRow } from "./log.js";

/** @import { LogLine, Setup, View } from "../types.js" */

const GRAVE = ["breach", "danger"];
const GRAVE_STAYS_MS = 20000; // before lesser news may take its place

class Notices extends HTMLElement {
  #troubles = element("p", { class: "troubles", role: "alert" });
  #caption = element("p", { class: "caption" });

  connectedCallback() {
    this.append(this.#troubles, this.#caption);
  }

  /** @param {View} view */
  show(view) {
    setText(this.#troubles, view.troubles.join("\n"));
    setText(this.#caption, view.caption ?? "");
  }
}

class Lines extends HTMLElement {
  #label = element("b");
  #why = element("span");
  #follow = element("button", { type: "button", class: "button", hidden: true });
  #hint = element("div", { class: "hint" });
  #mismatches = element("div", { class: "mismatches", role: "alert", tabindex: 0 });
  #news = element("div", { class: "news", role: "status", tabindex: 0 });
  /** @type {Setup | null} */
  #setup = null;
  /** @type {LogLine | undefined} */
  #told;
  #toldAt = 0;
  #step = "";
  #following = false;

  connectedCallback() {
    const words = element("p", { role: "status", tabindex: 0 }, this.#label, " ", this.#why);
    this.#hint.append(words, this.#follow);
    this.append(this.#mismatches, this.#hint, this.#news);
    this.#follow.onclick = async () => {
      if (this.#following) return; // a second tap must not take the step again
      this.#following = true;
      const reply = await send(this.#step);
      this.#following = false;
      if (!reply.accepted) remark(reply.text);
    };
  }

  /** @param {Setup} setup */
  prepare(setup) {
    this.#setup = setup;
    this.#told = undefined;
    this.#news.replaceChildren();
    this.#label.textContent = say("shell.next");
    this.#follow.textContent = say("shell.follow");
  }

  /** @param {View} view */
  show(view) {
    setText(this.#mismatches, Object.values(view.mismatches).join("\n"));
    this.#showHint(view);
    this.#showNews(view.log);
  }

  /** @param {View} view */
  #showHint(view) {
    const { seat, role } = this.#setup ?? {};
    const unread = view.unread.find((/** @type {{post: string}} */ one) => one.post === seat);
    const hints = role === "viewer" ? [] : view.hints;
    const hint = hints.find((one) => one.post.startsWith(`${view.installation}.`));
    const unseal = hint?.step.startsWith("unseal ") ? ` ${say("shell.unsealFirst")}` : "";
    const words = unread ? say("shell.readBack", { n: unread.number }) : hint && hint.why + unseal;
    setText(this.#why, words ?? "");
    this.#hint.hidden = !words;
    // In a drill the move is the trainee's, who fails if somebody else does the work.
    this.#follow.hidden = !hint || role !== "instructor" || Boolean(view.drill);
    this.#step = hint?.step ?? "";
  }

  /** @param {LogLine[]} log */
  #showNews(log) {
    const told = this.#told && log.includes(this.#told) ? this.#told : undefined; // not after a rewind
    const fresh = told ? log.slice(log.indexOf(told) + 1) : [];
    const grave = fresh.findLast((line) => GRAVE.includes(line.kind));
    const stays = told && GRAVE.includes(told.kind) && Date.now() < this.#toldAt + GRAVE_STAYS_MS;
    if (stays && !grave) return;
    const latest = grave ?? log.findLast((line) => line.kind !== "lamp");
    if (latest === this.#told) return;
    [this.#told, this.#toldAt] = [latest, Date.now()];
    this.#news.replaceChildren(latest ? logRow(latest) : "");
  }
}

customElements.define("banco-notices", Notices);
customElements.define("banco-lines", Lines);
mount("above", new Notices());
mount("lines", new Lines());
