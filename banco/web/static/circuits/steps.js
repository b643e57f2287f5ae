/** What the bench's elements share. */

import { Refused, send } from "../link.js";
import { remark } from "../shell.js";
import { say } from "../words.js";

/**
 * @param {string} key
 * @param {Record<string, string | number>} [blanks]
 */
export const word = (key, blanks) => say(`circuits.${key}`, blanks);

/**
 * Take a step, and say why if it is not done.
 * @param {string} step
 */
export async function take(step) {
  try {
    const reply = await send(step);
    remark(reply.accepted ? "" : reply.text);
  } catch (error) {
    if (!(error instanceof Refused)) throw error;
    remark(error.message);
  }
}

/** @param {string} svg which the server drew, with every word in it escaped */
export function picture(svg) {
  return new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
}
