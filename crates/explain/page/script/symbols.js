// The shapes in the drawing, each centred on the origin.

import { at, svg } from "./dom.js";

/** Each outline, with the x of its back edge at the height of a port. */
const OUTLINES = {
  and: { path: "M-24 -20H4a20 20 0 0 1 0 40H-24Z", back: -24 },
  or: { path: "M-26 -20H-10Q14 -20 27 0Q14 20 -10 20H-26Q-14 0 -26 -20Z", back: -21.5 },
  wire: { path: "M-18 -20L26 0L-18 20Z", back: -18 },
};
const BUBBLE_RADIUS = 4.5;

/**
 * A gate's outline, with a bubble on each negated fan-in and a digit at each constant one.
 * @param {Gate} gate
 * @param {Place} place
 */
export function gateSymbol(gate, place) {
  const { path, back } = OUTLINES[gate.kind];
  const marks = gate.fanins.flatMap(({ column, negated }, index) => {
    const y = at(place.ports, index);
    /** @type {SVGElement[]} */
    const parts = [];
    if (column === null) {
      parts.push(svg("path", { class: "stub", d: `M${back} ${y}H-30` }));
      parts.push(svg("text", { class: "constant", x: -35, y }, negated ? "1" : "0"));
    } else if (negated) {
      parts.push(svg("circle", { class: "bubble", cx: back - BUBBLE_RADIUS - 0.5, cy: y, r: BUBBLE_RADIUS }));
    }
    return parts;
  });
  return [svg("path", { class: "body", d: path }), ...marks];
}

/** @param {number} width */
export function inputSymbol(width) {
  return svg("rect", { class: "body", x: -width / 2, y: -16, width, height: 32, rx: 16 });
}

/** @param {number} width */
export function outputSymbol(width) {
  const half = width / 2;
  return svg("path", { class: "body", d: `M${-half} -15H${half - 11}L${half} 0L${half - 11} 15H${-half}Z` });
}
