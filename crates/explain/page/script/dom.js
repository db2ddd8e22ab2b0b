// Building elements. Text only ever enters as text nodes, so no name can become markup.

/** @typedef {Record<string, string | number | boolean>} Attributes */

/**
 * @template {Element} T
 * @param {T} element
 * @param {Attributes} attributes
 */
export function set(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {(Node | string)[]} children
 */
export function html(tag, attributes = {}, ...children) {
  const element = set(document.createElement(tag), attributes);
  element.append(...children);
  return element;
}

/**
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {(Node | string)[]} children
 */
export function svg(tag, attributes = {}, ...children) {
  const element = set(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes);
  element.append(...children);
  return element;
}

/**
 * An element of the template.
 * @template {Element} T
 * @param {string} id
 * @param {new () => T} type
 */
export function byId(id, type) {
  const element = document.getElementById(id);
  if (!(element instanceof type)) throw new Error(`the page has no ${type.name} #${id}`);
  return element;
}

/**
 * An entry that must be there.
 * @template T
 * @param {readonly T[]} list
 * @param {number} index
 */
export function at(list, index) {
  const entry = list[index];
  if (entry === undefined) throw new RangeError(`no entry ${index}`);
  return entry;
}

/**
 * Makes part of a drawing work as a button, by pointer and by keyboard.
 * @param {SVGElement} element
 * @param {() => void} action
 */
export function actAsButton(element, action) {
  set(element, { role: "button", tabindex: 0 });
  element.addEventListener("click", action);
  element.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    action();
  });
}

/**
 * Scrolls a pane, and never the page, until an element in it can be seen.
 * @param {Element} pane
 * @param {Element} element
 * @param {number} covered How much of the pane's left side is hidden by something that does not scroll.
 */
export function reveal(pane, element, covered = 0) {
  const margin = 12;
  const outer = pane.getBoundingClientRect();
  const inner = element.getBoundingClientRect();
  /** @type {(before: number, after: number) => number} */
  const distance = (before, after) => Math.min(before - margin, Math.max(0, after + margin));
  pane.scrollBy(
    distance(inner.left - outer.left - covered, inner.right - outer.right),
    distance(inner.top - outer.top, inner.bottom - outer.bottom),
  );
}

/** @param {Position[]} points */
export function pathThrough(points) {
  return `M${points.map(([x, y]) => `${x.toFixed(1)} ${y.toFixed(1)}`).join("L")}`;
}
