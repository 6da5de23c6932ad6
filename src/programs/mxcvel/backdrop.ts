// The traces of a backdrop, read singly and in any order, so that a shard reads only those near its own.
import { UspError } from '../../core/errors';
import type { Messages } from '../../core/host';
import { dropFloatNoise, shortestFloat32 } from '../../core/numbers';
import type { WordReader } from '../../core/traces';
import { judgeVelocity } from '../../core/velocity-rule';
import { DEAD, numberWord } from '../../core/words';
import { contains, describeBox, gridBox, overlap, type Box, type ModelGrid } from '../../geophysics/models/model';
import type { BackdropSection } from '../../geophysics/models/resample';
import { Batch } from '../../streams/batch';
import { cellReader } from '../../streams/cells';
import type { TraceReader } from '../../streams/reader';

/** Enough for two traces in use and the search for the next. */
const HELD = 8;

export class BackdropTraces {
  readonly count: number;
  readonly #slots: number;
  readonly #batch: Batch;
  readonly #held: Float64Array;
  readonly #x: WordReader;
  readonly #line: WordReader;
  readonly #static: WordReader;

  /** The reader must be seekable. */
  constructor(private readonly reader: TraceReader) {
    this.count = reader.traceCount ?? 0;
    this.#slots = reader.layout.stride > 2 ** 20 ? 2 : HELD;
    this.#batch = new Batch(reader.layout.stride, this.#slots);
    this.#held = new Float64Array(this.#slots).fill(-1);
    // Degrees are no measure of distance along a line.
    this.#x = reader.coordinateUnit ? () => 0 : cellReader(reader).x;
    this.#line = reader.word('LinInd');
    this.#static = reader.word('StaCor');
  }

  storedX(trace: number): number {
    return this.#x(this.#batch, this.#load(trace));
  }

  line(trace: number): number {
    return this.#line(this.#batch, this.#load(trace));
  }

  isDead(trace: number): boolean {
    return this.#static(this.#batch, this.#load(trace)) === DEAD;
  }

