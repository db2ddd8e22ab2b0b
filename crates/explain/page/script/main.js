// Reads the page's data and starts the parts that it has data for.

import { mountContest } from "./contest.js";
import { byId, html } from "./dom.js";
import { mountDrawing } from "./drawing.js";
import { mountObjective, mountOutputs } from "./objective.js";
import { mountProgram } from "./program.js";
import { mountRows } from "./rows.js";
import { mountSliders } from "./sliders.js";
import { mountStepper } from "./stepper.js";
import { createStore } from "./store.js";
import { mountTetrahedron } from "./tetrahedron.js";

/** @param {PageData} data */
function start(data) {
  const { circuit, program } = data;
  const store = createStore(data);
  document.title = `${data.title} as a linear program`;
  byId("title", HTMLElement).textContent = data.title;
  byId("summary", HTMLElement).textContent = data.summary;
  byId("notes", HTMLElement).append(...data.notes.map((note) => html("p", {}, note)));

  /** @type {(id: string) => void} */
  const drop = (id) => byId(id, HTMLElement).remove();
  if (program) mountProgram(program, data.inputs, store);
  else drop("program");
  if (!circuit) return drop("circuit");

  for (const mount of [mountDrawing, mountRows, mountStepper, mountSliders, mountOutputs, mountObjective])
    mount(circuit, store);
  if (circuit.gates.length > 0) mountTetrahedron(circuit, store);
  else drop("tetrahedron");
  if (circuit.w !== null) mountContest(circuit, circuit.w, store);
  else drop("contest");
}

start(JSON.parse(byId("data", HTMLScriptElement).text));
