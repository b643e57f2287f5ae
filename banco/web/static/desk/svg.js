/** Finding and making SVG elements. */

/**
 * @param {ParentNode} within
 * @param {string} selector
 */
export function all(within, selector) {
  return /** @type {SVGGraphicsElement[]} */ ([...within.querySelectorAll(selector)]);
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {...(Node | string)} children
 */
export function shape(tag, attributes = {}, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...children);
  return /** @type {SVGGraphicsElement} */ (made);
}

/**
 * The words of one of an element's `data-` attributes.
 * @param {SVGElement} element
 * @param {string} name
 */
export function listed(element, name) {
  return (element.dataset[name] ?? "").split(" ");
}

/**
 * An element's angle or offset in each position, which is written as `item position:number …`.
 * @param {SVGElement} element
 * @param {"turn" | "slide"} how
 */
export function settings(element, how) {
  const pairs = listed(element, how).slice(1).map((pair) => pair.split(":"));
  return new Map(pairs.map(([position, setting]) => [position, Number(setting)]));
}

/**
 * Where the pointer is, in the element's own millimetres.
 * @param {SVGGraphicsElement} element
 * @param {PointerEvent} event
 */
export function pointIn(element, event) {
  return new DOMPoint(event.clientX, event.clientY).matrixTransform(element.getScreenCTM()?.inverse());
}

/**
 * The part of a control that a finger may land on. A cover has one for each position.
 * @param {SVGElement} control
 */
export function targetOf(control) {
  const targets = all(control, ".target");
  return targets.find((target) => !target.closest("[display=none]")) ?? targets[0];
}

/**
 * The shorter way round from one angle to another, in degrees clockwise.
 * @param {number} from
 * @param {number} to
 */
export function shortTurn(from, to) {
  return ((((to - from) % 360) + 540) % 360) - 180;
}
