// Holds the offsets to the direct arrival, which crosses them at the speed of sound in water.
import type { Context } from '../../core/context';
import { UspError } from '../../core/errors';
import { thinned } from '../../core/grid';
import { plural } from '../../core/numbers';
import { DEAD } from '../../core/words';
import { firstBreak, type FirstBreak } from '../../geophysics/marine/first-break';
import { median } from '../../geophysics/marine/smooth-line';
import type { Shot } from '../../geophysics/marine/track';
import { allocateSamples, release } from '../../kernels/wasm';
import { Batch } from '../../streams/batch';
import { ChannelFinder, OUTSIDE } from './channels';
import type { LineJob } from './job';

const MOST_SHOTS = 24;
/** Farther out, the refraction from below the sea floor comes first. */
const NEAR_CHANNELS = 8;
/** A wavelet less lopsided than this is taken to be zero-phase. */
const SYMMETRIC = 0.1;

/** Times are in ms. */
interface Arrival extends FirstBreak {
  record: number;
  offset: number;
}

/** The arrivals on the nearest channels, and on those that would be nearest if the cable were the other way round. */
async function pickShot(job: LineJob, shot: Shot, near: Arrival[], mirrored: Arrival[]): Promise<void> {
  const { line, records } = job;
  const { input } = records;
  const interval = input.requireInterval();
  const finder = new ChannelFinder(records);
  const mark = input.word('StaCor');
  const stored = input.word('DstSgn');
  const distances = line.distances(shot)?.slice();
  const traces: { channel: number; offset: number; trace: number }[] = [];
  for await (const batch of input.headers({ first: shot.index, end: shot.index + 1 })) {
    for (let i = 0; i < batch.count; i++) {
      const channel = finder.of(batch, i);
      if (channel === OUTSIDE || mark(batch, i) === DEAD) continue;
      const offset = Math.abs(distances?.[channel] ?? stored(batch, i));
      traces.push({ channel: distances ? channel : batch.position[i], offset, trace: batch.first + i });
    }
  }
  const count = Math.min(NEAR_CHANNELS, Math.ceil(traces.length / 2));
  const last = distances ? distances.length - 1 : traces.reduce((most, { channel }) => Math.max(most, channel), 0);
  const nearest = traces.toSorted((a, b) => a.offset - b.offset).slice(0, count);
  const batch = new Batch(input.layout.stride, 1);
  const samples = allocateSamples(input.axis.count);
  const pick = (trace: number | undefined, offset: number, into: Arrival[]): void => {
    if (trace === undefined) return;
    input.readSync(batch, 0, trace);
    input.samples(batch, 0, samples);
    const found = firstBreak(samples);
    const start = shot.delay ?? input.startOf(batch, 0);
    if (found)
      into.push({
        ...found,
        onset: start + found.onset * interval,
        peak: start + found.peak * interval,
        record: shot.record,
        offset,
      });
  };
  try {
    for (const { channel, offset, trace } of nearest) {
      pick(trace, offset, near);
      pick(traces.find((other) => other.channel === last - channel)?.trace, offset, mirrored);
    }
  } finally {
    release(samples);
    batch.release();
  }
}

interface Fit {
  picked: 'peak' | 'onset';
  time: number;
  /** How much later the arrivals are than the offsets say, and how much that varies. */
  late: number;
  scatter: number;
  /** ms for each unit of offset; NaN with one channel. */
  slowness: number;
}

/** Medians throughout, and Theil and Sen's for the slope, as some picks are always noise. */
function fitOf(arrivals: readonly Arrival[], speed: number): Fit {
  const picked = median(arrivals.map(({ asymmetry }) => asymmetry)) < SYMMETRIC ? 'peak' : 'onset';
  const errors = arrivals.map((arrival) => arrival[picked] - arrival.offset / speed);
  const late = median(errors);
  const slopes = arrivals.flatMap((a) =>
    arrivals
      .filter((b) => b.record === a.record && b.offset > a.offset)
      .map((b) => (b[picked] - a[picked]) / (b.offset - a.offset)),
  );
  const scatter = median(errors.map((error) => Math.abs(error - late)));
  return { picked, late, scatter, slowness: median(slopes), time: median(arrivals.map((arrival) => arrival[picked])) };
}

const tenths = (value: number): number => Number(value.toFixed(1)) + 0;

