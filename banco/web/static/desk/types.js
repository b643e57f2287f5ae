/** The shapes of what banco/web/desk/ sends. */

/**
 * @typedef {{title: string, words: Record<string, string>, positions?: string[], round?: boolean}} Item
 * @typedef {{installation: string, title: string, plates: string[], posts: string[]}} Page
 * @typedef {{picture: string, pages: Page[], items: Record<string, Item>, works: boolean, posts: string[]}} DeskSetup
 * @typedef {{plate: string, key: string, label: string, cars: string[], x: number, way: number, road: number | null}} Train
 */

export {};
