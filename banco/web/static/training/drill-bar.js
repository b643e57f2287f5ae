/** Above the desk during a drill: the briefing, the clock, the goals, and the ways to finish. */

import { element, setText } from "../dom.js";
import { closeScreen, openPane, openScreen, remark } from "../shell.js";
import {
  button,
  choice,
  closeDialogs,
  fill,
  freeDeskButton,
  goalList,
  isNew,
  openDialog,
  request,
  step,
  turnTo,
  word,
} from "./widgets.js";

/** @import { Setup, View } from "../types.js" */
/**
 * @typedef {{
 *   shift: string, title: string, briefing: string, level: string, post: string, phase: string,
 *   seconds_left: number, message: string | null, goals: [string | null, boolean][], hunt: boolean,
 * }} Drill
 */

const LAST_SECONDS = 60;
const PHONE = 480; // pixels, in which a pane leaves no room for the desk

export class DrillBar extends HTMLElement {
  #title = element("h2");
  #clock = element("span", { class: "time-left", role: "timer" });
  #buttons = element("div", { class: "buttons" });
  #task = element("p", { class: "task", role: "status" });
  #toggle = element("button", { type: "button", onclick: () => this.#unfold(this.#details.hidden) });
  #briefing = element("p");
  #goals = element("div");
  #details = element("div", { class: "briefing", tabindex: 0 }, this.#briefing, this.#goals);
  #pause = button("", () => step(`speed ${this.#paused ? 1 : 0}`).then(remark));
  #paused = false;
  #drawn = "";
  #installation = "";
  /** @type {Setup | null} */
  #setup = null;

  /** @param {Setup} setup */
  prepare(setup) {
    this.#setup = setup;
    this.#drawn = "";
    this.className = "training";
    this.hidden = true;
    fill(this.#buttons);
    setText(this.#toggle, word("briefing"));
    this.#unfold(!this.#details.hidden);
    const head = element("header", {}, this.#title, this.#clock, this.#buttons);
    fill(this, head, element("div", { class: "latest" }, this.#toggle, this.#task), this.#details);
  }

  /** @param {View} view */
  show(view) {
    /** @type {Drill | null} */
    const drill = view.drill;
    const underWay = drill && !view.training.outcome;
    this.hidden = !drill;
    document.body.dataset.drill = underWay ? "under-way" : drill ? "graded" : "";
    if (!this.#setup) return;
    this.#follow(view, drill);
    if (!drill) return;
    this.#installation = view.installation;
    this.#paused = !view.speed;
    this.#showClock(drill);
    setText(this.#pause, word(this.#paused ? "goOn" : "pause"));
    const drawn = JSON.stringify({ ...drill, seconds_left: 0 });
    if (drawn === this.#drawn) return;
    this.#drawn = drawn;
    const who = this.#setup.training.attempt?.trainee;
    const about = [word(drill.level), who].filter(Boolean).join(" · ");
    fill(this.#title, drill.title, " ", element("small", {}, about));
    const silent = drill.level === "exam" && drill.post !== "maintainer";
    setText(this.#briefing, silent ? `${drill.briefing} ${word("examEnds")}` : drill.briefing);
    fill(this.#goals, goalsOf(drill));
    this.#clock.hidden = !underWay;
    const task = underWay ? taskOf(drill) : view.training.outcome.headline;
    setText(this.#task, task);
    this.#offer(underWay ? this.#ways(this.#setup, drill) : this.#afterwards(this.#setup));
  }

  /**
   * A page goes to the desk as a drill begins, and to the result as it ends.
   * @param {View} view
   * @param {Drill | null} drill
   */
  #follow({ training: { outcome } }, drill) {
    if (outcome && isNew("result", outcome.shift)) {
      closeDialogs();
      openScreen("result");
    } else if (drill && !outcome && isNew("drill", drill.shift)) {
      this.#unfold(true);
      closeDialogs();
      closeScreen();
      turnTo((this.#setup?.training.attempt?.drill ?? drill.post).split(/[./]/)[0]);
      if (drill.post === "maintainer" && innerWidth > PHONE) openPane(drill.hunt ? "circuits" : "inside");
    }
  }

  /** @param {boolean} open */
  #unfold(open) {
    this.#details.hidden = !open;
    this.#toggle.ariaExpanded = String(open);
  }

  /** @param {Drill} drill */
  #showClock({ seconds_left: left }) {
    const time = `${Math.floor(left / 60)}:${String(left % 60).padStart(2, "0")}`;
    setText(this.#clock, this.#paused ? `${time} · ${word("paused")}` : time);
    this.#clock.dataset.label = word("timeLeft");
    this.#clock.classList.toggle("bad", left <= LAST_SECONDS);
  }

  /**
   * Buttons that would be the same are left alone, so that none loses the focus or a press.
   * @param {(HTMLElement | false)[]} buttons
   */
  #offer(buttons) {
    const offered = buttons.flatMap((one) => one || []);
    const markup = offered.map((one) => one.outerHTML).join("");
    if (markup !== this.#buttons.innerHTML) fill(this.#buttons, ...offered);
  }

  /**
   * @param {Setup} setup
   * @param {Drill} drill
   */
  #ways({ seat, training }, { post, phase, level, hunt }) {
    const sitting = seat === post;
    const kind = phase === "reached" ? "primary" : "";
    const finish =
      post === "maintainer"
        ? button(word("diagnose"), () => diagnose(training.diagnoses, this.#installation), kind)
        : button(word("handOver"), () => confirm("handOver", () => step("do handover")), kind);
    finish.disabled = post === "maintainer" && phase !== "reached";
    // With no attempt, the drill was begun on the free desk's own panel, as by a rig's button.
    const grade = () => (training.attempt ? request("end") : step("drill end"));
    const end = button(word("end"), () => confirm("end", grade));
    return [
      sitting && !hunt && finish,
      (seat === "instructor" || (sitting && level !== "exam")) && this.#pause,
      training.inCharge && end,
    ];
  }

  /** @param {Setup} setup */
  #afterwards({ training }) {
    return [
      button(word("result"), () => openScreen("result"), "primary"),
      training.inCharge && freeDeskButton(training.attempt),
    ];
  }
}

/** @param {Drill} drill */
function goalsOf({ goals, post }) {
  if (!goals.length || post === "maintainer") return null; // whose goals are only to have watched
  if (goals[0][0]) return goalList(goals);
  const count = { n: goals.filter(([, met]) => met).length, all: goals.length };
  return element("p", { class: "goals" }, word("goalsMet", count));
}

/** @param {Drill} drill */
function taskOf({ phase, post, message }) {
  if (phase === "waiting") return word("waiting");
  if (phase === "reached") return word(post === "maintainer" ? "nameIt" : "reached");
  return message ?? "";
}

/**
 * @param {string} key of the wording
 * @param {() => Promise<string>} act
 */
function confirm(key, act) {
  openDialog(word(key), word(key), act, element("p", {}, word(`${key}Help`)));
}

/**
 * @param {Record<string, string>} faults each one's title, by its full name
 * @param {string} installation the one in view
 */
function diagnose(faults, installation) {
  const possible = Object.entries(faults).filter(([name]) => name.startsWith(`${installation}.`));
  const answers = [["none", word("noFault")], ...possible];
  openDialog(
    word("diagnose"),
    word("answer"),
    ({ fault }) => step(`diagnose ${fault}`),
    element(
      "fieldset",
      {},
      element("legend", {}, word("diagnoseHelp")),
      ...answers.map(([name, title]) => choice("fault", name, false, title)),
    ),
  );
}

customElements.define("banco-drill-bar", DrillBar);
