// The controls, from cards or from traces.
import type { Vi3dParameters } from '../../../commands/vi3d';
import { warnUnused, type Run } from '../../cli/run';
import { pickOptions } from '../../cli/shared-options';
import type { LineHeader } from '../../core/codec';
import type { Deck } from '../../core/deck';
import { UsageError, UspError } from '../../core/errors';
import { MAX_SAMPLES } from '../../core/limits';
import { dropFloatNoise, plural, Range } from '../../core/numbers';
import type { GridCard, VelocityFunction } from '../../core/picks';
import { DEAD, numberWord } from '../../core/words';
import { readPicks, velocityWords } from '../../formats/picks/read';
import { repeatedControls, shared, type StoredControls, type StoredSamples } from '../../geophysics/gridding/controls';
import { Scratch } from '../../node/descriptors';
import type { TraceReader } from '../../streams/reader';
import { isTextSource, readDeck } from '../../streams/text';

export interface ControlInput {
  controls: StoredControls;
  /** The sampling, words and history that the output inherits. */
  header: LineHeader;
  values: Range;
  /** The controls have no line numbers. They lie on LI 1, or on the output's line if it has only one. */
  twoDimensional: boolean;
  card?: GridCard;
  reader?: TraceReader;
  /** Gives back the disk space that the controls took. */
  close(): void;
}

export async function readInput(given: Vi3dParameters, run: Run): Promise<ControlInput> {
  const source = await run.files.open(given.input);
  let input: ControlInput;
  if (given.tdfn || (await isTextSource(source))) input = cardInput(await readDeck(source), given, run);
  else {
    const reader = await run.openTraces(source);
    warnUnused(run, ['length', 'outputInterval', ...Object.keys(pickOptions)], 'on trace input');
    input = await traceInput(reader, given, run);
  }
  const { li, di } = input.controls;
  const repeated = repeatedControls(input.controls);
  if (repeated.length > 0) {
    const [first] = repeated;
    const others = repeated.length > 1 ? ` (${plural(repeated.length, 'repeat')} in all)` : '';
    run.warn(`more than one control lies at LI ${li[first]}, DI ${di[first]}${others}; each of them counts`);
  }
  run.report.counts.controls = li.length;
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
    const missing = [length === undefined && '-e', interval === undefined && '-dt'].filter(Boolean);
    throw new UsageError(`card input needs ${missing.join(' and ')}`, {
      hint: '-e is the trace length and -dt the sample interval: -e4004 -dt4 gives samples from 0 to 4000.',
    });
  }
  const sampleCount = Math.floor(dropFloatNoise(length / interval));
  if (sampleCount >= 1 && sampleCount <= MAX_SAMPLES) return { sampleCount, interval };
  throw new UsageError(`-e ${length} and -dt ${interval} give ${sampleCount} samples`, {
    hint: `A trace holds from 1 to ${MAX_SAMPLES}. Give both in ms, or both in depth units.`,
  });
}

function listing({ li, di, times, velocities }: VelocityFunction): string {
  const rows = times.map((time, pick) => String(time).padStart(10) + String(velocities[pick]).padStart(10));
  return [`LI ${li}, DI ${di}: ${plural(times.length, 'pick')}`, ...rows].join('\n');
}

export function cardInput(deck: Deck, given: Vi3dParameters, run: Run): ControlInput {
  const picks = readPicks(deck, given, run);
  const { functions, gamma, grid, twoDimensional } = picks;
  const lastTime = functions.reduce((last, { times }) => Math.max(last, times[times.length - 1]), -Infinity);
  const { sampleCount, interval } = sampling(given, lastTime);
  if (gamma) run.note(`${deck.name} is marked as gammas, so T_Unit is 1000`);
  if (run.verbose) run.list(functions.map(listing).join('\n'));

  const starts = new Uint32Array(functions.length + 1);
  functions.forEach(({ times }, i) => (starts[i + 1] = starts[i] + times.length));
  const times = shared(functions.flatMap((picked) => picked.times));
  const velocities = shared(functions.flatMap((picked) => picked.velocities));
  const values = new Range();
  for (const velocity of velocities) values.add(velocity);
  if (sampleCount > 1 && times.length > functions.length && lastTime < interval)
    run.warn(`every pick lies before the second sample, at ${interval}; are the picks in seconds and -dt in ms?`);
  run.report.counts.picks = times.length;

  return {
    controls: {
      li: shared(functions.map(({ li }) => li)),
      di: shared(functions.map(({ di }) => di)),
      sampleCount,
      samples: { kind: 'picks', starts, times, values: velocities, interval },
    },
    header: { sampleCount, interval, start: 0, words: velocityWords(picks, interval), history: [] },
    values,
    twoDimensional,
    card: grid,
    close() {},
  };
}

