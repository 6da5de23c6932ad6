// Where traces lie on a map: by the user's ties, or by their coordinates, with any angles as decimal degrees.
import type { AngularUnit } from '../core/axis';
import { toWorld, type Affine } from '../core/grid';
import type { Surface } from '../core/surface';
import type { TraceStream, WordReader } from '../core/traces';
import { inDegrees } from '../geophysics/horizons/placing';
import { cellReader, type CellReader } from './cells';

export const angularUnitOf = ({ coordinateUnit }: TraceStream): AngularUnit | undefined =>
  coordinateUnit === 'length' ? undefined : coordinateUnit;

export function groundUnitOf(input: TraceStream, tied?: Affine): Surface['groundUnit'] {
  return !tied && angularUnitOf(input) ? 'degrees' : input.lengthUnit;
}

/** A 2D line lies on LI 1. */
export function groundCells(input: TraceStream, tied?: Affine): CellReader {
  const cell = cellReader(input);
  const unit = angularUnitOf(input);
  if (!tied && !unit) return cell;
  const [x, y] = [cell.x, cell.y].map((stored, axis): WordReader => {
    if (!tied) return (batch, index) => inDegrees(stored(batch, index), unit);
    return (batch, index) => {
      const li = input.geometry === 'line' ? 1 : cell.LinInd(batch, index);
      const di = cell.DphInd(batch, index);
      return (li === 0 || di === 0) && !cell.live(batch, index) ? 0 : toWorld(tied, li, di)[axis];
    };
  });
  return { ...cell, x, y };
}
