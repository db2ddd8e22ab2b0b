// The selected gate's four rows as a tetrahedron, whose vertices are its truth table.

import { at, byId, pathThrough, svg } from "./dom.js";
import { intervalOf } from "./intervals.js";

/** @typedef {[a: number, b: number, y: number]} Triple */
/** @typedef {(point: Triple) => Position} Projection */

/** Row k of a gate is tight at all of its vertices but vertex k. */
const VERTICES = /** @type {Record<"and" | "or", Triple[]>} */ ({
  and: [
    [0, 0, 0],
    [1, 0, 0],
    [0, 1, 0],
    [1, 1, 1],
  ],
  or: [
    [1, 1, 1],
    [0, 1, 1],
    [1, 0, 1],
    [0, 0, 0],
  ],
});
const SOLID = { x: 190, y: 118, size: 132, tilt: 0.34 };

/**
 * @param {Circuit} circuit
 * @param {Store} store
 */
export function mountTetrahedron(circuit, store) {
  const turn = byId("turn", HTMLInputElement);
  turn.addEventListener("input", () => store.update({}));
  store.watch((state, evaluation) => {
    const gate = at(circuit.gates, state.gate);
    const canvas = byId("solid", SVGSVGElement);
    const caption = byId("solid-caption", HTMLElement);
    if (gate.kind === "wire") {
      canvas.replaceChildren();
      caption.textContent = `${gate.formula} is one equation. Select an AND or an OR to see its tetrahedron.`;
      return;
    }
    const column = state.x.length + state.gate;
    const axes = [...gate.fanins, { column, negated: false }];
    const ends = axes.map((signal) => intervalOf(signal, evaluation.intervals));
    const project = projection((turn.valueAsNumber * Math.PI) / 180);
    const low = /** @type {Triple} */ (ends.map((interval) => interval.low.toNumber()));
    const high = /** @type {Triple} */ (ends.map((interval) => interval.high.toNumber()));
    const here = svg("g", { class: "here" }, svg("path", { d: boxEdges(low, high, project) }));
    for (const [cx, cy] of [low, high].map(project)) here.append(svg("circle", { cx, cy, r: 7 }));
    canvas.replaceChildren(
      svg("path", { class: "cube", d: boxEdges([0, 0, 0], [1, 1, 1], project) }),
      ...solidParts(VERTICES[gate.kind], state.row, project),
      here,
    );
    const names = axes.map(({ column: source, negated }) =>
      source === null ? String(Number(negated)) : `${negated ? "¬" : ""}${at(circuit.names, source)}`,
    );
    const facet = state.row === null ? "Select a row to see its facet." : `Shaded: ${at(gate.rows, state.row).after}.`;
    caption.textContent = `The vertices (${names.join(", ")}) are the truth table. The ring is where the gate lies now. ${facet}`;
  });
}

/**
 * @param {number} angle About the vertical axis.
 * @returns {Projection}
 */
function projection(angle) {
  const { x, y, size, tilt } = SOLID;
  return ([a, b, height]) => {
    const across = (a - 0.5) * Math.cos(angle) + (b - 0.5) * Math.sin(angle);
    const depth = (b - 0.5) * Math.cos(angle) - (a - 0.5) * Math.sin(angle);
    return [x + size * across, y - size * ((height - 0.5) * Math.cos(tilt) + depth * Math.sin(tilt))];
  };
}

/**
 * The twelve edges of a box, which may be flat, a segment or a point.
 * @param {Triple} low
 * @param {Triple} high
 * @param {Projection} project
 */
function boxEdges(low, high, project) {
  /** @param {number} corner One bit for each axis. */
  const place = (corner) =>
    project(/** @type {Triple} */ (low.map((end, axis) => ((corner >> axis) & 1 ? at(high, axis) : end))));
  const corners = [0, 1, 2, 3, 4, 5, 6, 7];
  const edges = corners.flatMap((from) => [1, 2, 4].filter((bit) => !(from & bit)).map((bit) => [from, from | bit]));
  return edges.map((edge) => pathThrough(edge.map(place))).join("");
}

/**
 * @param {Triple[]} vertices
 * @param {number | null} shaded The row whose facet stands out.
 * @param {Projection} project
 */
function solidParts(vertices, shaded, project) {
  const facets = vertices.map((_, row) => {
    const outline = pathThrough(vertices.filter((__, index) => index !== row).map(project));
    return svg("path", { class: row === shaded ? "facet shaded" : "facet", d: `${outline}Z` });
  });
  const corners = vertices.flatMap((vertex) => {
    const [cx, cy] = project(vertex);
    const outward = Math.abs(cx - SOLID.x) > SOLID.size * 0.45 ? Math.sign(cx - SOLID.x) : 0;
    const label = { x: cx + 42 * outward, y: outward === 0 ? cy + 17 * Math.sign(cy - SOLID.y) : cy };
    return [svg("circle", { class: "vertex", cx, cy, r: 3.5 }), svg("text", label, `(${vertex.join(",")})`)];
  });
  return [...facets, ...corners];
}
