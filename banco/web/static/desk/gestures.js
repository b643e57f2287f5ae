/** What a finger, the mouse or the keyboard does to each kind of control. */

import { upwards } from "./names.js";
import { all, listed, pointIn, settings, shortTurn, targetOf } from "./svg.js";

/** @import { Hand } from "./hand.js" */
/**
 * `grab` is told of a pointer that lands on the control, and answers with what follows it.
 * `use` is the plain action, for Space, Enter and a screen reader's click. `arrow` takes 1 or -1.
 * @typedef {{drag?(event: PointerEvent): void, tap?(event: PointerEvent): void, drop?(event: PointerEvent): void, end?(): void}} Grip
 * @typedef {{grab?(event: PointerEvent): Grip, use(): void, arrow?(way: number): void}} Gesture
 * @typedef {(control: SVGGraphicsElement, name: string, hand: Hand) => Gesture} Kind
 */

const TAP_PIXELS = 8; // a pointer that moves less than this has tapped, and not dragged
const SLIP_PIXELS = 12; // how far off a held key a finger may slip
const HUB = 6; // millimetres round an axle, within which a pointer has no clear angle
/** @type {Record<string, number>} */
const ARROWS = { ArrowUp: 1, ArrowRight: 1, ArrowDown: -1, ArrowLeft: -1 };

/**
 * @param {SVGGraphicsElement} control
 * @param {Hand} hand
 */
export function makeWorkable(control, hand) {
  const gesture = KINDS[control.dataset.gesture ?? ""](control, listed(control, "control")[0], hand);
  let touched = -Infinity;
  control.addEventListener("pointerdown", (event) => {
    if (event.button) return;
    const grip = gesture.grab?.(event) ?? { tap: gesture.use };
    follow(control, event, event.pointerType === "touch" && pans(event) ? { tap: grip.tap } : grip);
  });
  // Not every browser honours touch-action inside an SVG.
  const keepTouch = (/** @type {TouchEvent} */ event) => pans(event) || event.preventDefault();
  control.addEventListener("touchstart", keepTouch, { passive: false });
  control.addEventListener("pointerup", (event) => (touched = event.timeStamp));
  // A screen reader clicks with no pointer. Some send a pointer's events too, which have served.
  control.addEventListener("click", (event) => {
    if (!event.detail && event.timeStamp - touched > 500) gesture.use();
  });
  control.addEventListener("keydown", (event) => {
    touched = -Infinity;
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    if (event.key in ARROWS && gesture.arrow) gesture.arrow(ARROWS[event.key]);
    else if (event.key !== " " && event.key !== "Enter") return;
    else if (!event.repeat) pressKey(control, event, gesture, hand);
    event.preventDefault();
  });
}

/**
 * Whether the style sheet leaves a swipe from here to the browser.
 * @param {Event} event
 */
function pans({ target }) {
  return target instanceof Element && getComputedStyle(target).touchAction === "pan-y";
}

/**
 * Each pointer is followed by itself, so two fingers can work two controls.
 * @param {SVGGraphicsElement} control
 * @param {PointerEvent} down
 * @param {Grip} grip
 */
function follow(control, down, grip) {
  const following = new AbortController();
  let dragged = false;
  /** @type {(type: "pointermove" | "pointerup" | "lostpointercapture", act: (event: PointerEvent) => void) => void} */
  const on = (type, act) =>
    control.addEventListener(type, (event) => event.pointerId === down.pointerId && act(event), following);
  control.setPointerCapture(down.pointerId);
  on("pointermove", (event) => {
    dragged ||= Math.hypot(event.clientX - down.clientX, event.clientY - down.clientY) > TAP_PIXELS;
    if (dragged) grip.drag?.(event);
  });
  on("pointerup", (event) => (dragged ? grip.drop : grip.tap)?.(event));
  on("lostpointercapture", () => {
    following.abort();
    grip.end?.();
  });
}

/**
 * @param {SVGGraphicsElement} control
 * @param {KeyboardEvent} event
 * @param {Gesture} gesture
 * @param {Hand} hand
 */
function pressKey(control, event, gesture, hand) {
  gesture.use();
  if (!hand.holds(control) || event.shiftKey) return;
  const down = new AbortController();
  const release = () => {
    down.abort();
    hand.letGo(control);
  };
  control.addEventListener("keyup", (up) => up.key === event.key && release(), down);
  control.addEventListener("blur", release, down);
}

/** @type {Kind} */
function sprung(key, _, hand) {
  return {
    use: () => (hand.holds(key) ? hand.letGo(key) : hand.hold(key)),
    grab(down) {
      if (hand.holds(key)) return { end: () => hand.letGo(key) };
      hand.hold(key);
      if (down.shiftKey) return {};
      return {
        drag({ clientX: x, clientY: y }) {
          const { left, right, top, bottom } = targetOf(key).getBoundingClientRect();
          if (Math.max(left - x, x - right, top - y, y - bottom) > SLIP_PIXELS) hand.letGo(key);
        },
        end: () => hand.letGo(key),
      };
    },
  };
}

/** @type {Kind} */
function toggle(control, name, hand) {
  const { positions = [] } = hand.items[name];
  const next = () => positions[(positions.indexOf(hand.position(name)) + 1) % positions.length];
  const use = () => hand.move(control, next());
  return { use, grab: () => ({ tap: use, drop: use }) };
}

/**
 * Follows a pointer from stop to stop. After a refusal the control stays put until the pointer
 * has come back to it, so that one pull is not refused many times over.
 * @param {SVGGraphicsElement} control
 * @param {string} name
 * @param {Hand} hand
 * @param {(event: PointerEvent) => string} nearest
 */
