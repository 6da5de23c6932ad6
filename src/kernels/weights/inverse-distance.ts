// The default weighting in SIMD, for cells that need no growth. It gives the general way's terms, bit for bit.
import type { CellSize } from '../../core/grid';
import type { ControlPositions } from '../../core/kernel';
import { LANES, type Terms } from '../sums/terms';
import { startWasm, type WasmInstance } from '../wasm';
import { MARGIN, type CellRun, type Strip } from './neighbourhood';
import { CORE, type Weighting } from './weightings';

interface Exports {
  inverseDistance(settings: number, places: number, count: number, work: number, weights: number, ids: number): number;
}

/** A strip with more controls than this goes the general way. */
const CAPACITY = 2 ** 15;
const PLACES_AT = 128;
const WORK_AT = PLACES_AT + 24 * CAPACITY;
const WEIGHTS_AT = WORK_AT + 8 * LANES * CAPACITY;
const IDS_AT = WEIGHTS_AT + 4 * LANES * CAPACITY;

/** Gives no terms where it cannot serve. */
export type InverseDistanceSimd = (strip: Strip, cells: CellRun, weighting: Weighting) => Terms | undefined;

export function startInverseDistance(controls: ControlPositions, spacing: CellSize): InverseDistanceSimd | undefined {
  const instance = startWasm<Exports>('inverse-distance', IDS_AT + 4 * CAPACITY);
  return instance && inverseDistanceOn(instance, controls, spacing);
}

function inverseDistanceOn(
  { buffer, exports }: WasmInstance<Exports>,
  controls: ControlPositions,
  { cellX, cellY }: CellSize,
): InverseDistanceSimd {
  const doubles = new Float64Array(buffer);
  const words = new Uint32Array(buffer);
  const weights = new Float32Array(buffer, WEIGHTS_AT);
  const ids = new Uint32Array(buffer, IDS_AT);
  const terms: Terms = { count: 0, ids, weights, exact: false };
  let placed: Strip['ids'] | undefined;

  const place = (strip: Strip, li: number): void => {
    for (let n = 0, at = PLACES_AT / 8; n < strip.ids.length; n++, at += 3) {
      const id = strip.ids[n];
      const y = (controls.li[id] - li) * cellY;
      doubles[at] = controls.di[id];
      doubles[at + 1] = y * y;
      words[2 * at + 4] = id;
    }
    placed = strip.ids;
  };

  return (strip, { li, di, step, count }, { radius, scale }) => {
    if (strip.ids.length > CAPACITY) return undefined;
    if (placed !== strip.ids) place(strip, li);
    for (let lane = 0; lane < LANES; lane++) doubles[lane] = di + Math.min(lane, count - 1) * step;
    doubles[4] = cellX;
    doubles[5] = radius;
    doubles[6] = CORE * radius;
    doubles[7] = MARGIN * radius * radius;
    doubles[8] = scale;
    terms.count = exports.inverseDistance(0, PLACES_AT, strip.ids.length, WORK_AT, WEIGHTS_AT, IDS_AT);
    return terms.count > 0 ? terms : undefined;
  };
}
