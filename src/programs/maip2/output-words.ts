// What the writer must know of the geometry, and the SEG-Y and SU fields that have no USP word.
import type { Layout, WordPlace } from '../../core/codec';
import { UspError } from '../../core/errors';
import { dropFloatNoise, rangeOf } from '../../core/numbers';
import type { LineWord, TraceWord } from '../../core/words';
import { Coverage } from '../../geophysics/marine/coverage';
import { ShotWords, thousandths } from '../../geophysics/marine/shot-words';
import type { Batch } from '../../streams/batch';
import type { WordWriter } from '../../streams/word-writer';
import type { OutputPlan } from '../../streams/writer';
import { ChannelFinder, OUTSIDE } from './channels';
import type { LineJob } from './job';
import { fieldNamed, mapExtent, tellingShots } from './word-choice';

/** Some traces keep these: a dead one its mark, and a record whose card gives no source depth the rest. */
const SOMETIMES_KEPT: readonly TraceWord[] = ['StaCor', 'ShtDep', 'InStUn', 'ToStUn'];
const RANGE_WORDS: readonly LineWord[] = ['MnTrSt', 'MxTrSt', 'MnShDp', 'MxShDp', 'MnDpIn', 'MxDpIn', 'OrNREC'];

function coordinateSamples({ line, choice, inputRecords }: LineJob): number[] | undefined {
  const { grid } = line;
  if (line.given.map) return [Math.ceil(mapExtent(line)) + 1 / (choice.mapScale ?? 1)];
  if (!grid || !choice.coordinates) return undefined;
  const { distances } = line.given;
  const spreads = distances?.sets.flatMap(({ record }) => [...distances.stepped(record)]) ?? [];
  const places = [
    ...tellingShots(line, inputRecords).map(({ place }) => place),
    ...spreads.map((d) => line.receiver(0, d)),
  ];
  return [...new Set(places.map((place) => thousandths(place - grid.rearmost)))];
}

function depthSamples({ line, choice, inputRecords }: LineJob): number[] | undefined {
  const shots = tellingShots(line, inputRecords);
  const { waterDepths = [], soundings, cableDepths } = line.given;
  const sources = shots.flatMap(({ sourceDepth }) => sourceDepth ?? []);
  const knots = [...(soundings ?? waterDepths), ...(cableDepths?.sets.flatMap((set) => set.knots) ?? [])];
  const whole = knots.map(({ value }) => Math.ceil(value));
  const measured =
    line.track.logged &&
    (soundings || sources.length > 0 || shots.some(({ fix }) => fix?.cable?.depths.empty === false));
  if (measured) return [Math.ceil(rangeOf([100, ...whole, ...sources]).max) + 1 / (choice.depthScale ?? 1)];
  return whole.length + sources.length > 0 ? [...new Set([...whole, ...sources])] : undefined;
}

/** What the writer must know of the words that will be set. */
export function wordPlan(job: LineJob): Partial<OutputPlan> {
  const { line, choice } = job;
  const kept = line.track.logged && !line.given.cableDepths ? [...SOMETIMES_KEPT, 'CabDep', 'RcStUn'] : SOMETIMES_KEPT;
  const coordinates = coordinateSamples(job);
  return {
    sets: [...new ShotWords(line, choice).fill(line.track.shot(0)).keys()].filter((word) => !kept.includes(word)),
    wraps: ['SrcLoc'],
    rounds: ['InStUn', 'RcStUn'],
    supplied: Object.keys(job.texts) as LineWord[],
    derived: [...(Object.keys(job.derived) as LineWord[]), ...RANGE_WORDS],
    scaled: { coordinates, depths: depthSamples(job) },
    coordinateUnit: coordinates && 'length',
    crs: job.crs,
  };
}

/** The log's delay, for a format that has one start for all its traces. */
export function commonDelay({ line, layout, codec, records, given }: LineJob): number | undefined {
  if (!line.track.logged || fieldNamed(layout, 'delrt')) return undefined;
  const shots = line.shots(line.track.keptOf(0));
  if (shots.every(({ delay }) => delay === undefined)) return undefined;
  const { min, max } = rangeOf(Float64Array.from(shots, ({ delay }) => delay ?? records.input.axis.start));
  if (min === max) return min;
  throw new UspError(`its delays run from ${min} to ${max} ms, but ${codec.name} output has one start for all traces`, {
    where: given.shots ?? given.nav,
    hint: 'Write SEG-Y or SU.',
  });
}

/** Sets a trace's recording delay in ms, under the time scalar that it has. */
export function delayWriter(layout: Layout, name: string): WordWriter | undefined {
  const delay = fieldNamed(layout, 'delrt');
  const scalars = fieldNamed(layout, 'scalt');
  if (!delay) return undefined;
  return (traces, index, value) => {
    const held = scalars?.get(traces, index) ?? 0;
    const scalar = [10, 100, 1000, 10000].includes(Math.abs(held)) ? held : 1;
    if (delay.set(traces, index, dropFloatNoise(scalar < 0 ? value * -scalar : value / scalar)) === 'exact') return;
    throw new UspError(`the log's delay of ${value} ms does not fit the 16-bit whole number at byte 109`, {
      where: name,
      hint: 'Check that the delays are in ms; a heading of "delay (s)" marks seconds.',
    });
  };
}

/** Numbers the traces of each CDP from 1, in the order in which they come. */
export class BinCounter {
  readonly #counts: Coverage = new Coverage();

  private constructor(
    private readonly job: LineJob,
    private readonly place: WordPlace,
  ) {}

  /** Only a line that is logged or on a map has these numbers. */
  static of(job: LineJob, layout: Layout): BinCounter | undefined {
    const place = fieldNamed(layout, 'cdpt');
    return place && (job.line.given.map || job.line.track.logged) ? new BinCounter(job, place) : undefined;
  }

  /** A shard first counts the traces that earlier shards put into its CDPs. */
  async catchUp(): Promise<void> {
    const { line, share, records } = this.job;
    if (!share?.first || !line.grid) return;
    const shots = line.shots(share.end);
    const own = rangeOf(Float64Array.from(shots.slice(share.first), ({ place }) => place));
    const reach = 2 * ((line.given.map?.reach ?? line.given.distances?.reach ?? 0) + line.grid.settings.diInterval);
    const from = shots.find(({ place }) => place >= own.min - reach && place <= own.max + reach) ?? shots[0];
    const finder = new ChannelFinder(records);
    for await (const batch of records.input.headers({ first: from.index, end: shots[share.first].index })) {
      for (let first = 0, end = 0; first < batch.count; first = end) {
        end = batch.recordEnd(first);
        const shot = line.track.shotAt(batch.record[first]);
        const midpoints = shot && line.midpoints(shot);
        for (let i = first; midpoints && i < end; i++) {
          const channel = finder.of(batch, i);
          if (channel !== OUTSIDE) this.#counts.add(line.grid.depthIndex(midpoints[channel]));
        }
      }
    }
  }

  number(depthIndexes: Float64Array, channels: Int32Array, target: Batch, first: number, end: number): void {
    for (let i = first; i < end; i++) this.place.set(target, i, this.#counts.add(depthIndexes[channels[i]]));
  }
}
