/** What lies on this tab's blotter: it outlasts a reload, a lost link and a restarted server. */

/** @import { Setup, View } from "../types.js" */
/**
 * @typedef {object} Draft
 * @property {Record<string, string>} words those that the writer has put in
 * @property {string} [ticket] by which the server knows a form that it has had already
 * @property {number} [sentAfter] the last entry's number, while the form is sent and unanswered
 */

const fresh = () => ({
  /** @type {Record<string, Draft>} */
  drafts: {},
  /** @type {Record<string, string>} the form that is open, by pane and installation */
  open: {},
  /** @type {Record<string, string>} the tab that is open, by pane */
  tabs: {},
  /** @type {number | null} the last telephone message that has been noted */
  noted: null,
});

let name = "";
export let blotter = fresh();

/**
 * Each seat, and each drill, has a blotter of its own.
 * @param {Setup} setup
 * @param {View} view
 */
export function takeBlotter(setup, view) {
  const wanted = ["blotter", location.pathname, setup.seat, setup.stage, view.drill?.shift].join();
  if (wanted === name) return;
  [name, blotter] = [wanted, fresh()];
  try {
    Object.assign(blotter, JSON.parse(sessionStorage.getItem(name) ?? "{}"));
  } catch {
    // A browser that gives no storage keeps the drafts for as long as the page lasts.
  }
}

export function keep() {
  try {
    sessionStorage.setItem(name, JSON.stringify(blotter));
  } catch {
    // As above.
  }
}

/** `crypto.randomUUID` is not to be had over plain HTTP. */
export function newTicket() {
  return crypto.getRandomValues(new Uint32Array(4)).join("-");
}
