/** The shapes of what `banco/web/circuits/` sends. */

/**
 * @typedef {{terminal: number, x: number, y: number, label: string}} Terminal
 * @typedef {{
 *   part: string, x: number, y: number, label: string, title: string, ends: number[],
 *   boxed: boolean, jobs: string[], failures: Record<string, string>, failed: string | null,
 * }} Part
 * @typedef {{
 *   name: string, svg: string, width: number, height: number, live: boolean,
 *   targets: (Terminal | Part)[], relays: {title: string, up: boolean, state: string}[],
 * }} Sheet
 * @typedef {{
 *   number: number, installation: string, job: string, at: string, to: string, done: boolean,
 *   said: string, shown: string | null,
 * }} Job
 */

export {};
