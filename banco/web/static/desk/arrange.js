/** Fits the plates to the screen: in one row as on the real desk, or in several if that is larger. */

import { all } from "./svg.js";

const GAP = 4; // millimetres between plates
const WORTH_WRAPPING = 1.2; // how much larger several rows must be than one
// The rest are pixels to the millimetre.
const SMALLEST = 1.15; // below which a finger misses and a legend cannot be read
const READABLE = 1.4; // below which the panorama may be magnified
const SCROLLING = 1.5;
const MAGNIFIED = 1.8;
const LARGEST = 4;

/** @typedef {{width: number, height: number}} Size */

/**
 * @param {HTMLElement} desk
 * @param {boolean} magnified
 * @returns {boolean} whether the panorama is too small to read unless it is magnified
 */
export function arrange(desk, magnified) {
  const [panorama, plates] = [".panorama", ".console"].map((place) =>
    all(desk, `${place} > .plate:not([hidden])`).map((element) => {
      const { width, height } = /** @type {SVGSVGElement} */ (element).viewBox.baseVal;
      return { element, width, height };
    }),
  );
  if (!panorama.length || !desk.clientWidth) return false;
  const margin = 2 * parseFloat(getComputedStyle(desk).paddingLeft);
  const room = { width: desk.clientWidth - margin - 1, height: desk.offsetHeight - margin };
  const wide = { width: panorama[0].width, height: total(panorama.map((plate) => plate.height)) };
  const across = room.width / wide.width;
  const small = across < READABLE;
  const panoramaScale = (/** @type {number} */ scale) => (small && magnified ? MAGNIFIED : Math.min(across, scale));
  const fits = (/** @type {number} */ scale, /** @type {number} */ width) =>
    panoramaScale(scale) * wide.height + scale * (GAP + heightOf(plates, width)) <= room.height;
  const oneRow = largest(across, (scale) => fits(scale, Infinity));
  const wrapped = largest(LARGEST, (scale) => fits(scale, room.width / scale));
  let scale = wrapped < oneRow * WORTH_WRAPPING && oneRow >= SMALLEST ? oneRow : wrapped;
  const scrolls = scale < SMALLEST;
  const widest = Math.max(...plates.map((plate) => plate.width));
  if (scrolls) scale = across >= SMALLEST ? across : Math.min(SCROLLING, room.width / widest);

  size(panorama, panoramaScale(scale));
  size(plates, scale);
  desk.style.setProperty("--between", `${GAP * scale - 0.1}px`);
  desk.style.setProperty("--panorama", `${wide.height * panoramaScale(scale)}px`);
  desk.classList.toggle("scrolls", scrolls);
  desk.classList.toggle("pinned", scrolls && wide.height * panoramaScale(scale) < room.height / 2.4);
  return small;
}

/**
 * @param {number} limit
 * @param {(scale: number) => boolean} fits
 */
function largest(limit, fits) {
  let scale = limit;
  while (scale > 0.1 && !fits(scale)) scale -= 0.01;
  return scale;
}

/** @param {number[]} lengths laid end to end, with gaps between them */
function total(lengths) {
  return lengths.reduce((sum, length) => sum + length + GAP, -GAP);
}

/**
 * How tall these plates are when they wrap like words at this width.
 * @param {Size[]} plates
 * @param {number} width
 */
function heightOf(plates, width) {
  const rows = [0];
  let x = 0;
  for (const plate of plates) {
    if (plate.width > width) return Infinity;
    if (x + plate.width > width) {
      rows.unshift(0);
      x = 0;
    }
    rows[0] = Math.max(rows[0], plate.height);
    x += plate.width + GAP;
  }
  return total(rows);
}

/**
 * @param {(Size & {element: SVGElement})[]} plates
 * @param {number} scale
 */
function size(plates, scale) {
  for (const { element, width, height } of plates) {
    Object.assign(element.style, { width: `${width * scale}px`, height: `${height * scale}px` });
  }
}
