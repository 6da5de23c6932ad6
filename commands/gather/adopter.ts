// A writer takes traces in one input's layout; a part in another format, byte order or encoding is brought over here.
import type { Run } from '../../src/command/run';
import { parseWordMap } from '../../src/command/word-map';
import { UspError } from '../../src/errors';
import type { TraceReader } from '../../src/io/reader';
import type { Sink } from '../../src/io/sink';
import { TraceWriter, type OutputPlan } from '../../src/io/writer';
import type { GatherParameters } from './options';

export const sameTraceForm = (a: TraceReader, b: TraceReader): boolean =>
  a.codec === b.codec && a.layout.encoding === b.layout.encoding && a.layout.stride === b.layout.stride;

export const sameLayout = (a: TraceReader, b: TraceReader): boolean =>
  sameTraceForm(a, b) && a.layout.order === b.layout.order;

function discard(name: string): Sink {
  const nothing = (): void => {};
  const later = async (): Promise<void> => {};
  const ends = { reserve: nothing, finish: later, commit: nothing, abort: nothing };
  return { name, isPipe: false, write: later, rewriteStart: later, ...ends };
}

/** A writer that converts the part's traces as the output would, and keeps none of them. */
export function adopterOf(
  part: TraceReader,
  output: TraceWriter,
  plan: OutputPlan,
  given: GatherParameters,
  run: Run,
): TraceWriter {
  const adopter = new TraceWriter(
    discard(given.output ?? 'standard output'),
    { ...plan, from: part, firstTrace: output.count, header: { ...plan.header, tracesPerRecord: 1, history: [] } },
    {
      codec: output.codec,
      order: output.layout.order,
      map: parseWordMap(given.map),
      wrapIdentifiers: given.overflow === 'wrap',
    },
    run,
  );
  if (adopter.layout.stride === output.layout.stride) return adopter;
  throw new UspError(`its trace headers are not as long as those of ${plan.from?.name}`, {
    where: part.name,
    hint: 'Join them into another format.',
  });
}
