/** Keeps the picture in step with the railway, by the attributes that `picture.py` gives it. */

import { setText } from "../dom.js";
import { all, listed, settings, shortTurn } from "./svg.js";

/** @import { View } from "../types.js" */
/** @import { Item } from "./types.js" */

export class Bindings {
  /** @type {Map<string, ((value: string) => void)[]>} what follows each item */
  #followers = new Map();
  /** @type {((view: View) => void)[]} */
  #watchers = [];
  /** @type {Record<string, string>} */
  #shown = {};

  /**
   * @param {Element} picture
   * @param {Record<string, Item>} items
   */
  constructor(picture, items) {
    for (const element of all(picture, "[data-when]")) this.#showWhen(element);
    for (const element of all(picture, "[data-turn]")) this.#turn(element);
    for (const element of all(picture, "[data-slide]")) this.#slide(element);
    for (const element of all(picture, "[data-swing]")) this.#swing(element);
    for (const element of all(picture, "[data-gesture=crank]")) this.#spin(element);
    for (const element of all(picture, "[data-writing]")) {
      const [key] = listed(element, "writing");
      this.watch((view) => setText(element, view.desk.writing[key]));
    }
    for (const element of all(picture, "[data-word]")) {
      const [item] = listed(element, "word");
      this.follow(item, (value) => setText(element, items[item].words[value]));
    }
  }

  /**
   * @param {string} item
   * @param {(value: string) => void} follower told the item's first value, and then each new one
   */
  follow(item, follower) {
    this.#followers.set(item, [...(this.#followers.get(item) ?? []), follower]);
  }

  /** @param {(view: View) => void} watcher shown every view */
  watch(watcher) {
    this.#watchers.push(watcher);
  }

  /** @param {View} view */
  show(view) {
    for (const [item, followers] of this.#followers) {
      const value = view.values[item];
      if (value !== this.#shown[item]) for (const follower of followers) follower(value);
    }
    this.#shown = view.values;
    for (const watcher of this.#watchers) watcher(view);
  }

  /** @param {SVGElement} element */
  #showWhen(element) {
    const [item, ...values] = listed(element, "when");
    this.follow(item, (value) => {
      if (values.includes(value)) element.removeAttribute("display");
      else element.setAttribute("display", "none");
      element.classList.toggle("flashing", value === "flashing");
    });
  }

  /** @param {SVGElement} element */
  #turn(element) {
    const angles = settings(element, "turn");
    let [angle, before] = [0, 0];
    this.follow(listed(element, "turn")[0], (value) => {
      const now = angles.get(value) ?? 0;
      // The angle adds up, so that a handle that goes right round never winds back.
      angle += Math.abs(now - before) > 180 ? shortTurn(before, now) : now - before;
      before = now;
      element.style.transform = `rotate(${angle}deg)`;
    });
  }

  /** @param {SVGElement} element */
  #slide(element) {
    const offsets = settings(element, "slide");
    this.follow(listed(element, "slide")[0], (value) => {
      element.style.transform = `translateY(${offsets.get(value)}px)`;
    });
  }

  /** @param {SVGElement} element */
  #swing(element) {
    const [gauge, atZero, rate] = listed(element, "swing");
    this.watch((view) => {
      element.style.transform = `rotate(${Number(atZero) + Number(rate) * view.gauges[gauge]}deg)`;
    });
  }

  /**
   * A crank goes round with its gauges while it is in gear, whoever is turning it.
   * @param {SVGElement} crank
   */
  #spin(crank) {
    const [arm] = all(crank, ".arm");
    const [item, inGear] = listed(crank, "engaged");
    let [angle, before] = [0, NaN];
    this.watch((view) => {
      const turns = listed(crank, "gauges").reduce((sum, gauge) => sum + view.gauges[gauge], 0);
      if (view.values[item] === inGear) {
        angle += 360 * Number(crank.dataset.clockwise) * (turns - before || 0);
      }
      before = turns;
      arm.style.transform = `rotate(${angle}deg)`;
    });
  }
}
