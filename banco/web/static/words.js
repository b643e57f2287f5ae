/** The wording, which the server sends in the page's language. */

/** @type {Record<string, string>} The page comes with the shell's own, for when there is no link. */
let words = Object.fromEntries(
  Object.entries(JSON.parse(document.body.dataset.words ?? "{}")).map(([key, text]) => [
    `shell.${key}`,
    text,
  ]),
);

/** @param {Record<string, string>} sent */
export function learn(sent) {
  words = sent;
}

/**
 * @param {string} key such as "shell.close": the part's folder, and the key in its `words`
 * @param {Record<string, string | number>} blanks
 */
export function say(key, blanks = {}) {
  const text = words[key];
  if (text === undefined) throw new Error(`There is no wording for ${key}`);
  return text.replace(/\{(\w+)\}/g, (blank, name) => String(blanks[name] ?? blank));
}
