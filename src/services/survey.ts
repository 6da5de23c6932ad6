// Where a trace lies. Ties, angles, missing CDPs and the line number of a 2D line are settled here, once for an input.
import { newBytes } from '../core/bytes';
import { noPlace, spreadOver, toWorld, type Affine, type BinGrid, type Footprint, type Place } from '../core/grid';
import type { Host } from '../core/host';
import { GOLDEN_RATIO, Range, rangeOf, significant } from '../core/numbers';
import type { TraceBatch, WordReader } from '../core/traces';
import { isAuxiliaryCode } from '../core/words';
import { AxisSurvey, type LateralAxis } from '../formats/traces/arrays/axes';
import { DUMMY_CODE } from '../formats/traces/segy/fields';
import { inDegrees } from '../geophysics/horizons/placing';
import { Batch } from '../streams/batch';
import { cellReader, inputSurvey, statedGrid, type CellSurvey } from '../streams/cells';
import type { TraceReader } from '../streams/reader';
import { recordCounter } from '../streams/records';

export interface SurveySettings {
  /** From the user's ties, which overrule the headers' coordinates. */
  tied?: Affine;
  /** Angles stay in the file's own unit, for an output that copies them. Otherwise they become decimal degrees. */
  storedAngles?: boolean;
  /** Overrules what a few headers suggest, for a caller that reads them all and chooses afterwards. */
  numbering?: Survey['numbering'];
}

/** Headers that are looked at, besides the first ones: to see if there are any CDPs, and to see where the survey lies. */
const PROBES = { few: 16, many: 1024, eachWay: 40 };

/** Its batches may hold headers alone. A word reader gives 0 for what a trace lacks, and a `Place` has NaN. */
export class Survey {
  /**
   * `lines`: in-lines and cross-lines. `cdps`: a 2D line, which lies on LI 1. `counted`: it has neither, so record and
   * trace numbers stand in for them.
   */
  readonly numbering: 'lines' | 'cdps' | 'counted';
  /** It has line numbers, and is not 3D gathers. */
  readonly isCube: boolean;
  /** The record's number, or its position when it has none. */
  readonly record: WordReader;
  readonly li: WordReader;
  readonly di: WordReader;
  /** The bin centre, else the midpoint. */
  readonly x: WordReader;
  readonly y: WordReader;
  readonly offset: WordReader;
  readonly live: (batch: TraceBatch, index: number) => boolean;
  /** Of x and y. */
  readonly groundUnit: Footprint['groundUnit'];
  #footprint?: Footprint;
  #hasOrigin?: boolean;

  constructor(
    readonly input: TraceReader,
    readonly settings: SurveySettings = {},
  ) {
    const { tied, storedAngles } = settings;
    const cell = cellReader(input);
    const hasCdps = (): boolean => this.#probed(PROBES.few, cell.DphInd).some(Boolean);
    this.live = cell.live;
    this.record = cell.record;
    this.isCube = input.geometry === 'cube';
    this.offset = input.word('DstSgn');
    this.numbering = settings.numbering ?? (input.geometry !== 'line' ? 'lines' : hasCdps() ? 'cdps' : 'counted');
    if (this.numbering === 'counted') {
      this.li = this.#counter(input.word('RecNum'), (batch, index) => batch.record[index]);
      this.di = this.#counter(input.word('TrcNum'), (batch, index) => batch.position[index]);
    } else {
      this.li = this.numbering === 'lines' ? cell.LinInd : () => 1;
      this.di = cell.DphInd;
    }

    const angles = input.coordinateUnit === 'length' ? undefined : input.coordinateUnit;
    this.groundUnit = angles && !tied ? 'degrees' : input.lengthUnit;
    [this.x, this.y] = [cell.x, cell.y].map((stored, axis): WordReader => {
      if (tied)
        return (batch, index) =>
          this.#isPadding(batch, index) ? 0 : toWorld(tied, this.li(batch, index), this.di(batch, index))[axis];
      return angles && !storedAngles ? (batch, index) => inDegrees(stored(batch, index), angles) : stored;
    });
  }

  /** Takes a pass over the headers. Unknown without line numbers, and for a pipe until it has been indexed. */
  get grid(): BinGrid | undefined {
    const { grid } = this.input;
    return grid && this.settings.tied ? { ...grid, world: this.settings.tied } : grid;
  }

  /** The cell sizes and coordinate system that its file states. */
  get statedGrid(): Pick<BinGrid, 'cellX' | 'cellY' | 'crs'> {
    return statedGrid(this.input);
  }

