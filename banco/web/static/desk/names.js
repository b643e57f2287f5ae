/** Each thing's name, role and state, for a screen reader and for the keyboard. */

import { say } from "../words.js";
import { all, listed, settings, shape } from "./svg.js";

/** @import { Bindings } from "./bindings.js" */
/** @import { DeskSetup, Item } from "./types.js" */

/**
 * @param {Element} picture
 * @param {DeskSetup} setup
 * @param {Bindings} bindings
 * @param {(news: string) => void} announce
 */
export function nameEverything(picture, setup, bindings, announce) {
  for (const indication of all(picture, "[data-reads]")) {
    const [name] = listed(indication, "reads");
    const item = setup.items[name];
    bindings.follow(name, (value) => {
      const isNews = indication.hasAttribute("aria-label") && indication.getClientRects().length;
      const label = `${item.title}: ${item.words[value]}`;
      indication.setAttribute("aria-label", label);
      if (isNews) announce(label);
    });
  }
  for (const control of all(picture, "[data-control]")) {
    const [name] = listed(control, "control");
    const item = setup.items[name];
    control.setAttribute("role", "button");
    if (!control.hasAttribute("aria-label")) control.setAttribute("aria-label", item.title);
    if (setup.works) {
      control.setAttribute("tabindex", "0");
      control.prepend(shape("title", {}, say(`desk.${control.dataset.gesture}`)));
    } else {
      control.setAttribute("aria-disabled", "true");
    }
    if (control.dataset.gesture === "seal") {
      bindings.watch(({ values, desk }) => {
        const label = say("desk.lead", { number: desk.writing[name], key: item.title, state: item.words[values[name]] });
        if (control.getAttribute("aria-label") !== label) control.setAttribute("aria-label", label);
      });
    }
    bindings.follow(name, (value) => {
      for (const [key, text] of Object.entries(state(control, item, value))) {
        control.setAttribute(key, String(text));
      }
    });
  }
}

/**
 * A lever's positions from the bottom of its slot to the top, which is how a slider counts.
 * @param {SVGElement} lever
 */
export function upwards(lever) {
  const offsets = settings(all(lever, ".grip")[0], "slide");
  return [...offsets].sort((one, other) => other[1] - one[1]).map(([position]) => position);
}

/**
 * @param {SVGElement} control
 * @param {Item} item
 * @param {string} value
 * @returns {Record<string, string | number | boolean>}
 */
function state(control, { title, words, positions = [] }, value) {
  switch (control.dataset.gesture) {
    case "lever":
      return { ...slider(upwards(control), value, words), "aria-orientation": "vertical" };
    case "handle":
      return slider(positions, value, words);
    case "sprung":
      return { "aria-pressed": value !== positions[0] };
    case "place": {
      const own = listed(control, "positions");
      const here = own.includes(value);
      const label = here ? `${title}: ${words[value]}` : say("desk.bring", { key: title, place: words[own[0]] });
      return { "aria-label": label, "aria-pressed": here };
    }
    case "toggle":
      return { "aria-label": `${title}: ${words[value]}` };
    default:
      return {};
  }
}

/**
 * @param {string[]} positions
 * @param {string} value
 * @param {Record<string, string>} words
 */
function slider(positions, value, words) {
  return {
    role: "slider",
    "aria-valuemin": 0,
    "aria-valuemax": positions.length - 1,
    "aria-valuenow": positions.indexOf(value),
    "aria-valuetext": words[value],
  };
}