function dragging(control, name, hand, nearest) {
  let stuck = false;
  return async (/** @type {PointerEvent} */ event) => {
    const stop = nearest(event);
    if (stop === hand.position(name)) stuck = false;
    else if (!stuck && !(await hand.move(control, stop))) stuck = true;
  };
}

/**
 * @param {Map<string, number>} stops
 * @param {(setting: number) => number} distance
 */
function closest(stops, distance) {
  return [...stops].sort((one, other) => distance(one[1]) - distance(other[1]))[0][0];
}

/** @type {Kind} */
function lever(control, name, hand) {
  const offsets = settings(all(control, ".grip")[0], "slide");
  const order = upwards(control);
  const nearest = (/** @type {number} */ y) => closest(offsets, (offset) => Math.abs(offset - y));
  // A lever with more than two stops could go either way, so it has no plain action.
  const use = order.length === 2 ? toggle(control, name, hand).use : () => {};
  return {
    use,
    arrow(way) {
      const next = order[order.indexOf(hand.position(name)) + way];
      if (next) hand.move(control, next);
    },
    grab(down) {
      const start = pointIn(control, down).y;
      const offHandle = (offsets.get(hand.position(name)) ?? 0) - start;
      const stopAt = (/** @type {PointerEvent} */ event) => nearest(pointIn(control, event).y + offHandle);
      return {
        drag: dragging(control, name, hand, stopAt),
        tap: () => (nearest(start) === hand.position(name) ? use() : hand.move(control, nearest(start))),
      };
    },
  };
}

/**
 * The pointer's angle round a control's axle, or null if it is too near the axle to tell.
 * @param {SVGGraphicsElement} control
 * @param {PointerEvent} event
 */
function bearing(control, event) {
  const { x, y } = pointIn(control, event);
  return Math.hypot(x, y) < HUB ? null : (Math.atan2(x, -y) * 180) / Math.PI;
}

/** @type {Kind} */
function handle(control, name, hand) {
  const angles = settings(all(control, "[data-turn]")[0], "turn");
  const { positions = [], round } = hand.items[name];
  const { use } = toggle(control, name, hand);
  const nearest = (/** @type {PointerEvent} */ event) => {
    const pointer = bearing(control, event);
    if (pointer === null) return hand.position(name);
    return closest(angles, (angle) => Math.abs(shortTurn(angle, pointer)));
  };
  return {
    use,
    arrow(way) {
      const place = positions.indexOf(hand.position(name)) + way;
      const next = round ? positions.at(place % positions.length) : positions[place];
      if (next) hand.move(control, next);
    },
    grab: () => ({
      drag: dragging(control, name, hand, nearest),
      tap: (event) => (nearest(event) === hand.position(name) ? use() : hand.move(control, nearest(event))),
    }),
  };
}

/**
 * One of the places where a loose key can be. Tapping it brings the key here; if the key is here
 * already, it is turned, or else taken out.
 * @type {Kind}
 */
function place(control, name, hand) {
  const { positions = [] } = hand.items[name];
  const own = listed(control, "positions");
  function use() {
    const now = hand.position(name);
    const neighbours = positions.filter((_, index) => Math.abs(index - positions.indexOf(now)) === 1);
    const turned = own.find((position) => position !== now);
    const goal = own.includes(now) ? (turned ?? (neighbours.length === 1 && neighbours[0])) : own[0];
    if (goal) hand.move(control, goal);
    else hand.bubble.say(control, control.querySelector("title")?.textContent ?? "", "notice");
  }
  /** @param {PointerEvent} event */
  function drop(event) {
    const under = document.elementFromPoint(event.clientX, event.clientY);
    const there = under?.closest(`[data-positions][data-control="${name}"]`);
    if (there === control) use();
    else if (there instanceof SVGElement) hand.move(there, listed(there, "positions")[0]);
  }
  return { use, grab: () => ({ tap: use, drop }) };
}

/** @type {Kind} */
function crank(control, name, hand) {
  /** @type {(way: number, turns: number) => Promise<boolean>} */
  const wind = (way, turns) => hand.do(control, `turn ${name} ${way > 0 ? "cw" : "ccw"} ${turns}`);
  const use = () => hand.bubble.say(control, control.querySelector("title")?.textContent ?? "", "notice");
  return {
    use,
    arrow: (way) => wind(way, 1),
    grab(down) {
      let [last, swept, stuck] = [bearing(control, down), 0, false];
      return {
        tap: use,
        async drag(event) {
          const now = bearing(control, event);
          if (now !== null && last !== null) swept += shortTurn(last, now);
          last = now;
          const quarters = Math.round(swept / 90);
          if (Math.abs(swept) < 60 || stuck) return;
          swept -= 90 * quarters;
          if (!(await wind(quarters, Math.abs(quarters) / 4))) stuck = true;
        },
      };
    },
  };
}

/** @type {Kind} */
function turn(control, name, hand) {
  return { use: () => hand.do(control, `turn ${name} ${control.dataset.way} 1`) };
}

/** @type {Kind} */
function seal(control, name, hand) {
  const key = name.replace(/\.seal$/, "");
  return {
    use() {
      if (hand.values[name] === "intact") hand.bubble.offerUnsealing(control, () => hand.do(control, `unseal ${key}`));
      else hand.bubble.offerResealing(control, (number) => hand.do(control, `reseal ${key} ${number}`));
    },
  };
}

/** @type {Record<string, Kind>} */
const KINDS = { sprung, toggle, lever, handle, place, crank, turn, seal };
