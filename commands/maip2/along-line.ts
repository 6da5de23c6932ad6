// The values that a picture follows along the line, from the same words that the traces were given.
import type { TraceWord } from '../../src/codecs/words';
import { interpolate } from '../../src/marine/profile';
import { ShotWords } from '../../src/marine/shot-words';
import type { Shot } from '../../src/marine/track';
import { Range } from '../../src/numbers';
import type { Spread } from '../../src/plot/profiles';
import { thinned } from '../../src/velocity/grid';
import type { LineJob } from './job';
import type { LineTally } from './stamper';

/** More would share rows of pixels. */
const MOST_SHOTS = 600;

/** This run's shots, evenly thinned. */
export function shotsShown({ line, share }: LineJob, { counts }: LineTally): Shot[] {
  const kept = { first: share?.first ?? 0, step: 1, count: counts.records };
  return thinned(kept, MOST_SHOTS).map((nth) => line.track.shot(nth));
}

/** A word's range over each shot's channels; shots that leave the word alone are left out. */
export function wordAlong(
  job: LineJob,
  word: TraceWord,
  shots: readonly Shot[],
  placeOf: (shot: Shot) => number,
): Spread[] {
  const words = new ShotWords(job.line, job.choice);
  const spreads = shots.flatMap((shot) => {
    const range = new Range();
    words
      .fill(shot)
      .get(word)
      ?.forEach((value) => range.add(value));
    return range.empty ? [] : [{ at: placeOf(shot), min: range.min, max: range.max }];
  });
  return spreads.sort((a, b) => a.at - b.at);
}

/** The WATR cards' own curve between two source points. */
export function waterBetween({ line }: LineJob, { min, max }: { min: number; max: number }): Spread[] {
  const knots = line.given.waterDepths;
  if (!knots) return [];
  const places = [min, ...knots.map(({ at }) => at).filter((at) => at > min && at < max), max];
  return [...new Set(places)].map((at) => ({ at, min: interpolate(knots, at), max: interpolate(knots, at) }));
}
