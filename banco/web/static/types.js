/** The shapes of what the server sends. The fields are those of `Snapshot` and `shell/part.py`. */

/**
 * What lasts as long as the stage does. Each part's own setup is under the part's name.
 * @typedef {{
 *   language: "en" | "it", stage: string, granted: string, seat: string, role: string,
 *   seatTitle: string, rigTitle: string, installations: Record<string, string>,
 *   steps: string[], words: Record<string, string>, [part: string]: any,
 * }} Setup
 */

/**
 * @typedef {{serial: number, clock: string, kind: string, text: string, installation: string}} LogLine
 * @typedef {{post: string, step: string, why: string, name: string, blanks: Record<string, string>}} Hint
 */

/**
 * The seat's snapshot. A field keeps its identity until it changes. `installation` is the one in
 * view, and each part's own view is under the part's name.
 * @typedef {{
 *   time: number, clock: string, speed: number, backend: string, installation: string,
 *   values: Record<string, string>, gauges: Record<string, number>,
 *   mismatches: Record<string, string>, unknown: string[], troubles: string[],
 *   hints: Hint[], log: LogLine[], caption: string | null, verdict: string | null,
 *   [field: string]: any,
 * }} View
 */

/** @typedef {{accepted: boolean, status: string, text: string}} Reply */

/** @typedef {HTMLElement & {prepare?(setup: any): void, show?(view: any): void}} Pane */

export {};
