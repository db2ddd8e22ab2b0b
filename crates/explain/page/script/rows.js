// The LP's rows, gate by gate, each with what it says about its gate.

import { at, byId, html, reveal, set } from "./dom.js";
import { boundOf, describe, levelOf } from "./intervals.js";

/**
 * @param {Circuit} circuit
 * @param {Store} store
 */
export function mountRows(circuit, store) {
  const pane = byId("rows", HTMLElement);
  const groups = circuit.gates.map((_, index) => rowGroup(circuit, index, store));
  pane.append(...groups);
  let shown = store.state.gate;
  store.watch(({ gate }) => {
    if (gate !== shown) reveal(pane, at(groups, gate));
    shown = gate;
  });
}

/**
 * @param {Circuit} circuit
 * @param {number} index
 * @param {Store} store
 */
function rowGroup(circuit, index, store) {
  const gate = at(circuit.gates, index);
  const column = store.state.bits.length + index;
  const value = html("span", { class: "chip" });
  const heading = html(
    "button",
    { class: "definition", type: "button" },
    html("span", { class: "ordinal" }, String(index + 1)),
    html("span", { class: "formula" }, gate.formula),
    value,
  );
  heading.addEventListener("click", () => store.update({ gate: index, row: null }));
  const rows = gate.rows.map((row, position) => rowButton(row, at(circuit.names, column), index, position, store));
  const group = html("li", { class: "group" }, heading, ...rows);
  store.watch((state, evaluation) => {
    group.classList.toggle("selected", state.gate === index);
    set(heading, { "aria-pressed": state.gate === index });
    set(value, { "data-level": levelOf(evaluation, state, column) });
    value.textContent = describe(at(evaluation.intervals, column)).slice(2);
  });
  return group;
}

/**
 * @param {Row} row
 * @param {string} name The gate's.
 * @param {number} gate
 * @param {number} position
 * @param {Store} store
 */
function rowButton(row, name, gate, position, store) {
  const formula = html("span", { class: "formula" }, row.after);
  if (row.before !== null) formula.append(html("small", {}, `from ${row.before}`));
  const bound = html("span", { class: "bound" });
  const role = html("span", { class: "role" });
  const button = html("button", { class: "row", type: "button", title: `Row ${row.name}` }, formula, bound, role);
  button.addEventListener("click", () => store.update({ gate, row: position }));
  store.watch((state, { readings }) => {
    const reading = readings[gate]?.[position];
    const selected = state.gate === gate;
    // Only the selected gate's rows are tab stops, or the list would take long to cross.
    set(button, { tabindex: selected ? 0 : -1, "aria-pressed": selected && state.row === position });
    set(button, { "data-role": reading?.role ?? "waiting" });
    bound.replaceChildren(...(reading ? [html("span", {}, name), boundOf(reading)] : []));
    role.textContent = reading && reading.role !== "slack" ? reading.role : "";
  });
  return button;
}
