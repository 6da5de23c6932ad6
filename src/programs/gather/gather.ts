import type { Context } from '../../core/context';
import type { TraceReader } from '../../streams/reader';
import type { Destination } from '../../streams/trace-context';
import { arrangeParts, type GatherParameters } from './arrange';
import { joinRecords } from './join-records';
import { joinWindows } from './join-windows';

/** Joins the parts of a split, the shards of a job, or any files that have the same sampling. */
export async function gatherParts(
  parts: TraceReader[],
  destination: Destination,
  given: GatherParameters,
  context: Context,
): Promise<void> {
  const whole = arrangeParts(parts, given, context);
  if (whole.join === 'samples') await joinWindows(whole, destination, given, context);
  else await joinRecords(whole, destination, context);
  context.report.counts.parts = whole.parts.length;
  context.report.results.joinedBy = whole.join;
}
