// The outputs, and the objective c·x + d·w, where the columns stand.

import { at, byId, html } from "./dom.js";
import { Fraction, ZERO } from "./fraction.js";
import { describe, levelOf } from "./intervals.js";

/**
 * The paper's c·x, for the c of an input.
 * @param {boolean[]} bits
 * @param {Fraction[]} point
 */
export function steering(bits, point) {
  return bits.reduce((sum, bit, index) => (bit ? sum.plus(at(point, index)) : sum.minus(at(point, index))), ZERO);
}

/**
 * The paper's m.
 * @param {boolean[]} bits
 */
export function countOnes(bits) {
  return new Fraction(bits.filter(Boolean).length);
}

/**
 * The outputs may be scrolled out of the drawing, so they are listed under it too.
 * @param {Circuit} circuit
 * @param {Store} store
 */
export function mountOutputs({ names, outputs }, store) {
  const list = byId("outputs", HTMLElement);
  store.watch((state, evaluation) => {
    const chips = outputs.map(({ column }) => {
      const text = `${at(names, column)} ${describe(at(evaluation.intervals, column))}`;
      return html("span", { class: "chip", "data-level": levelOf(evaluation, state, column) }, text);
    });
    list.replaceChildren(...chips);
  });
}

/**
 * @param {Circuit} circuit
 * @param {Store} store
 */
export function mountObjective({ names, w }, store) {
  store.watch(({ bits, x, d }, { intervals }) => {
    const terms = bits.map((bit, index) => `${bit ? "+" : "−"}\u00a0${at(names, index)}`);
    if (w !== null) terms.push(`+\u00a0${d}·${at(names, w)}`);
    byId("objective", HTMLElement).textContent = terms.join(" ").replace(/^\+\s/, "").replace(/^−\s/, "−") || "0";

    const { low, high } = w === null ? { low: ZERO, high: ZERO } : at(intervals, w);
    const base = steering(bits, x);
    const value = describe({ low: base.plus(d.times(low)), high: base.plus(d.times(high)) });
    byId("objective-value", HTMLElement).textContent = `z ${value}`;
    byId("objective-m", HTMLElement).textContent = `m = ${countOnes(bits)}`;
  });
}