  start(trace: number): number {
    return this.reader.startOf(this.#batch, this.#load(trace));
  }

  read(trace: number, samples: Float32Array): void {
    this.reader.samples(this.#batch, this.#load(trace), samples);
  }

  release(): void {
    this.#batch.release();
  }

  #load(trace: number): number {
    const slot = trace % this.#slots;
    if (this.#held[slot] !== trace) this.reader.readSync(this.#batch, slot, trace);
    this.#held[slot] = trace;
    this.#batch.first = trace - slot;
    return slot;
  }
}

// Works out where the samples of an existing velocity field lie.

/** CDPBCX is often rounded to a whole number. */
const ROUNDING = 0.5 + 1e-9;
/** Traces that are looked at to judge the whole line. */
const PROBES = 17;

interface Lateral {
  /** The mean spacing. */
  dx: number;
  /** The file's trace that is the given one from the left. */
  stored(trace: number): number;
  position(trace: number): number;
}

/** Dx1000 keeps three decimals, so a spacing that rounds to it is the more exact. */
const refined = (spacing: number, exact: number): number => (Math.abs(spacing - exact) <= 0.0005 ? exact : spacing);

function notOneLine(reader: TraceReader, why: string): UspError {
  return new UspError(`a backdrop must be one line of traces in order of x, but ${why}`, {
    where: reader.name,
    hint: 'Take one line out of it, or give the place of x with @{map} CDPBCX=BYTE.',
  });
}

function fromZero(reader: TraceReader, spacing: number, grid: ModelGrid, messages: Messages): Lateral {
  const { recordCount = 1, tracesPerRecord = 1 } = reader.header;
  if (recordCount > 1 && tracesPerRecord > 1)
    throw notOneLine(reader, `it has ${recordCount} records of ${tracesPerRecord} traces`);
  if (spacing === 0)
    messages.note(
      `${reader.name} gives neither coordinates nor Dx1000, so its traces are taken as ${grid.dx} apart from x 0`,
    );
  const dx = spacing || grid.dx;
  return { dx, stored: (trace) => trace, position: (trace) => trace * dx };
}

function lateralOf(reader: TraceReader, traces: BackdropTraces, grid: ModelGrid, messages: Messages): Lateral {
  const last = traces.count - 1;
  const firstLine = traces.line(0);
  const lastLine = traces.line(last);
  const spacing = refined(Math.abs(numberWord(reader.header.words, 'Dx1000')) / 1000, grid.dx);
  if (firstLine !== lastLine && traces.line(1) === firstLine)
    throw notOneLine(reader, `it holds lines ${firstLine} to ${lastLine}`);
  const probes = [...new Set(Array.from({ length: PROBES }, (_, k) => Math.round((k * last) / (PROBES - 1))))];
  const span = traces.storedX(last) - traces.storedX(0);
  if (probes.every((trace) => traces.storedX(trace) === traces.storedX(0)) && (last > 0 || traces.storedX(0) === 0))
    return fromZero(reader, spacing, grid, messages);

  const stored = (trace: number): number => (span < 0 ? last - trace : trace);
  const x = (trace: number): number => traces.storedX(stored(trace));
  const fits = (start: number, dx: number): boolean =>
    probes.every((trace) => Math.abs(x(trace) - start - trace * dx) <= ROUNDING);
  // An even spacing that explains the stored values is what they were rounded from.
  const onGrid = grid.startX + Math.round((x(0) - grid.startX) / grid.dx) * grid.dx;
  const whole = probes.every((trace) => Number.isInteger(x(trace)));
  const [start, dx] =
    [spacing, grid.dx]
      .flatMap((step) => (whole && step > 0 ? [onGrid, x(0)].map((from) => [from, step]) : []))
      .find(([from, step]) => fits(from, step)) ?? [];
  const position = (trace: number): number =>
    start !== undefined && Math.abs(x(trace) - start - trace * dx) <= ROUNDING ? start + trace * dx : x(trace);
  const checkOrder = (left: number, right: number): void => {
    if (position(left) < position(right)) return;
    throw notOneLine(
      reader,
      `x is ${x(left)} at trace ${stored(left) + 1} and ${x(right)} at trace ${stored(right) + 1}`,
    );
  };
  probes.slice(1).forEach((trace, k) => checkOrder(probes[k], trace));
  return {
    dx: dx ?? (last > 0 ? Math.abs(span) / last : grid.dx),
    position,
    stored(trace) {
      if (trace < last) checkOrder(trace, trace + 1);
      return stored(trace);
    },
  };
}

function describeFit(name: string, extent: Box, dx: number, dz: number, grid: ModelGrid, messages: Messages): void {
  const between = (steps: number): boolean => Math.abs(steps - Math.round(steps)) > 1e-6;
  const differs = (step: number, wanted: number): boolean => Math.abs(step / wanted - 1) > 1e-6;
  if (differs(dx, grid.dx) || differs(dz, grid.dz))
    messages.warn(
      `${name} has dx ${dropFloatNoise(dx)} and dz ${dz}, so it is resampled to the grid's ${grid.dx} and ${grid.dz}`,
    );
  else if (between((grid.startX - extent.left) / dx) || between((grid.startZ - extent.top) / dz))
    messages.warn(`the grid's samples fall between those of ${name}, so it is resampled`);
  const wanted = gridBox(grid);
  if (!overlap(extent, wanted))
    messages.warn(
      `${name} (${describeBox(extent)}) lies wholly outside the grid (${describeBox(wanted)}), so only its edge is used`,
    );
  else if (!contains(extent, wanted, 1e-9))
    messages.note(`${name} covers ${describeBox(extent)}; its edges are held beyond that`);
}

/** Bridges the samples that have no velocity: linearly, and level beyond the last that has. Gives their count. */
function bridgeGaps(samples: Float32Array, refuse: (sample: number) => never): number {
  let gaps = 0;
  let above = -1;
  for (let j = 0; j < samples.length; j++) {
    const verdict = judgeVelocity(samples[j]);
    if (verdict === 'fault') refuse(j);
    if (verdict === 'gap') {
      gaps++;
      continue;
    }
    for (let k = above + 1; k < j; k++)
      samples[k] =
        above < 0 ? samples[j] : samples[above] + ((samples[j] - samples[above]) * (k - above)) / (j - above);
    above = j;
  }
  if (above >= 0) samples.fill(samples[above], above + 1);
  return gaps;
}

export function sectionOf(
  reader: TraceReader,
  traces: BackdropTraces,
  grid: ModelGrid,
  messages: Messages,
): BackdropSection {
  const { start: startZ, count: sampleCount, domain } = reader.axis;
  if (traces.count === 0) throw new UspError('the backdrop has no traces', { where: reader.name });
  const dz = reader.requireInterval();
  if (domain === 'time')
    messages.warn(
      `${reader.name} is in time, but its interval of ${dz} ms is taken as dz; usp vomit -sout depth converts it`,
    );
  else if (domain !== 'depth')
    messages.note(`${reader.name} has no Dz1000, so its sample interval, ${dz}, is taken as dz`);
  const { dx, stored, position } = lateralOf(reader, traces, grid, messages);
  const extent = {
    left: position(0),
    right: position(traces.count - 1),
    top: startZ,
    bottom: startZ + (sampleCount - 1) * dz,
  };
  describeFit(reader.name, extent, dx, dz, grid, messages);

  let told = false;
  const read: BackdropSection['read'] = (trace, samples) => {
    const at = stored(trace);
    const start = traces.start(at);
    const refuse = (sample: number): never => {
      const place = `x ${dropFloatNoise(position(trace))}, z ${dropFloatNoise(start + sample * dz)}`;
      throw new UspError(
        `sample ${sample + 1} of trace ${at + 1} (${place}) is ${shortestFloat32(samples[sample])}, which cannot be a velocity`,
        {
          where: reader.name,
          hint: 'A backdrop must be a velocity field. A sample without a value must be 0.',
        },
      );
    };
    traces.read(at, samples);
    const gaps = traces.isDead(at) ? sampleCount : bridgeGaps(samples, refuse);
    if (gaps > 0 && !told)
      messages.note(
        `${reader.name} has dead traces, zeros or nulls, first in trace ${at + 1}; they are gaps, and are bridged from the velocities beside them`,
      );
    told ||= gaps > 0;
    return gaps < sampleCount ? start : undefined;
  };
  return { traceCount: traces.count, sampleCount, dz, position, read };
}
