/** The marks on a control: the one that a hint names, one out of place, one that cannot be read. */

import { say } from "../words.js";
import { all, listed, shape, targetOf } from "./svg.js";

/** @import { Hint, View } from "../types.js" */

const SIGNS = { mismatched: "≠", unreadable: "?" };

/**
 * @param {Element} picture
 * @param {View} view
 */
export function markControls(picture, view) {
  for (const old of all(picture, ".mark")) old.remove();
  const wanted = view.hints.map((hint) => `${hint.name} ${hint.step.split(" ")[2]}`);
  for (const stop of all(picture, "[data-stop]")) stop.classList.toggle("wanted", wanted.includes(stop.dataset.stop ?? ""));
  for (const control of all(picture, "[data-control]")) {
    const [name] = listed(control, "control");
    const hint = view.hints.find((hint) => isFor(hint, control, view.values[name]));
    if (view.unknown.includes(name)) mark(control, "unreadable", say("desk.unknown"));
    else if (name in view.mismatches) mark(control, "mismatched", view.mismatches[name]);
    else if (hint) mark(control, "hinted", say("desk.hinted"));
    else {
      delete control.dataset.mark;
      control.removeAttribute("aria-description");
    }
  }
}

/**
 * @param {Hint} hint
 * @param {SVGElement} control
 * @param {string} value
 */
function isFor(hint, control, value) {
  const [verb, , goal] = hint.step.split(" ");
  const { control: name, positions, way } = control.dataset;
  if (verb === "unseal" || verb === "reseal") return name === `${hint.name}.seal`;
  if (name !== hint.name || (verb !== "set" && verb !== "turn")) return false;
  if (way) return way === goal;
  if (!positions) return true;
  // A key that is to go somewhere with no place of its own is taken from where it is.
  const places = all(document, `[data-positions][data-control="${name}"]`);
  const hasPlace = places.some((place) => listed(place, "positions").includes(goal));
  return listed(control, "positions").includes(hasPlace ? goal : value);
}

/**
 * @param {SVGElement} control
 * @param {keyof typeof SIGNS | "hinted"} kind
 * @param {string} description
 */
function mark(control, kind, description) {
  const target = targetOf(control);
  const [x, y, height, round] = ["x", "y", "height", "rx"].map((name) => Number(target.getAttribute(name)));
  const corner = `translate(${x + round * 0.3 + 1} ${y + height - round * 0.3 - 1})`;
  const sign = kind === "hinted" ? shape("path", { d: "M-2 2L2-2M2.2 1.2V-2.2H-1.2" }) : shape("text", { y: 2.7 }, SIGNS[kind]);
  control.dataset.mark = kind;
  control.setAttribute("aria-description", description);
  control.append(shape("g", { class: "mark", "aria-hidden": "true", transform: corner }, shape("circle", { r: 5 }), sign));
}
