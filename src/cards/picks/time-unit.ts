// Brings a file's times to milliseconds.
import { dropFloatNoise } from '../../numbers';
import type { Deck } from '../deck';
import { placeOf, type Picks, type PickSettings, type TimeUnit, type VelocityFunction } from './picks';

/** Deep crustal records end by here in seconds, and the shallowest surveys later in milliseconds. */
export const MOST_SECONDS = 40;

const NAMES: Readonly<Record<TimeUnit, string>> = { s: 'seconds', ms: 'milliseconds' };

const endOf = ({ times }: VelocityFunction): number => times[times.length - 1];

/** Returns the unit that the times had; depths have none. */
export function toMilliseconds(deck: Deck, picks: Picks, settings: PickSettings): TimeUnit | undefined {
  const { functions, timeUnit: stated } = picks;
  delete picks.timeUnit;
  if ((settings.domain ?? picks.domain) === 'depth') {
    if (settings.timeUnit) settings.warn('--time-unit has no effect on depths');
    return undefined;
  }
  const latest = functions.reduce((a, b) => (endOf(b) > endOf(a) ? b : a));
  const end = endOf(latest);
  const likely: TimeUnit = end > 0 && end <= MOST_SECONDS ? 's' : 'ms';
  const unit = settings.timeUnit ?? (stated === 'unknown' ? likely : (stated ?? 'ms'));

  if (!settings.timeUnit && stated === 'unknown' && end !== 0) {
    const early = functions.find((picked) => picked.times.length > 1 && endOf(picked) <= MOST_SECONDS);
    if (unit === 'ms' && early && end > 50 * endOf(early)) {
      deck.fail(
        `seconds and milliseconds seem to be mixed: the ${placeOf(early)} ends at ${endOf(early)}, and the ${placeOf(latest)} at ${end}`,
        'Give all times in one unit; if they are so already, name it with --time-unit.',
      );
    }
    settings.note(`${deck.name}: times reach ${end}, so they are taken as ${NAMES[unit]}; --time-unit overrules`);
  } else if (stated && stated !== 'unknown' && !settings.timeUnit) {
    if (unit === likely || end === 0) settings.note(`${deck.name}: times are in ${NAMES[unit]}, as it says`);
    else
      settings.warn(
        `${deck.name} says that its times are ${NAMES[unit]}, yet they reach ${end}; --time-unit overrules`,
      );
  }
  if (unit === 's')
    for (const picked of functions) picked.times = picked.times.map((time) => dropFloatNoise(1000 * time));
  return unit;
}
