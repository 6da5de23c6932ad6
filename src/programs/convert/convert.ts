import type { Context } from '../../core/context';
import { tiedWorld } from '../../geophysics/ground';
import { crsOf } from '../../services/surfaces';
import { Survey } from '../../services/survey';
import { withEqualRecords } from '../../streams/equal-records';
import type { TraceReader } from '../../streams/reader';
import { runLengths } from '../../streams/record-rule';
import type { SurfaceParameters } from '../../streams/surface-output';
import type { Destination } from '../../streams/trace-context';
import { tieTraces } from './tie';

/** A record key only says where records end, which is easily taken for a sort. */
function noteUnsorted({ name, rule: { key }, parts: { settings, firstHeaders, host } }: TraceReader): void {
  if (settings.recordKey === undefined || !key) return;
  const values = Array.from({ length: firstHeaders.count }, (_, index) => key.place.get(firstHeaders, index));
  if (runLengths(key, firstHeaders).length === new Set(values).size) return;
  const by = key.name === 'DphInd' || key.name === 'cdp' ? 'cdp,offset' : settings.recordKey;
  host.warn(
    `@{recordKey} is no sort: ${name} is not in the order of ${key.describe}, and keeps the order that it has; usp sort --by ${by} makes those gathers`,
  );
}

/** Copies traces into the destination's format. */
export async function convertTraces(
  found: TraceReader,
  destination: Destination,
  given: Pick<SurfaceParameters, 'tie' | 'crs'>,
  context: Context,
): Promise<void> {
  const crs = given.crs && crsOf(found.crs, given, context);
  const survey = given.tie?.length ? new Survey(found) : undefined;
  if (survey?.numbering !== 'lines') context.warnUnused(['tie'], 'on traces without in-line and cross-line numbers');
  const world = survey?.numbering === 'lines' && tiedWorld(given.tie, context);
  if (world) return tieTraces(survey, world, crs, destination, context);
  noteUnsorted(found);
  const input = destination.settings(found).codec.equalRecords ? await withEqualRecords(found) : found;
  const { header, traceCount: expectedTraces } = input;
  const output = await destination.traces({ from: input, header, crs, content: 'copied', expectedTraces });
  for await (const batch of input.batches()) await output.write(await output.adopt(batch));
  await output.close();
}
