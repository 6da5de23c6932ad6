// Smooths a 2D or 3D velocity field. The input is read twice, the first time a window ahead of the second.
import type { Domain } from '../../core/axis';
import type { Context, Opener } from '../../core/context';
import { UsageError, UspError } from '../../core/errors';
import { plural, round, shortestFloat32, significant } from '../../core/numbers';
import type { ParameterTable, Values } from '../../core/parameters';
import { platform } from '../../core/platform';
import { TYPE_NAMES } from '../../geophysics/velocity/conversion';
import type { BlurAxis, BlurShape } from '../../kernels/smoothing/blur';
import { Batch, capacityFor, SMALL_BATCH_BYTES } from '../../streams/batch';
import type { TraceReader } from '../../streams/reader';
import type { Destination } from '../../streams/trace-context';
import { asField, spacingOf } from './field';
import { KeptSamples } from './kept';
import { Smoother } from './smoother';

export const SMOOTH_PARAMETERS = {
  horizontal: { type: 'number', min: 0 },
  vertical: { type: 'number', min: 0 },
  keepWater: { type: 'flag' },
  keep: { type: 'texts' },
  dx: { type: 'number', above: 0 },
  dy: { type: 'number', above: 0 },
} as const satisfies ParameterTable;

type SmoothParameters = Values<typeof SMOOTH_PARAMETERS>;

/** A Gaussian narrower than this share of a step reaches no neighbour. */
const NARROWEST = 1 / 8;

function blurShape(input: TraceReader, given: SmoothParameters, context: Context): BlurShape {
  const { horizontal = 0, vertical = 0 } = given;
  const { recordCount = 1, tracesPerRecord = 1 } = input.header;
  const axis = (count: number, key: 'horizontal' | 'vertical', step: number | undefined): BlurAxis => {
    const sigma = step ? (given[key] ?? 0) / step : 0;
    if (count > 1 && sigma > 0 && (sigma < NARROWEST || sigma > count)) {
      const effect = sigma < 1 ? 'changes nothing' : 'leaves little but the mean';
      context.warn(
        `@{${key}} is ${given[key]}, which is ${significant(sigma, 3)} steps of ${step} on an axis of ${count}, so it ${effect}; check its unit`,
      );
    }
    return [count, sigma];
  };
  const samples = axis(input.axis.count, 'vertical', vertical > 0 ? input.requireInterval() : undefined);
  if (horizontal === 0) context.warnUnused(['dx', 'dy'], 'without @{horizontal}');
  const { dx, dy } = horizontal > 0 ? spacingOf(input, given, context) : ({} as Partial<SmoothParameters>);
  context.resolve({ dx, dy });
  if (dy === undefined)
    return { lines: axis(recordCount * tracesPerRecord, 'horizontal', dx), traces: [1, 0], samples };
  return { lines: axis(recordCount, 'horizontal', dy), traces: axis(tracesPerRecord, 'horizontal', dx), samples };
}

/** A field that does not say is taken to be in depth, as most models are. */
function domainOf({ name, axis, quantity }: TraceReader, given: SmoothParameters, context: Context): Domain {
  const type = quantity.kind === 'velocity' ? quantity.type : undefined;
  if (given.vertical && type && type !== 'int')
    context.note(
      `${name} holds ${TYPE_NAMES[type]} velocities, so @{vertical} moves its depths; those of interval velocities, from usp vomit -vout int, are kept`,
    );
  if (!axis.domain)
    context.note(`${name} is taken to be in depth, so slowness is smoothed; @{sampleDomain=time} overrules`);
  return axis.domain ?? 'depth';
}

/** Gives the smoother its traces, from a place of its own in the input. */
class Lead {
  readonly #batch: Batch;
  #start?: number;

  /** `level`: neighbours are mixed sample by sample, so they must all start together. */
  constructor(
    private readonly input: TraceReader,
    private readonly smoother: Smoother,
    private readonly level: boolean,
  ) {
    this.#batch = new Batch(input.layout.stride, capacityFor(input.layout, SMALL_BATCH_BYTES));
  }

  /** Adds traces up to `end`, or those of one read if that comes first. Says whether it got there. */
  advance(end: number): boolean {
    const { input, smoother } = this;
    const batch = this.#batch;
    if (smoother.added < end && smoother.added === batch.first + batch.count) {
      batch.first = smoother.added;
      batch.count = Math.min(batch.capacity, (input.traceCount ?? 0) - batch.first);
      input.readSync(batch, 0, batch.first, batch.count);
    }
    for (let i = smoother.added - batch.first; i < batch.count && smoother.added < end; i++) {
      if (this.level && !smoother.isDead(batch, i)) this.#checkStart(input.startOf(batch, i), batch.first + i);
      smoother.add(batch, i);
    }
    return smoother.added >= end;
  }

  release(): void {
    this.#batch.release();
  }

  #checkStart(start: number, trace: number): void {
    this.#start ??= start;
    if (start === this.#start) return;
    throw new UspError(`trace ${trace + 1} starts at ${start}, but those before it at ${this.#start}`, {
      where: this.input.name,
      hint: 'Smoothing across traces needs them on one axis; usp vi3d -N FILE --like FILE --kernel linear puts them there.',
    });
  }
}

export async function smoothField(
  open: Opener<TraceReader>,
  destination: Destination,
  given: SmoothParameters,
  context: Context,
): Promise<void> {
  if (!given.horizontal && !given.vertical) {
    throw new UsageError('there is nothing to smooth by', {
      hint: "Give @{horizontal}, @{vertical} or both: a Gaussian's standard deviations, in the axes' own units.",
    });
  }
  const kept = new KeptSamples(given.keep, given.keepWater);
  const found = await open();
  if (found.quantity.kind === 'map' || found.quantity.kind === 'amplitude')
    throw new UspError(`it holds ${found.quantity.kind === 'map' ? 'a map' : 'amplitudes'}, not velocities`, {
      where: found.name,
    });
  const input = await asField(found);
  const smoother = new Smoother(input, blurShape(input, given, context), kept, domainOf(input, given, context));
  const lead = new Lead(input, smoother, Boolean(given.horizontal));
  try {
    const { header, traceCount: expectedTraces } = input;
    const lateWords = Boolean(header.words.MaxVel);
    const output = await destination.traces({ from: input, content: 'recomputed', header, expectedTraces, lateWords });
    for await (const read of input.batches()) {
      for (let first = 0; first < read.count; first += output.capacity) {
        const batch = await output.carry(read, first, Math.min(output.capacity, read.count - first));
        for (let i = 0; i < batch.count; i++) {
          while (!lead.advance(smoother.needed(batch.first + i))) {
            await platform.pause();
            context.stopIfAborted();
          }
          output.setSamples(batch, i, smoother.smoothed(read, first + i));
        }
        await output.write(batch);
      }
    }
    const { range, keptSamples, gapSamples } = smoother;
    if (range.empty)
      throw new UspError('it holds no velocity at all', { where: input.name, hint: 'Check the run that made it.' });
    await output.close(lateWords ? { MinVel: round(range.min), MaxVel: round(range.max) } : {});
    kept.warnOfUnused(context);
    if (gapSamples > 0)
      context.note(
        `${input.name} has ${plural(gapSamples, 'sample')} with no velocity, which are left as they are and mixed into nothing`,
      );
    Object.assign(context.report.counts, { traces: output.count, keptSamples, gapSamples });
    context.report.ranges.velocity = { min: shortestFloat32(range.min), max: shortestFloat32(range.max) };
  } finally {
    lead.release();
    smoother.release();
  }
}
