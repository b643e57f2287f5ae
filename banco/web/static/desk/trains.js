/** The trains on one plate. Each glides to where the server last put it. */

import { setText } from "../dom.js";
import { shape } from "./svg.js";

/** @import { Train } from "./types.js" */
/**
 * @typedef {object} Shown
 * @property {Train} train
 * @property {SVGElement} element
 * @property {number} x
 * @property {number} speed in millimetres a second
 * @property {number} road
 */

const STIFFNESS = 4; // per second: a train covers most of a jump in one second
const ENTRANCE = 50; // millimetres over which a train comes into sight, or goes out of it
const LEAVING_MS = 900;

export class Trains {
  /** @type {Map<string, Shown>} */
  #shown = new Map();
  /** @type {Set<Shown>} */
  #leaving = new Set();
  #frame = 0;
  #first = true;

  /** @param {SVGElement} layer */
  constructor(layer) {
    this.layer = layer;
    this.plate = layer.ownerSVGElement?.dataset.plate;
    /** @type {[number, number][][]} */
    this.roads = JSON.parse(layer.dataset.roads ?? "[]");
    this.scale = Number(layer.dataset.scale);
    this.pitch = Number(layer.dataset.pitch);
    this.labelY = Number(layer.dataset.label);
  }

  /** @param {Train[]} all */
  show(all) {
    const trains = all.filter((train) => train.plate === this.plate);
    const gone = [...this.#shown].filter(([key]) => !trains.some((train) => train.key === key));
    for (const [key, shown] of gone) {
      this.#shown.delete(key);
      // A train that is leaving may no longer be known by its number.
      if (trains.some((train) => !train.key) && !this.#shown.has("")) this.#shown.set("", shown);
      else this.#dismiss(shown);
    }
    for (const train of trains) {
      const shown = this.#shown.get(train.key) ?? this.#enter(train);
      if (String(shown.train.cars) !== String(train.cars)) this.#build(shown.element, train);
      Object.assign(shown, { train, road: train.road ?? shown.road });
      if (train.label) setText(/** @type {Element} */ (shown.element.lastChild), train.label);
    }
    this.#first = false;
    if (!this.#frame) this.#frame = requestAnimationFrame((now) => this.#glide(now, now));
  }

  /** @param {Train} train */
  #enter(train) {
    const element = shape("g", { class: "train" });
    const x = train.x - (this.#first ? 0 : train.way * ENTRANCE);
    const shown = { train, element, x, speed: 0, road: 0 };
    this.#build(element, train);
    this.layer.append(element);
    this.#shown.set(train.key, shown);
    return shown;
  }

  /**
   * @param {SVGElement} element
   * @param {Train} train
   */
  #build(element, train) {
    element.replaceChildren(...train.cars.map((car) => shape("use", { href: `#d-${car}` })), shape("text"));
  }

  /** @param {Shown} shown */
  #dismiss(shown) {
    shown.train = { ...shown.train, x: shown.train.x + 2 * shown.train.way * ENTRANCE };
    shown.element.classList.add("leaving");
    this.#leaving.add(shown);
    setTimeout(() => {
      shown.element.remove();
      this.#leaving.delete(shown);
    }, LEAVING_MS);
  }

  /**
   * @param {number} before
   * @param {number} now
   */
  #glide(before, now) {
    const seconds = (now - before) / 1000;
    const jump = matchMedia("(prefers-reduced-motion: reduce)").matches;
    let moving = false;
    for (const shown of [...this.#shown.values(), ...this.#leaving]) {
      // This is a critically damped spring, so a train neither jerks nor runs past a signal.
      const short = shown.x - shown.train.x;
      const [pull, decay] = [shown.speed + STIFFNESS * short, Math.exp(-STIFFNESS * seconds)];
      const left = (short + pull * seconds) * decay;
      const arrived = jump || Math.abs(left) < 0.05 || left * short < 0;
      shown.x = shown.train.x + (arrived ? 0 : left);
      shown.speed = arrived ? 0 : (shown.speed - STIFFNESS * pull * seconds) * decay;
      moving ||= !arrived;
      this.#draw(shown);
    }
    this.#frame = moving ? requestAnimationFrame((next) => this.#glide(now, next)) : 0;
  }

  /** @param {Shown} shown */
  #draw({ train: { way, cars }, element, x, road }) {
    cars.forEach((_, index) => {
      const middle = x - way * this.pitch * (index + 0.5);
      const [west, east] = [-0.4, 0.4].map((share) => level(this.roads[road], middle + share * this.pitch));
      const slope = (Math.atan2(east - west, 0.8 * this.pitch) * 180) / Math.PI;
      const transform = `translate(${middle} ${(west + east) / 2}) rotate(${slope}) scale(${way * this.scale} ${this.scale})`;
      element.children[index].setAttribute("transform", transform);
    });
    const middle = x - (way * this.pitch * cars.length) / 2;
    element.lastElementChild?.setAttribute("transform", `translate(${middle} ${level(this.roads[road], middle) + this.labelY})`);
  }
}

/**
 * The y of a road at this x.
 * @param {[number, number][]} road
 * @param {number} x
 */
function level(road, x) {
  const next = road.findIndex(([east]) => east > x);
  if (next <= 0) return road[next ? road.length - 1 : 0][1];
  const [[x0, y0], [x1, y1]] = [road[next - 1], road[next]];
  return y0 + ((y1 - y0) * (x - x0)) / (x1 - x0);
}
