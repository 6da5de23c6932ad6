// The depths of a model's samples: from the parameters, else from the file that gives the grid, else from its surfaces.
import type { Context } from '../../core/context';
import { UsageError } from '../../core/errors';
import type { Footprint } from '../../core/grid';
import { MAX_SAMPLES } from '../../core/limits';
import { dropFloatNoise } from '../../core/numbers';
import type { DepthAxis } from '../../geophysics/models/column';
import { ON_BOUNDARY } from '../../geophysics/models/model';
import type { LayerColumns } from '../../services/layers/columns';
import type { TraceReader } from '../../streams/reader';
import type { MxcvelParameters } from './inputs';

interface AxisSources {
  backdrop?: TraceReader;
  like?: TraceReader;
  footprint: Footprint;
  /** Fresh ones, whose tally nobody is told. */
  columnsOf(): LayerColumns;
}

/** The last layer has no base, so by default this much more is shown than lies above its top. */
const ROOM_BELOW = 1.1;

/** The axis of the file that gives the grid, if that is in depth. */
function axisOfFile({ backdrop, like }: AxisSources, stepGiven: boolean, context: Context): DepthAxis | undefined {
  const file = backdrop ?? like;
  if (!file || file.axis.domain === 'time') return undefined;
  const { name, axis, suggested } = file;
  const inDepth = (axis.domain ?? suggested.domain) === 'depth';
  if (!inDepth && !backdrop && (stepGiven || !axis.step)) return undefined;
  const dz = file.requireInterval();
  if (!inDepth)
    context.note(
      `${name} is not marked as depth, but its sample interval, ${dz}, is taken as a depth step${backdrop ? '' : '; @{dz} overrules'}`,
    );
  return { startZ: axis.start, dz, nz: axis.count };
}

function deepestSurface({ footprint, columnsOf }: AxisSources): number {
  const columns = columnsOf();
  const { cake } = columns;
  return footprint.places.reduce(
    (most, place) => (columns.at(place, 0, 0) === 'none' ? most : Math.max(most, cake.topOf(cake.count - 1))),
    -Infinity,
  );
}

export function chooseAxis(sources: AxisSources, given: Partial<MxcvelParameters>, context: Context): DepthAxis {
  const own = axisOfFile(sources, given.dz !== undefined, context);
  const { startz: startZ = own?.startZ ?? 0, dz = own?.dz } = given;
  if (dz === undefined)
    throw new UsageError('the grid needs @{dz}', { hint: 'Give the depth step, or a cube in depth as @{like}.' });
  let { nz } = given;
  if (nz === undefined) {
    const bottom = own ? own.startZ + (own.nz - 1) * own.dz : ROOM_BELOW * deepestSurface(sources);
    nz = Math.floor((bottom - startZ) / dz + ON_BOUNDARY) + (own ? 1 : 2);
    if (!(nz <= MAX_SAMPLES && (own ? nz >= 1 : bottom > startZ)))
      throw new UsageError('the grid needs @{nz}', { hint: `Give the samples in a trace, from 1 to ${MAX_SAMPLES}.` });
    if (!own)
      context.note(
        `the grid ends at ${dropFloatNoise(startZ + (nz - 1) * dz)}, below the deepest surface; @{nz} overrules`,
      );
  }
  const steps = own && (startZ - own.startZ) / dz;
  if (sources.backdrop && (dz !== own?.dz || !Number.isInteger(steps)))
    context.note(`${sources.backdrop.name} is resampled to the grid's depths`);
  context.resolve({ startz: startZ || undefined, nz, dz });
  return { startZ, nz, dz };
}
