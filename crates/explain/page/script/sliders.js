// Moving the inputs off 0 and 1.

import { at, byId, html, set } from "./dom.js";
import { Fraction } from "./fraction.js";
import { atInput } from "./store.js";

/** Twelfths give halves, thirds, quarters and sixths. */
const INPUT_STEPS = 12;

/**
 * Ties a range input to an exact number, in steps of `1 / steps`.
 * @param {HTMLInputElement} range
 * @param {number} steps
 * @param {(value: Fraction) => void} onMove
 * @returns {(value: Fraction) => void} Shows a value.
 */
export function exactRange(range, steps, onMove) {
  range.addEventListener("input", () => onMove(new Fraction(range.valueAsNumber, steps)));
  return (value) => {
    range.valueAsNumber = Math.round(value.toNumber() * steps);
    set(range, { "aria-valuetext": String(value) });
  };
}

/**
 * @param {Circuit} circuit
 * @param {Store} store
 */
export function mountSliders(circuit, store) {
  const toggle = byId("fractional", HTMLInputElement);
  toggle.addEventListener("change", () => store.update({ ...atInput(store.state.bits), fractional: toggle.checked }));
  const panel = byId("sliders", HTMLElement);
  store.state.x.forEach((_, index) => {
    const range = html("input", { type: "range", min: 0, max: INPUT_STEPS });
    const shown = html("span");
    const show = exactRange(range, INPUT_STEPS, (value) =>
      store.update({ x: store.state.x.with(index, value), vertex: null }),
    );
    panel.append(html("label", { class: "slider" }, html("span", {}, at(circuit.names, index)), range, shown));
    store.watch(({ x }) => {
      show(at(x, index));
      shown.textContent = String(x[index]);
    });
  });
  store.watch(({ fractional }) => {
    toggle.checked = fractional;
    panel.hidden = !fractional;
  });
}
