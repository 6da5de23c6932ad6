import type { Context, Opener } from '../../core/context';
import { namedCrs } from '../../core/description';
import { defined } from '../../core/numbers';
import type { NamedPicks } from '../../core/picks';
import type { NamedSurface } from '../../core/surface';
import { projectedCrs } from '../../formats/navigation/crs';
import { projectedPicks } from '../../formats/picks/degrees';
import type { GriddingJob } from '../../geophysics/gridding/gridder';
import type { Picture } from '../../plot/page';
import type { TraceReader } from '../../streams/reader';
import type { Destination } from '../../streams/trace-context';
import { crossValidate } from './cross-validate';
import { createCube, type CubePlan } from './cube';
import { fillCube, fillUncertainty } from './fill';
import { readControls, type ControlInput } from './input';
import { readTemplate } from './like';
import { planGridding } from './method';
import type { Vi3dParameters } from './parameters';
import { placeControls } from './placing';
import { sampleControls } from './sampling';
import { chooseGrid } from './settings';
import { gridOrder, templateOrder } from './trace-order';

export interface Vi3dExtras {
  /** The file whose traces the output is to match. */
  like?: Opener<TraceReader>;
  horizons?: readonly Opener<NamedSurface>[];
  uncertainty?: Destination;
  picture?: Picture;
}

export interface PreparedGridding {
  input: ControlInput;
  job: GriddingJob;
  plan: CubePlan;
  /** Gives back the disk space that the controls took. */
  close(): void;
}

/** All that comes before the cube is written. What it works out goes into the report's parameters. */
export async function prepareGridding(
  read: TraceReader | NamedPicks,
  given: Vi3dParameters,
  context: Context,
  extras: Vi3dExtras & { equalRecords?: boolean } = {},
): Promise<PreparedGridding> {
  const found = await readControls(read, context);
  const held: { close(): void }[] = [found];
  const close = (): void => held.forEach((each) => each.close());
  try {
    const like = extras.like && (await readTemplate(await extras.like(), given, context));
    const horizons: NamedSurface[] = [];
    for (const open of extras.horizons ?? []) horizons.push(await open());
    const placing = placeControls(found, like, given, context);
    const { grid, sizes } = chooseGrid(found, like, placing, given, context);
    const domains = horizons.map(({ surface }) => surface.domain);
    const sampled = await sampleControls(found, like, domains, given, context);
    held.push(sampled);
    const { input, velocityScale, convert, convertQuietly } = sampled;
    input.controls.stations = placing.stations;
    const form = { equalRecords: extras.equalRecords ?? false, tied: given.tie.length > 0 && !like?.twoDimensional };
    const listed = like && placing.places && templateOrder(like, placing.places, grid, form);
    const job = await planGridding({ ...given, velocityScale }, input, grid, context, {
      horizons: horizons.map((horizon) => async () => horizon),
      places: listed?.places,
      uncertainty: extras.uncertainty !== undefined,
    });
    const order = listed ?? gridOrder(grid);
    const coordinateUnit = order.fitted ? 'length' : like?.reader.coordinateUnit;
    const description = defined({ ...sampled.description, coordinateUnit: order.located ? coordinateUnit : undefined });
    return { input, job, plan: { input, description, grid, sizes, order, like, convert, convertQuietly }, close };
  } catch (error) {
    close();
    throw error;
  }
}

/** Interpolates velocity functions to a cube, or cross-validates them. */
export async function gridVelocities(
  open: Opener<TraceReader | NamedPicks>,
  destination: Destination,
  given: Vi3dParameters,
  context: Context,
  extras: Vi3dExtras = {},
): Promise<void> {
  const { picture, uncertainty } = extras;
  if (!picture) context.warnUnused(['slice'], 'without @{plot}');
  const crs = given.crs === undefined ? undefined : namedCrs(given.crs);
  const opened = await open();
  const read = 'picks' in opened ? await projectedPicks(opened, crs, context) : opened;
  if (crs && given.tie.length > 0) await projectedCrs(crs);
  const outputs = given.crossValidate ? [] : [destination, ...(uncertainty ? [uncertainty] : [])];
  const from = 'picks' in read ? undefined : read;
  const equalRecords = outputs.some((output) => output.settings(from).codec.equalRecords);
  const { input, job, plan, close } = await prepareGridding(read, given, context, { ...extras, equalRecords });
  try {
    const cube = given.crossValidate ? undefined : await createCube(destination, plan, given, context);
    const errors = cube && uncertainty && (await createCube(uncertainty, plan, given, context));
    // Drawn first, so that a wrong slice wastes no work.
    await picture?.save((await import('./picture')).controlsPage(job, plan, cube, given, context));
    if (!cube) return await crossValidate(job, input.description.axis, destination, context);
    await fillCube(cube, job, given, context);
    if (errors) await fillUncertainty(errors, job);
  } finally {
    close();
  }
}
