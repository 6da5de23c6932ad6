// The controls, from cards or from traces.
import type { Description } from '../../core/axis';
import { bytesOf } from '../../core/bytes';
import type { LineHeader } from '../../core/codec';
import type { Context } from '../../core/context';
import { Deck } from '../../core/deck';
import { UsageError, UspError } from '../../core/errors';
import { MAX_SAMPLES } from '../../core/limits';
import { dropFloatNoise, plural, Range } from '../../core/numbers';
import type { GridCard, NamedPicks, VelocityFunction } from '../../core/picks';
import { SpillBuffer } from '../../core/spill-buffer';
import { DEAD, numberWord } from '../../core/words';
import { describeSampled, PICK_PARAMETERS, readPicks } from '../../formats/picks/read';
import { repeatedControls, shared, type StoredControls } from '../../geophysics/gridding/controls';
import { TraceReader } from '../../streams/reader';
import type { Vi3dParameters } from './parameters';

export interface ControlInput {
  controls: StoredControls;
  name: string;
  /** What the output inherits. */
  description: Description;
  header: Pick<LineHeader, 'words' | 'history'>;
  values: Range;
  /** The controls have no line numbers. They lie on LI 1, or on the output's line if it has only one. */
  twoDimensional: boolean;
  card?: GridCard;
  reader?: TraceReader;
  /** Gives back the disk space that the controls took. */
  close(): void;
}

export async function readControls(
  found: TraceReader | Deck | NamedPicks,
  given: Vi3dParameters,
  context: Context,
): Promise<ControlInput> {
  if (found instanceof TraceReader)
    context.warnUnused(['length', 'outputInterval', ...Object.keys(PICK_PARAMETERS)], 'on trace input');
  const read = found instanceof Deck ? { name: found.name, picks: readPicks(found, given, context) } : found;
  const input = read instanceof TraceReader ? await traceInput(read, given, context) : pickInput(read, given, context);
  const { li, di } = input.controls;
  const repeated = repeatedControls(input.controls);
  if (repeated.length > 0) {
    const [first] = repeated;
    const others = repeated.length > 1 ? ` (${plural(repeated.length, 'repeat')} in all)` : '';
    context.warn(`more than one control lies at LI ${li[first]}, DI ${di[first]}${others}; each of them counts`);
  }
  context.report.counts.controls = li.length;
  return input;
}

/** Cross-validation writes no traces, so it can choose its own samples: these many at most, down to the last pick. */
const TRIAL = { interval: 4, samples: 4000 };

function sampling(given: Vi3dParameters, lastTime: number): { sampleCount: number; interval: number } {
  let { length, outputInterval: interval } = given;
  if (given.crossValidate) {
    interval ??= TRIAL.interval * Math.ceil(Math.max(1, length ?? lastTime) / TRIAL.interval / TRIAL.samples);
    length ??= Math.max(0, lastTime) + 2 * interval;
  }
  if (length === undefined || interval === undefined) {
    const missing = [length === undefined && '@{length}', interval === undefined && '@{outputInterval}'].filter(
      Boolean,
    );
    throw new UsageError(`card input needs ${missing.join(' and ')}`, {
      hint: '@{length} is the trace length and @{outputInterval} the sample interval: @{length=4004} @{outputInterval=4} gives samples from 0 to 4000.',
    });
  }
  const sampleCount = Math.floor(dropFloatNoise(length / interval));
  if (sampleCount >= 1 && sampleCount <= MAX_SAMPLES) return { sampleCount, interval };
  throw new UsageError(`@{length} ${length} and @{outputInterval} ${interval} give ${sampleCount} samples`, {
    hint: `A trace holds from 1 to ${MAX_SAMPLES}. Give both in ms, or both in depth units.`,
  });
}

function listing({ li, di, times, velocities }: VelocityFunction): string {
  const rows = times.map((time, pick) => String(time).padStart(10) + String(velocities[pick]).padStart(10));
  return [`LI ${li}, DI ${di}: ${plural(times.length, 'pick')}`, ...rows].join('\n');
}

function pickInput({ name, picks }: NamedPicks, given: Vi3dParameters, context: Context): ControlInput {
  const { functions, gamma, grid, twoDimensional } = picks;
  const lastTime = functions.reduce((last, { times }) => Math.max(last, times[times.length - 1]), -Infinity);
  const { sampleCount, interval } = sampling(given, lastTime);
  if (gamma) context.note(`${name} is marked as gammas, so T_Unit is 1000`);
  if (context.verbose) context.list(functions.map(listing).join('\n'));

  const starts = new Uint32Array(functions.length + 1);
  functions.forEach(({ times }, i) => (starts[i + 1] = starts[i] + times.length));
  const times = shared(functions.flatMap((picked) => picked.times));
  const velocities = shared(functions.flatMap((picked) => picked.velocities));
  const values = new Range();
  for (const velocity of velocities) values.add(velocity);
  if (sampleCount > 1 && times.length > functions.length && lastTime < interval)
    context.warn(
      `every pick lies before the second sample, at ${interval}; are the picks in seconds and @{outputInterval} in ms?`,
    );
  context.report.counts.picks = times.length;

  return {
    controls: {
      li: shared(functions.map(({ li }) => li)),
      di: shared(functions.map(({ di }) => di)),
      sampleCount,
      samples: { kind: 'picks', starts, times, values: velocities, interval },
    },
    name,
    description: describeSampled(picks, { count: sampleCount, start: 0, step: interval }),
    header: { words: {}, history: [] },
    values,
    twoDimensional,
    card: grid,
    close() {},
  };
}