/** Warns of what is wrong, fills in the report, and returns the listing. */
export async function checkOffsets(job: LineJob, context: Context): Promise<string> {
  const { line, share, given, records } = job;
  const near: Arrival[] = [];
  const mirrored: Arrival[] = [];
  const nths = thinned({ first: share?.first ?? 0, step: 1, count: share ? share.end - share.first : 1 }, MOST_SHOTS);
  for (const nth of nths) await pickShot(job, line.track.shot(nth), near, mirrored);
  if (!line.distances(line.track.shot(0)) && near.length > 0 && near.every(({ offset }) => offset === 0))
    throw new UspError('its traces have no offsets to check', {
      where: records.input.name,
      hint: 'Give the distances, or leave out @{keepIndexes}.',
    });

  const unit = job.metric ? 'm' : 'ft';
  const speed = line.given.waterVelocity / 1000;
  const interval = records.input.requireInterval();
  const own = fitOf(near, speed);
  const other = fitOf(mirrored, speed);
  const moves = ({ slowness }: Fit): boolean => Math.abs(slowness * speed - 1) < 0.25;
  // The record may end before the direct wave reaches the far end, so that nothing is picked there.
  const reversed = moves(other) && !moves(own) && !(own.time < other.time);
  if (near.length === 0 && !reversed) {
    context.warn(
      '@{checkOffsets} finds no arrival on the near channels; they may be muted, or start after the direct wave has passed',
    );
    return 'Direct arrival: none found';
  }
  const fit = reversed ? other : own;
  const distance = fit.late * speed;
  const velocity = Math.round(1000 / fit.slowness);
  const spacing = given.groupInterval || line.grid?.settings.giInterval || 0;
  const allowed = Math.max(spacing / 2, 2 * interval * speed);
  const size = `${tenths(Math.abs(fit.late))} ms ${fit.late < 0 ? 'earlier' : 'later'} than the offsets say`;
  const meaning = `the groups are ${tenths(Math.abs(distance))} ${unit} ${fit.late < 0 ? 'nearer to' : 'farther from'} the source`;
  const steady = fit.scatter < Math.max(3 * interval, allowed / speed);
  const fits = !reversed && steady && Math.abs(distance) <= allowed && (moves(fit) || Number.isNaN(fit.slowness));
  if (reversed) {
    const remedy =
      given.nav && !line.given.distances
        ? `${given.reverseChannels ? 'leave out' : 'give'} @{reverseChannels}`
        : 'turn the distances round';
    context.warn(
      `the cable looks reversed: the direct arrival comes first on the channels that are given the longest offsets; ${remedy}`,
    );
  } else if (!steady || !(moves(fit) || Number.isNaN(fit.slowness)))
    context.warn(
      `the first arrivals do not follow the offsets at the speed of water${Number.isFinite(velocity) ? `, but at ${velocity} ${unit}/s` : ''}; check the group interval, the unit and the order of the channels`,
    );
  else if (!fits)
    context.warn(
      `the direct arrival is ${size}: either ${meaning}, or the recording has a delay; check the near offset`,
    );

  const shown = near.length > 0 ? own : other;
  context.report.results.offsetCheck = {
    shots: nths.length,
    picks: (reversed ? mirrored : near).length,
    picked: fit.picked,
    timeError: tenths(shown.late),
    distanceError: tenths(shown.late * speed),
    scatter: tenths(fit.scatter),
    apparentVelocity: Number.isFinite(velocity) ? velocity : undefined,
    reversed,
    fits,
  };
  const signed = (value: number): string => `${tenths(value) > 0 ? '+' : ''}${tenths(value)}`;
  const errorOf = ({ late, scatter }: Fit): string =>
    `${signed(late)} ms (scatter ${tenths(scatter)} ms), which is ${signed(late * speed)} ${unit} at ${line.given.waterVelocity} ${unit}/s`;
  return [
    `Direct arrival: ${plural((reversed ? mirrored : near).length, 'pick')} of its ${fit.picked} on the near channels of ${plural(nths.length, 'shot')}`,
    near.length > 0 && `  Error: ${errorOf(own)}`,
    reversed && `  Error with the cable reversed: ${errorOf(other)}`,
    Number.isFinite(velocity) && `  Speed along the cable: ${velocity} ${unit}/s`,
    fits && `  The offsets fit, within ${tenths(allowed)} ${unit}.`,
  ]
    .filter(Boolean)
    .join('\n');
}
