import type { Context, Opener } from '../../core/context';
import type { Deck } from '../../core/deck';
import type { NamedPicks } from '../../core/picks';
import { createJob } from '../../geophysics/gridding/gridder';
import type { Picture } from '../../plot/page';
import type { TraceReader } from '../../streams/reader';
import type { Destination } from '../../streams/trace-context';
import { crossValidate } from './cross-validate';
import { createCube } from './cube';
import { fillCube } from './fill';
import { readControls } from './input';
import { chooseMethod } from './method';
import type { Vi3dParameters } from './parameters';
import { chooseGrid } from './settings';
import type { Threads } from './worker-pool';

/** Interpolates velocity functions to a regular cube, or cross-validates them. */
export async function gridVelocities(
  open: Opener<TraceReader | Deck | NamedPicks>,
  destination: Destination,
  given: Vi3dParameters,
  context: Context,
  { picture, threads }: { picture?: Picture; threads?: Opener<Threads> } = {},
): Promise<void> {
  if (!picture) context.warnUnused(['slice'], 'without @{plot}');
  const input = await readControls(await open(), given, context);
  try {
    const grid = chooseGrid(given, input, context);
    const job = { ...createJob(input.controls, grid, chooseMethod(given, input, grid, context)), messages: context };
    const cube = given.crossValidate ? undefined : await createCube(destination, given, input, grid, context);
    // Drawn first, so that a wrong slice wastes no work.
    await picture?.save((await import('./picture')).controlsPage(job, input, cube, given, context));
    if (cube) await fillCube(cube, job, given, context, threads);
    else await crossValidate(job, input.description.axis, destination, context);
  } finally {
    input.close();
  }
}
