import { distance, thinned, type CellGrid } from '../../core/grid';
import { dropFloatNoise } from '../../core/numbers';
import type { ControlPositions } from './controls';

const WANTED_CONTROLS = 5;
/** Seventeen gaps, a prime, seldom keep step with regularly spaced controls. */
const PROBES_PER_AXIS = 18;
const COVERED = 0.9;

/** Holds five controls, and reaches past the nearest far enough to find those on the cell's other side. */
function radiusWanted(controls: ControlPositions, grid: CellGrid, li: number, di: number): number {
  const nearest = new Float64Array(Math.min(WANTED_CONTROLS, controls.li.length)).fill(Infinity);
  const last = nearest.length - 1;
  for (let i = 0; i < controls.li.length; i++) {
    const away = distance(grid, controls.li[i] - li, controls.di[i] - di);
    if (away >= nearest[last]) continue;
    nearest[last] = away;
    nearest.sort();
  }
  return Math.max(nearest[last], 2 * nearest[0]);
}

/** A radius that suits nine cells in ten, rounded up to two digits. */
export function suggestRadius(controls: ControlPositions, grid: CellGrid): number {
  const wanted = thinned(grid.li, PROBES_PER_AXIS)
    .flatMap((li) => thinned(grid.di, PROBES_PER_AXIS).map((di) => radiusWanted(controls, grid, li, di)))
    .sort((a, b) => a - b);
  const radius = wanted[Math.floor(COVERED * wanted.length)] || grid.cellX;
  const unit = 10 ** (Math.floor(Math.log10(radius)) - 1);
  return dropFloatNoise((Math.floor(radius / unit) + 1) * unit);
}