  /** Finds the grid from the traces that it is shown, for a program that reads them all anyway. */
  gridFinder(): CellSurvey {
    return inputSurvey(this.input);
  }

  /** A 2D line whose CDPs never repeat or start again. Its records, such as runs of a shot point, are then no lines. */
  get isOneLine(): boolean {
    if (this.numbering !== 'cdps') return false;
    const probed = this.#probed(PROBES.many, (batch, i): [trace: number, cdp: number][] =>
      this.live(batch, i) ? [[batch.first + i, this.di(batch, i)]] : [],
    );
    const cdps = [...new Map(probed.flat())].sort(([a], [b]) => a - b).map(([, cdp]) => cdp);
    return cdps.slice(1).every((cdp, before) => (cdp - cdps[before]) * (cdps[1] - cdps[0]) > 0);
  }

  /** How far apart the traces and the records lie: by their coordinates, else by the line header. It must be seekable. */
  spacing(records: number, traces: number): Record<'perTrace' | 'perRecord', LateralAxis> {
    const { layout, header } = this.input;
    const axes = new AxisSurvey();
    const track: TrackPoint[] = [];
    const probe = new Batch(layout.sampleOffset, 1, newBytes(layout.sampleOffset));
    const spread = (count: number): number[] =>
      spreadOver(count, PROBES.eachWay ** (records > 1 && traces > 1 ? 1 : 2));
    for (const record of spread(records)) {
      for (const column of spread(traces)) {
        probe.first = record * traces + column;
        this.input.parts.store.readSync(probe.bytes, 0, probe.first, probe.stride);
        if (!this.live(probe, 0)) continue;
        const [li, di] = this.numbering === 'counted' ? [0, 0] : [this.li(probe, 0), this.di(probe, 0)];
        // Degrees are no measure of distance.
        const [x, y] = this.groundUnit === 'degrees' ? [0, 0] : [this.x(probe, 0), this.y(probe, 0)];
        axes.add(Float64Array.of(li, di, 0, x, y, column, record));
        if (records === 1 && (x !== 0 || y !== 0)) track.push({ column, x, y });
      }
    }
    return { perTrace: alongTrack(axes.axis('perTrace', header), track), perRecord: axes.axis('perRecord', header) };
  }

  /** Says false for padding, which is a dead trace that lies nowhere. */
  placeOf(batch: TraceBatch, index: number, into: Place): boolean {
    const x = this.x(batch, index);
    const y = this.y(batch, index);
    const placed = !this.#isPadding(batch, index);
    const located = placed && (x !== 0 || y !== 0 || this.#takesInOrigin());
    into.li = placed ? this.li(batch, index) : NaN;
    into.di = placed ? this.di(batch, index) : NaN;
    into.x = located ? x : NaN;
    into.y = located ? y : NaN;
    return placed;
  }

  /** Says false for dead, dummy and auxiliary traces. Codes that would leave no seismic trace are not believed. */
  seismicTest(): Survey['live'] {
    const { input, live } = this;
    if (!input.layout.fields.some(({ name }) => name === 'trid')) return live;
    const code = input.namedWord('trid', input.name).read;
    const seismic: Survey['live'] = (batch, index) => {
      const held = code(batch, index);
      return held !== DUMMY_CODE && !isAuxiliaryCode(held) && live(batch, index);
    };
    return this.#probed(PROBES.few, seismic).some(Boolean) ? seismic : live;
  }

  /** Its live traces have one offset, as far as a few headers show. */
  get stacked(): boolean {
    const offsets = this.#probed(PROBES.few, (batch, index) =>
      this.live(batch, index) ? this.offset(batch, index) : NaN,
    );
    const { min, max } = rangeOf(offsets);
    return !(max > min);
  }

  /** Of a pipe, only its first traces. */
  get footprint(): Footprint {
    const { name, crs, seekable } = this.input;
    // A shot's record and channel say nothing of where it lies.
    const numbering = (): Footprint['numbering'] =>
      this.numbering === 'counted' && !this.stacked ? 'none' : this.numbering;
    const placeOf = (batch: TraceBatch, index: number, place = noPlace()): Place[] =>
      this.live(batch, index) && this.placeOf(batch, index, place) ? [place] : [];
    this.#footprint ??= {
      name,
      crs,
      groundUnit: this.groundUnit,
      numbering: numbering(),
      places: this.#probed(PROBES.many, placeOf).flat(),
      partial: !seekable,
    };
    return this.#footprint;
  }

  /** The times or depths that its live traces cover, each with its own delay. Of a pipe, only the first traces count. */
  async span(host: Host): Promise<Range> {
    const { input } = this;
    const span = new Range();
    const add = (batch: TraceBatch, index: number): void =>
      span.add(this.live(batch, index) ? input.startOf(batch, index) : NaN);
    this.#probed(0, add);
    if (input.seekable && input.parts.opened.startOf) {
      const progress = host.progress('reading headers', (input.traceCount ?? 0) * input.layout.stride);
      for await (const batch of input.headers()) {
        for (let i = 0; i < batch.count; i++) add(batch, i);
        progress(batch.first * input.layout.stride);
      }
    }
    if (span.empty) span.add(input.axis.start);
    span.max += (input.axis.count - 1) * input.requireInterval();
    return span;
  }

  /** A record's or trace's number, or its position where it has none. A file that has numbers may count from 0. */
  #counter(number: WordReader, position: WordReader): WordReader {
    const numbered = this.#probed(PROBES.few, number).some(Boolean);
    return (batch, index) =>
      number(batch, index) || (numbered && this.live(batch, index) ? 0 : position(batch, index) + 1);
  }

  #isPadding(batch: TraceBatch, index: number): boolean {
    return (this.li(batch, index) === 0 || this.di(batch, index) === 0) && !this.live(batch, index);
  }

  /** A survey in local coordinates may have a trace at (0, 0), but one on a map lies far from there. */
  #takesInOrigin(): boolean {
    if (this.#hasOrigin !== undefined) return this.#hasOrigin;
    const { min, max } = rangeOf(
      this.#probed(PROBES.few, (batch, i) => Math.hypot(this.x(batch, i), this.y(batch, i)) || NaN),
    );
    return (this.#hasOrigin = 2 * min <= max || (min === max && this.input.traceCount === 2));
  }

  /** Of the first traces, and of `count` more that are spread over a file. */
  #probed<Value>(count: number, read: (batch: TraceBatch, index: number) => Value): Value[] {
    const { parts, layout, rule, seekable, traceCount = 0, knownIndex } = this.input;
    const { bytes, stride, count: firstCount } = parts.firstHeaders;
    const first = Object.assign(new Batch(stride, firstCount, bytes), { count: firstCount });
    recordCounter(rule, 0)(first);
    const values = Array.from({ length: firstCount }, (_, index) => read(first, index));
    if (!seekable || traceCount <= firstCount) return values;

    const probe = new Batch(layout.sampleOffset, 1, newBytes(layout.sampleOffset));
    const length = knownIndex?.shortest === knownIndex?.longest ? (knownIndex?.longest ?? NaN) : NaN;
    for (let nth = 0; nth < Math.min(count, traceCount - firstCount); nth++) {
      probe.first = traceCount - 1 - Math.floor(((nth * GOLDEN_RATIO) % 1) * (traceCount - firstCount));
      probe.record[0] = Math.floor(probe.first / length);
      probe.position[0] = probe.first % length;
      parts.store.readSync(probe.bytes, 0, probe.first, probe.stride);
      values.push(read(probe, 0));
    }
    return values;
  }
}

type TrackPoint = Record<'column' | 'x' | 'y', number>;

/** A line is crooked when it is longer than the distance between its ends by this share. */
const CROOKED = 0.01;

/** A straight fit cuts the corners of a crooked line, whose spacing is measured from trace to trace instead. */
function alongTrack(fitted: LateralAxis, track: readonly TrackPoint[]): LateralAxis {
  if (!fitted.uneven) return fitted;
  const chord = (from: TrackPoint, to: TrackPoint): number => Math.hypot(to.x - from.x, to.y - from.y);
  const legs = track
    .slice(1)
    .map((to, before) => ({ length: chord(track[before], to), traces: to.column - track[before].column }));
  const length = legs.reduce((total, leg) => total + leg.length, 0);
  const [first, last] = [track[0], track[track.length - 1]];
  if (legs.length < 2 || length <= (1 + CROOKED) * chord(first, last)) return fitted;
  const step = significant(length / (last.column - first.column), 4);
  // Coordinates that are rounded to whole numbers may put a leg out by one.
  return { ...fitted, step, uneven: legs.some((leg) => Math.abs(leg.length / leg.traces - step) > 1 + step / 20) };
}
