// Builds the line's geometry from the flags, the cards and the input's records, and says what looks wrong in it.
import type { Context } from '../../core/context';
import { UspError } from '../../core/errors';
import { dropFloatNoise } from '../../core/numbers';
import { DEAD } from '../../core/words';
import { ChannelValues, endToEnd, type ChannelSet } from '../../geophysics/marine/cable';
import { Labels } from '../../geophysics/marine/indexes';
import { MarineLine } from '../../geophysics/marine/line';
import { moveFor, Track } from '../../geophysics/marine/track';
import { reportTrack, type CardFiles } from './cards';
import { endsOf, gridSettings, type Maip2Parameters } from './settings';

export interface Survey {
  channels: number;
  metric: boolean;
  /** Each input record's number, if they were read. */
  numbers?: Float64Array;
}

function followTrack(
  given: Maip2Parameters,
  files: CardFiles,
  numbers: Float64Array | undefined,
  context: Context,
): Track {
  const moves = files.cards.moov;
  const deck = files.decks.moov;
  const firstKept = moves && numbers?.find((record) => moveFor(moves, record) !== undefined);
  const firstMove = moves && firstKept !== undefined ? moveFor(moves, firstKept) : undefined;
  if (deck && numbers && !firstMove) {
    files.check();
    const hint = `Cards go by RecNum, and the input's run from ${numbers[0]} to ${numbers.at(-1)}.`;
    deck.fail('no card covers a record of the input, so all would be dropped', hint);
  }
  const first = firstMove?.sourceId ?? given.firstSourcePoint ?? 1;
  const labels = new Labels(
    first,
    given.sourcePointIncrement ?? 1,
    given.recordsPerLabel || 1,
    given.sourceInterval || 1,
  );
  const track = new Track(labels, numbers, moves);
  if (given.keepIndexes) return track;
  if (first !== (given.firstSourcePoint ?? first))
    context.note(`source ID ${first} on the first MOOV card replaces @{firstSourcePoint} ${given.firstSourcePoint}`);
  context.resolve({
    firstSourcePoint: first,
    sourcePointIncrement: labels.increment,
    recordsPerLabel: labels.recordsPerLabel,
  });
  for (const move of moves ?? []) {
    if (move.sourceId !== undefined && track.reached.has(move) && labels.placeOf(move.sourceId) === undefined)
      deck?.fault(
        move.card,
        `source ID ${move.sourceId} is no label: they run from ${first} in steps of ${labels.increment}`,
        move.idCell,
      );
  }
  return track;
}

function checkLastSet(files: CardFiles, track: Track, numbers: Float64Array | undefined): void {
  const last = files.cards.dstn?.at(-1);
  const beyond = last && numbers?.find((record, index) => record > last.record && track.shotAt(index) !== undefined);
  if (!last || beyond === undefined || files.decks.dstn?.faulty) return;
  const message = `the last set ends at record ${last.record}, so record ${beyond} has no distances; a blank here means all the rest`;
  files.decks.dstn?.fault(last.card, message, last.recordCell);
}

/** A wrong end distance or channel count shows as a spacing that is not the group interval. */
function checkSpacing(line: MarineLine, groupInterval: number, context: Context): void {
  const distances = line.distances(line.track.shot(0)) ?? [];
  const steps = Float64Array.from({ length: line.channels - 1 }, (_, c) => Math.abs(distances[c + 1] - distances[c]));
  const usual = steps.sort()[steps.length >> 1];
  if (Math.abs(usual - groupInterval) * steps.length > groupInterval / 2)
    context.warn(
      `the distances put the ${line.channels} groups ${dropFloatNoise(Number(usual.toFixed(3)))} apart, but @{groupInterval} is ${groupInterval}`,
    );
}

function checkStatics(line: MarineLine, kept: number): void {
  const { max } = line.ranges(kept).totalStatic;
  if (max < DEAD) return;
  throw new UspError(`a static would be ${max} ms, and ${DEAD} marks a dead trace`, {
    hint: 'Check @{waterVelocity}, @{jobStatic} and the depths.',
  });
}

export function describeLine(
  given: Maip2Parameters,
  files: CardFiles,
  { channels, metric, numbers }: Survey,
  context: Context,
): MarineLine {
  const track = followTrack(given, files, numbers, context);
  checkLastSet(files, track, numbers);
  files.check();
  const byChannel = (ends: [number, number] | undefined, sets: ChannelSet[] | undefined): ChannelValues | undefined =>
    ends ? new ChannelValues([endToEnd(...ends, channels)], channels) : sets && new ChannelValues(sets, channels);
  const line = new MarineLine({
    channels,
    track,
    ahead: given.positiveAhead,
    distances: byChannel(endsOf(given.firstDistance, given.lastDistance), files.cards.dstn),
    cableDepths: byChannel(endsOf(given.firstCableDepth, given.lastCableDepth), files.cards.cabl),
    waterDepths: files.cards.watr,
    waterAt: given.waterAt ?? 'source',
    waterVelocity: given.waterVelocity || (metric ? 1480 : 4850),
    jobStatic: given.jobStatic,
    indexing: gridSettings(given, context),
  });
  const kept = track.keptOf(numbers?.length ?? 1);
  if (line.grid && given.groupInterval) checkSpacing(line, given.groupInterval, context);
  checkStatics(line, kept);
  if (files.cards.moov) reportTrack(track, files.cards.moov, files.decks.moov?.name ?? '', !given.keepIndexes, context);
  return line;
}