/** Control traces beyond this go to scratch space. */
const MEMORY_BYTES = 16 * 2 ** 20;

const POSITION_WORDS = ['LinInd', 'DphInd', 'RecNum', 'TrcNum'] as const;

/** Adds a trace's values to `range`, unless they are all 0. */
function survey(trace: Float32Array, range: Range): 'usable' | 'empty' | 'not finite' {
  let min = trace[0];
  let max = min;
  let sum = 0;
  for (let i = 0; i < trace.length; i++) {
    const value = trace[i];
    if (value < min) min = value;
    if (value > max) max = value;
    sum += value;
  }
  if (!Number.isFinite(sum)) return 'not finite';
  if (min === 0 && max === 0) return 'empty';
  range.add(min);
  range.add(max);
  return 'usable';
}

/** Stores the live traces, and returns their position words. */
async function collect(reader: TraceReader, store: SpillBuffer, values: Range, context: Context): Promise<number[][]> {
  const words = POSITION_WORDS.map((word) => reader.word(word));
  const columns = words.map((): number[] => []);
  const mark = reader.word('StaCor');
  const trace = new Float32Array(reader.layout.sampleCount);
  const traceBytes = bytesOf(trace);
  let skipped = 0;
  for await (const batch of reader.batches()) {
    for (let i = 0; i < batch.count; i++) {
      const live = mark(batch, i) !== DEAD;
      if (live) reader.samples(batch, i, trace);
      const found = live ? survey(trace, values) : 'empty';
      if (found === 'not finite') {
        const sample = trace.findIndex((value) => !Number.isFinite(value));
        const place = `LI ${words[0](batch, i)}, DI ${words[1](batch, i)}`;
        throw new UspError(`sample ${sample + 1} of trace ${batch.first + i + 1} (${place}) is ${trace[sample]}`, {
          where: reader.name,
          hint: 'A control must be finite, or it would spoil every cell around it. Mend the trace or mark it dead.',
        });
      }
      if (found === 'empty') skipped++;
      else {
        store.append(traceBytes);
        for (let word = 0; word < columns.length; word++) columns[word].push(words[word](batch, i));
        // With an index on any trace, RecNum and TrcNum are not needed.
        if (columns[0].at(-1) || columns[1].at(-1)) columns.length = 2;
      }
    }
  }
  if (values.empty)
    throw new UspError('every trace is dead or all zero', { where: reader.name, hint: 'There is nothing to grid.' });
  if (skipped > 0) context.note(`skipped ${plural(skipped, 'dead or all-zero trace')}`);
  context.report.counts.tracesSkipped = skipped;
  return columns;
}

function place(
  columns: number[][],
  { minLi, maxLi }: Vi3dParameters,
  context: Context,
): [li: number[], di: number[], flat: boolean] {
  const [li, di, records, traces] = columns;
  if (li.some(Boolean)) return [li, di, false];
  if (!di.some(Boolean)) {
    context.note('LinInd and DphInd are 0 on every trace, so RecNum and TrcNum place the controls');
    return [records, traces, false];
  }
  if ((minLi ?? 1) === (maxLi ?? minLi ?? 1)) {
    context.note('LinInd is 0 on every trace, so the controls are taken as a 2D line');
    return [li.fill(1), di, true];
  }
  context.warn('LinInd is 0 on every trace, so all controls lie on LI 0; @{map} LinInd=BYTE reads it from elsewhere');
  return [li, di, false];
}

async function traceInput(reader: TraceReader, given: Vi3dParameters, context: Context): Promise<ControlInput> {
  const {
    name,
    axis,
    quantity,
    lengthUnit,
    header: { words, history },
  } = reader;
  reader.requireInterval();
  const description: Description = {
    axis,
    quantity: ['gamma', 'velocity'].includes(quantity.kind) ? quantity : { kind: 'velocity' },
    lengthUnit,
  };
  const header = { history, words: { ...words, T_Unit: numberWord(words, 'T_Unit') || 1 } };
  const store = new SpillBuffer(MEMORY_BYTES, true);
  const values = new Range();
  try {
    const [li, di, twoDimensional] = place(await collect(reader, store, values, context), given, context);
    const controls = {
      li: shared(li),
      di: shared(di),
      sampleCount: axis.count,
      samples: { kind: 'spilled', bytes: store.spilled } as const,
    };
    return { name, controls, description, header, values, twoDimensional, reader, close: () => store.close() };
  } catch (error) {
    store.close();
    throw error;
  }
}
