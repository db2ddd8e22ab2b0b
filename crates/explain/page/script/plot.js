// The objective of each competing vertex, less m, as a line over d.

import { pathThrough, svg } from "./dom.js";

const PLOT = { left: 48, right: 344, top: 14, bottom: 150 };

/** @typedef {{loss: number, w: number, fractional: boolean}} Line The value `d·w - loss`. */

/**
 * @param {Line[]} lines The input's own vertex first.
 * @param {number} d
 * @param {number} range The largest d shown.
 */
export function plotLines(lines, d, range) {
  const { left, right, top, bottom } = PLOT;
  /** @type {(line: Line, d: number) => number} */
  const value = (line, where) => where * line.w - line.loss;
  const lowest = Math.min(-0.25, ...lines.map((line) => value(line, 0)));
  const highest = Math.max(0.25, ...lines.map((line) => value(line, range)));
  /** @type {(d: number, z: number) => Position} */
  const place = (where, z) => [
    left + ((right - left) * where) / range,
    bottom - ((bottom - top) * (z - lowest)) / (highest - lowest),
  ];

  const shown = Math.min(d, range);
  const [cx, cy] = place(shown, Math.max(...lines.map((line) => value(line, shown))));
  const level = place(0, 0)[1];
  const ticks = (range === 1 ? ["0", "1/4", "1/2", "3/4", "1"] : ["0", "1/2", "1", "3/2", "2"]).flatMap(
    (text, index) => {
      const [x] = place((range * index) / 4, 0);
      return [
        svg("path", { class: "grid", d: `M${x} ${top}V${bottom + 4}` }),
        svg("text", { x, y: bottom + 16 }, text),
      ];
    },
  );
  const strokes = lines.map((line, index) => {
    const ends = pathThrough([0, range].map((where) => place(where, value(line, where))));
    return svg("path", { class: index === 0 ? "own" : line.fractional ? "fractional" : "integral", d: ends });
  });
  return [
    ...ticks,
    svg("path", { class: "grid", d: `M${left - 4} ${level}H${right}` }),
    svg("text", { x: left - 26, y: level }, "z = m"),
    svg("text", { x: right + 18, y: bottom + 16 }, "d"),
    ...strokes.reverse(),
    svg("path", { class: "cursor", d: `M${cx} ${top}V${bottom}` }),
    svg("circle", { class: "optimum", cx, cy, r: 5 }),
  ];
}
