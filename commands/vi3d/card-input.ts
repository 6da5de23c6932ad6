import type { Deck } from '../../src/cards/deck';
import type { VelocityFunction } from '../../src/cards/picks/picks';
import { readPicks, velocityWords } from '../../src/command/pick-input';
import type { Run } from '../../src/command/run';
import { UsageError } from '../../src/errors';
import { shared } from '../../src/gridding/stored-controls';
import { MAX_SAMPLES } from '../../src/limits';
import { plural, Range, dropFloatNoise } from '../../src/numbers';
import type { ControlInput } from './input';
import type { Vi3dParameters } from './options';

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
