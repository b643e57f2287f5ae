/** The shapes of `offers.py`, `form.py` and `BookLine`. */

/**
 * @typedef {{
 *   key: string, heading: string, label: string, book: string, name: string, verb: string,
 *   hinted: boolean, has_form: boolean,
 * }} Offer
 *
 * @typedef {{
 *   name: string, title: string, kind: "line" | "lines" | "list" | "ticks" | "flag", words: string,
 *   keyboard: string, size: number, phrases: [string, string][],
 *   placeholder: string, separator: string,
 * }} Field
 *
 * @typedef {{
 *   label: string, book: string, is_message: boolean, is_read_back: boolean,
 *   instructions: string | null, printed: [string, string][], gloss: string, fields: Field[],
 *   separate: string[], filled_in: boolean,
 * }} Layout
 *
 * @typedef {{status: string, text: string, problems: Record<string, string>}} Outcome
 *
 * @typedef {{
 *   number: number, clock: string, book: string, post: string, words: string, gloss: string,
 *   sender: string, receiver: string, message_number: string, control_number: string,
 *   corrects: number,
 * }} BookLine
 */

export {};
