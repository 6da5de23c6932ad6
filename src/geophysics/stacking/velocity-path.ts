// The best path down a velocity spectrum, by dynamic programming over layers whose interval velocities are plausible.
import { NODE_STEP, SURE, type Evidence, type SeaBed } from './evidence';
import { knotsBetween, LAYER_RATIOS, type LayerBounds, type Layering } from './layering';

export interface PathRules {
  gate: number;
  bounds: LayerBounds;
  /** Where the path starts. Without it, it starts at the top, at any velocity. */
  seaBed?: SeaBed;
  /** The least and the greatest velocity that a guide allows. */
  corridor?(time: number): readonly [number, number];
}

/** Costs are in rows of the strongest reflections. This is that of a change of 1 in ln v, were it squared throughout. */
const CHANGE_COST = 25;
/** A change that is larger, as at the top of chalk or salt, costs only in proportion. */
const USUAL_CHANGE = 0.15;
/** Velocities rise with depth, by about this much a layer. */
const USUAL_RISE = 0.03;
/** For each row of a layer that is slower by 1 in ln v than the RMS velocity above it, as on the way to a multiple. */
const INVERSION_COST = 2;

function changeCost(change: number): number {
  const size = Math.abs(change - USUAL_RISE);
  const cost = CHANGE_COST * (size < USUAL_CHANGE ? size * size : USUAL_CHANGE * (2 * size - USUAL_CHANGE));
  return change < 0 ? 1.5 * cost : cost;
}

/** About 1 on the strongest reflections at each depth, so that the weak deep ones have the same say as the shallow. */
function rewardsOf(evidence: Evidence, { gate, corridor }: PathRules): Float32Array {
  const { primaries, nodes, rows } = evidence;
  const tops = new Float32Array(rows.count);
  for (let row = 0, at = 0; row < rows.count; row++)
    for (let node = 0; node < nodes; node++, at++) if (primaries[at] > tops[row]) tops[row] = primaries[at];
  const reach = Math.ceil((8 * gate) / rows.step);
  const rewards = new Float32Array(primaries.length);
  for (let row = 0, at = 0; row < rows.count; row++) {
    const top = Math.max(SURE, ...tops.subarray(Math.max(0, row - reach), row + reach + 1));
    const [least, most] = corridor?.(evidence.timeOf(row)).map((bound) => evidence.nodeOf(bound)) ?? [0, nodes];
    for (let node = 0; node < nodes; node++, at++) {
      const outside = Math.max(least - node, node - most);
      rewards[at] = outside > 0 ? -0.2 * outside : Math.max(0, primaries[at] - 1) / (top - 1);
    }
  }
  return rewards;
}

/** For each node at a knot: the worth of the best path to it, and the ln v of that path's last layer. */
interface Front {
  worth: Float64Array;
  interval: Float64Array;
  /** The node at the knot above. */
  from: Int32Array;
}

const newFront = (nodes: number): Front => ({
  worth: new Float64Array(nodes).fill(-Infinity),
  interval: new Float64Array(nodes),
  from: new Int32Array(nodes),
});

function descend(
  above: Front,
  top: number,
  base: number,
  rewards: Float32Array,
  evidence: Evidence,
  bounds: LayerBounds,
): Front {
  const { nodes, rows } = evidence;
  const front = newFront(nodes);
  const first = Math.max(0, evidence.rowOf(top) + 1);
  const cells = new Int32Array(Math.max(0, Math.min(rows.count - 1, evidence.rowOf(base)) - first + 1));
  const [lowest, slowest, fastest] = [evidence.velocityOf(0), bounds.slowest, bounds.fastest].map(Math.log);
  /** How many nodes a layer of this squared ratio to the velocity above it has moved the path by this time. */
  const moved = (square: number, time: number): number =>
    Math.log((top + square * (time - top)) / time) / (2 * NODE_STEP);
  const last = Math.floor(moved(LAYER_RATIOS.most ** 2, base));
  for (let jump = Math.ceil(moved(LAYER_RATIOS.least ** 2, base)); jump <= last; jump++) {
    const square = (Math.exp(2 * jump * NODE_STEP) * base - top) / (base - top);
    const ratio = Math.log(square) / 2;
    for (let k = 0; k < cells.length; k++)
      cells[k] = (first + k) * nodes + Math.round(moved(square, Math.min(base, evidence.timeOf(first + k))));
    const inversion = INVERSION_COST * cells.length * Math.max(0, -ratio);
    for (let node = Math.max(0, -jump); node < Math.min(nodes, nodes - jump); node++) {
      const interval = lowest + node * NODE_STEP + ratio;
      const impossible = jump < 0 ? interval < slowest : jump > 0 && interval > fastest;
      if (impossible || above.worth[node] === -Infinity) continue;
      let worth = above.worth[node] - inversion - changeCost(interval - above.interval[node]);
      for (let k = 0; k < cells.length; k++) worth += rewards[cells[k] + node];
      if (worth <= front.worth[node + jump]) continue;
      front.worth[node + jump] = worth;
      front.interval[node + jump] = interval;
      front.from[node + jump] = node;
    }
  }
  return front;
}

export function bestPath(evidence: Evidence, rules: PathRules): Layering {
  const { gate, seaBed, bounds } = rules;
  const { nodes, rows } = evidence;
  const rewards = rewardsOf(evidence, rules);
  const top = seaBed?.time ?? Math.max(rows.start, gate);
  const times = knotsBetween(top, evidence.timeOf(rows.count - 1), 2.5 * gate, 0.1);
  const start = newFront(nodes);
  start.interval = start.interval.map((_, node) => Math.log(evidence.velocityOf(node)) + 2 * USUAL_RISE);
  if (seaBed) start.worth[Math.max(0, Math.min(nodes - 1, Math.round(evidence.nodeOf(seaBed.velocity))))] = 0;
  else start.worth.fill(0);
  const fronts = [start];
  for (let k = 1; k < times.length; k++)
    fronts.push(descend(fronts[k - 1], times[k - 1], times[k], rewards, evidence, bounds));

  const { worth } = fronts[fronts.length - 1];
  let node = worth.indexOf(Math.max(...worth));
  const velocities = fronts.reverse().map(({ from }) => {
    const velocity = evidence.velocityOf(node);
    node = from[node];
    return velocity;
  });
  return { times, velocities: velocities.reverse() };
}
