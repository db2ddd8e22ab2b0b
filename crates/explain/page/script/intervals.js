// The induction: each gate's rows, read as bounds on it, given the intervals before it.

import { at } from "./dom.js";
import { Fraction, ONE, ZERO } from "./fraction.js";

/** @type {Interval} */
const UNIT = { low: ZERO, high: ONE };

/** @type {(value: Fraction) => Interval} */
const pointAt = (value) => ({ low: value, high: value });

/** @param {Interval} interval */
export function isPoint({ low, high }) {
  return low.equals(high);
}

/** @param {Interval} interval */
export function describe(interval) {
  return isPoint(interval) ? `= ${interval.low}` : `∈ [${interval.low}, ${interval.high}]`;
}

/**
 * How a column is drawn.
 * @param {Evaluation} evaluation
 * @param {State} state
 * @param {number} column
 */
export function levelOf({ intervals }, state, column) {
  if (column >= state.x.length + state.step) return "waiting";
  const { low, high } = at(intervals, column);
  if (low.equals(ONE)) return "one";
  return high.equals(ZERO) ? "zero" : "between";
}

/**
 * @param {Signal} signal
 * @param {Interval[]} intervals
 * @returns {Interval}
 */
export function intervalOf({ column, negated }, intervals) {
  const { low, high } = column === null ? pointAt(ZERO) : at(intervals, column);
  return negated ? { low: ONE.minus(high), high: ONE.minus(low) } : { low, high };
}

/**
 * @param {Gate[]} gates
 * @param {State} state
 * @returns {Evaluation}
 */
export function evaluate(gates, { x, step, vertex }) {
  const intervals = x.map(pointAt);
  const readings = gates.slice(0, step).map((gate) => {
    const column = intervals.length;
    const said = gate.rows.map((row) => solveFor(column, row, intervals));
    let allowed = UNIT;
    for (const { sense, bounds } of said) {
      if (sense !== "<=" && bounds.low.exceeds(allowed.low)) allowed = { ...allowed, low: bounds.low };
      if (sense !== ">=" && allowed.high.exceeds(bounds.high)) allowed = { ...allowed, high: bounds.high };
    }
    const interval = vertex ? pointAt(at(vertex, column)) : allowed;
    intervals.push(interval);
    return withRoles(said, interval, isPoint(allowed));
  });
  return { intervals: intervals.concat(gates.slice(step).map(() => UNIT)), readings };
}

/**
 * Moves all but one column of a row to its right side.
 * @param {number} column
 * @param {Row} row
 * @param {Interval[]} intervals
 * @returns {Reading}
 */
function solveFor(column, row, intervals) {
  const own = row.terms.find(([other]) => other === column)?.[1] ?? 1;
  let { low, high } = pointAt(new Fraction(row.rhs, own));
  for (const [other, coefficient] of row.terms) {
    if (other === column) continue;
    const weight = new Fraction(-coefficient, own);
    const ends = at(intervals, other);
    const rising = weight.exceeds(ZERO);
    low = low.plus(weight.times(rising ? ends.low : ends.high));
    high = high.plus(weight.times(rising ? ends.high : ends.low));
  }
  const flipped = /** @type {const} */ ({ "<=": ">=", ">=": "<=", "=": "=" });
  return { sense: own > 0 ? row.sense : flipped[row.sense], bounds: { low, high }, role: "slack" };
}

/**
 * @param {Reading[]} readings
 * @param {Interval} interval
 * @param {boolean} isForced Whether the rows leave the gate one value.
 */
function withRoles(readings, interval, isForced) {
  const below = readings.filter(({ sense, bounds }) => sense !== "<=" && bounds.low.equals(interval.low));
  const above = readings.filter(({ sense, bounds }) => sense !== ">=" && bounds.high.equals(interval.high));
  for (const reading of [...below, ...above]) {
    reading.role = isPoint(interval) && isPoint(reading.bounds) ? "tight" : "limits";
  }
  // At 0 or 1 the column's own bound holds it from the other side.
  if (isForced && below[0] && interval.low.exceeds(ZERO)) below[0].role = "forces";
  if (isForced && above[0] && ONE.exceeds(interval.high)) above[0].role = "forces";
  return readings;
}

/**
 * A reading as a bound on the gate, such as "≥ 1".
 * @param {Reading} reading
 */
export function boundOf({ sense, bounds }) {
  if (sense === "=") return describe(bounds);
  return sense === "<=" ? `≤ ${bounds.high}` : `≥ ${bounds.low}`;
}
