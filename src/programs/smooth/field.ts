// The shape of the field that is to be smoothed, and the distances between its traces.
import type { Context } from '../../core/context';
import { UsageError } from '../../core/errors';
import { spreadOver } from '../../core/grid';
import { AxisSurvey } from '../../formats/traces/arrays/axes';
import { Batch } from '../../streams/batch';
import { cellReader } from '../../streams/cells';
import { withEqualRecords } from '../../streams/equal-records';
import { TraceReader } from '../../streams/reader';

/** Traces along each axis whose headers are looked at. */
const PROBES = 40;

/** The input as records of one length: one record for a section, and one for each line of a cube. */
export async function asField(found: TraceReader): Promise<TraceReader> {
  if (found.geometry === 'prestack3d')
    throw new UsageError('its traces have several offsets, so it is not a velocity field', { where: found.name });
  const index = await found.index();
  if (index.recordCount === 1 || found.geometry === 'cube' || found.rule.length !== undefined)
    return withEqualRecords(found);
  // A stacked line may fall into runs of a shot point, which are not the lines of a cube: its CDPs never start again.
  const probe = new Batch(found.layout.stride, 2);
  found.readSync(probe, 0, 0);
  found.readSync(probe, 1, index.start(1));
  const cdp = found.word('DphInd');
  const oneLine = cdp(probe, 0) !== cdp(probe, 1);
  probe.release();
  const length = index.traceCount;
  return oneLine
    ? new TraceReader({ ...found.parts, rule: { length, longestSeen: length, describe: 'one line' } })
    : withEqualRecords(found);
}

function surveyOf(input: TraceReader, records: number, traces: number): AxisSurvey {
  const survey = new AxisSurvey();
  const cell = cellReader(input);
  const probe = new Batch(input.layout.stride, 1);
  const spread = (count: number): number[] => spreadOver(count, records > 1 && traces > 1 ? PROBES : PROBES ** 2);
  for (const record of spread(records)) {
    for (const column of spread(traces)) {
      input.readSync(probe, 0, record * traces + column);
      // Degrees are no measure of distance.
      const [x, y] = input.coordinateUnit ? [0, 0] : [cell.x(probe, 0), cell.y(probe, 0)];
      if (cell.live(probe, 0))
        survey.add(Float64Array.of(cell.LinInd(probe, 0), cell.DphInd(probe, 0), 0, x, y, column, record));
    }
  }
  probe.release();
  return survey;
}

/** `dx` along a line and `dy` from line to line: as given, else from the coordinates, else from the line header. */
export function spacingOf(
  input: TraceReader,
  given: { dx?: number; dy?: number },
  context: Context,
): { dx?: number; dy?: number } {
  const { recordCount: records = 1, tracesPerRecord: traces = 1 } = input.header;
  const survey = surveyOf(input, records, traces);
  const directions = (['perTrace', 'perRecord'] as const).filter((_, nth) => [traces, records][nth] > 1);
  const spacing: { dx?: number; dy?: number } = {};
  const missing: string[] = [];
  directions.forEach((per, nth) => {
    const key = nth === 0 ? 'dx' : 'dy';
    const { step, isDistance, uneven } = survey.axis(per, input.header);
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