const MEMORY_BYTES = 16 * 2 ** 20;

/** Collects control traces: in memory while they are few, then in a scratch file. */
export class SampleStore {
  readonly #buffer: Float32Array;
  #held: number = 0;
  #scratch?: Scratch;
  #written: number = 0;

  constructor(private readonly sampleCount: number) {
    const traces = Math.max(1, Math.floor(MEMORY_BYTES / (4 * sampleCount)));
    this.#buffer = new Float32Array(new SharedArrayBuffer(4 * sampleCount * traces));
  }

  /** Call `spill` before adding more. */
  get full(): boolean {
    return this.#held === this.#buffer.length;
  }

  add(trace: Float32Array): void {
    this.#buffer.set(trace, this.#held);
    this.#held += this.sampleCount;
  }

  async spill(): Promise<void> {
    const bytes = new Uint8Array(this.#buffer.buffer, 0, 4 * this.#held);
    await (this.#scratch ??= new Scratch()).write(bytes, this.#written);
    this.#written += bytes.length;
    this.#held = 0;
  }

  async finish(): Promise<StoredSamples> {
    if (!this.#scratch) return { kind: 'memory', values: this.#buffer.subarray(0, this.#held) };
    await this.spill();
    return { kind: 'file', fd: this.#scratch.fd };
  }

  close(): void {
    this.#scratch?.close();
  }
}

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
async function collect(reader: TraceReader, store: SampleStore, values: Range, run: Run): Promise<number[][]> {
  const words = POSITION_WORDS.map((word) => reader.word(word));
  const columns = words.map((): number[] => []);
  const mark = reader.word('StaCor');
  const trace = new Float32Array(reader.layout.sampleCount);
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
        if (store.full) await store.spill();
        store.add(trace);
        for (let word = 0; word < columns.length; word++) columns[word].push(words[word](batch, i));
        // With an index on any trace, RecNum and TrcNum are not needed.
        if (columns[0].at(-1) || columns[1].at(-1)) columns.length = 2;
      }
    }
  }
  if (values.empty)
    throw new UspError('every trace is dead or all zero', { where: reader.name, hint: 'There is nothing to grid.' });
  if (skipped > 0) run.note(`skipped ${plural(skipped, 'dead or all-zero trace')}`);
  run.report.counts.tracesSkipped = skipped;
  return columns;
}

function place(
  columns: number[][],
  { minLi, maxLi }: Vi3dParameters,
  run: Run,
): [li: number[], di: number[], flat: boolean] {
  const [li, di, records, traces] = columns;
  if (li.some(Boolean)) return [li, di, false];
  if (!di.some(Boolean)) {
    run.note('LinInd and DphInd are 0 on every trace, so RecNum and TrcNum place the controls');
    return [records, traces, false];
  }
  if ((minLi ?? 1) === (maxLi ?? minLi ?? 1)) {
    run.note('LinInd is 0 on every trace, so the controls are taken as a 2D line');
    return [li.fill(1), di, true];
  }
  run.warn('LinInd is 0 on every trace, so all controls lie on LI 0; --map LinInd=BYTE reads it from elsewhere');
  return [li, di, false];
}

export async function traceInput(reader: TraceReader, given: Vi3dParameters, run: Run): Promise<ControlInput> {
  const { sampleCount, start, words, history } = reader.header;
  const header = {
    sampleCount,
    start,
    history,
    interval: reader.requireInterval(),
    words: { ...words, T_Unit: numberWord(words, 'T_Unit') || 1 },
  };
  const store = new SampleStore(sampleCount);
  const values = new Range();
  try {
    const [li, di, twoDimensional] = place(await collect(reader, store, values, run), given, run);
    const controls = { li: shared(li), di: shared(di), sampleCount, samples: await store.finish() };
    return { controls, header, values, twoDimensional, reader, close: () => store.close() };
  } catch (error) {
    store.close();
    throw error;
  }
}
