// The shape of the field that is to be smoothed, and the distances between its traces.
import type { Context } from '../../core/context';
import { UsageError } from '../../core/errors';
import { Survey } from '../../services/survey';
import { withEqualRecords } from '../../streams/equal-records';
import { TraceReader } from '../../streams/reader';

/** The input as records of one length: one record for a section, and one for each line of a cube. */
export async function asField(found: TraceReader): Promise<TraceReader> {
  const survey = new Survey(found);
  if (survey.numbering === 'lines' && !survey.isCube)
    throw new UsageError('its traces have several offsets, so it is not a velocity field', { where: found.name });
  const { recordCount, traceCount: length } = await found.index();
  return recordCount > 1 && found.rule.length === undefined && survey.isOneLine
    ? new TraceReader({ ...found.parts, rule: { length, longestSeen: length, describe: 'one line' } })
    : withEqualRecords(found);
}

/** `dx` along a line and `dy` from line to line: as given, else from the coordinates, else from the line header. */
export function spacingOf(
  input: TraceReader,
  given: { dx?: number; dy?: number },
  context: Context,
): { dx?: number; dy?: number } {
  const { recordCount: records = 1, tracesPerRecord: traces = 1 } = input.header;
  const found = new Survey(input).spacing(records, traces);
  const directions = (['perTrace', 'perRecord'] as const).filter((_, nth) => [traces, records][nth] > 1);
  const spacing: { dx?: number; dy?: number } = {};
  const missing: string[] = [];
  directions.forEach((per, nth) => {
    const key = nth === 0 ? 'dx' : 'dy';
    const { step, isDistance, uneven } = found[per];
    spacing[key] = given[key] ?? Math.abs(step);
    if (given[key] !== undefined) return;
    if (!isDistance) missing.push(`@{${key}}`);
    else if (uneven)
      context.warn(
        `the ${nth === 0 ? 'traces' : 'lines'} of ${input.name} are not evenly spaced, but are smoothed as if ${spacing[key]} apart; @{${key}} gives another distance`,
      );
  });
  if (missing.length > 0) {
    throw new UsageError('its headers do not say how far apart its traces are', {
      where: input.name,
      hint: `Give ${missing.join(' and ')}, in the units of @{horizontal}.`,
    });
  }
  if (directions.length < 2) context.warnUnused(directions.length === 0 ? ['dx', 'dy'] : ['dy'], 'on a single line');
  return spacing;
}
