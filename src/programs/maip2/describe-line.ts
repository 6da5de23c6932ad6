// Builds the line's geometry from the flags, the cards and the input's records, and says what looks wrong in it.
import type { Context } from '../../core/context';
import { UspError } from '../../core/errors';
import { dropFloatNoise } from '../../core/numbers';
import { DEAD } from '../../core/words';
import { ChannelValues, endToEnd, type ChannelSet } from '../../geophysics/marine/cable';
import { Labels } from '../../geophysics/marine/indexes';
import { MarineLine } from '../../geophysics/marine/line';
import { moveFor, Track } from '../../geophysics/marine/track';
import type { LoggedLine } from './logged-shots';
import { placeLine, straightMap } from './place-line';
import { reportTrack, type CardFiles } from './cards';
import { endsOf, gridSettings, type Maip2Parameters } from './settings';

export interface InputFacts {
  channels: number;
  metric: boolean;
  /** Each input record's number, if they were read. */
  numbers?: Float64Array;
  /** What the log and the navigation say of each input record. */
  logged?: LoggedLine;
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
function checkSpacing(distances: Float64Array, groupInterval: number, fromCards: boolean, context: Context): void {
  const steps = distances
    .subarray(1)
    .map((distance, c) => Math.abs(distance - distances[c]))
    .sort();
  const fits = (step: number): boolean => !(Math.abs(step - groupInterval) * steps.length > groupInterval / 2);
  const usual = steps[steps.length >> 1];
  // Cards may describe a cable of two spacings, of which the group interval is only one.
  if (fits(usual) || (fromCards && steps.some(fits))) return;
  const single = usual === 0 ? '; if each trace is a shot, give @{tracesPerRecord=1}' : '';
  context.warn(
    `the distances put the ${distances.length} groups ${dropFloatNoise(Number(usual.toFixed(3)))} apart, but @{groupInterval} is ${groupInterval}${single}`,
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
  { channels, metric, numbers, logged }: InputFacts,
  context: Context,
): MarineLine {
  const byChannel = (ends: [number, number] | undefined, sets: ChannelSet[] | undefined): ChannelValues | undefined =>
    ends ? new ChannelValues([endToEnd(...ends, channels)], channels) : sets && new ChannelValues(sets, channels);
  const distances = byChannel(endsOf(given.firstDistance, given.lastDistance), files.cards.dstn);
  if (logged) files.check();
  const placed = logged && placeLine(logged, { given, channels, distances, water: files.cards.watr }, context);
  const track = placed?.track ?? followTrack(given, files, numbers, context);
  checkLastSet(files, track, numbers);
  files.check();
  const kept = track.keptOf(numbers?.length ?? 1);
  const line = new MarineLine({
    channels,
    track,
    ahead: given.positiveAhead,
    distances,
    cableDepths: byChannel(endsOf(given.firstCableDepth, given.lastCableDepth), files.cards.cabl),
    waterDepths: files.cards.watr,
    waterAt: given.waterAt ?? 'source',
    waterVelocity: given.waterVelocity || (metric ? 1480 : 4850),
    jobStatic: given.jobStatic,
    indexing: placed?.indexing ?? gridSettings(given, context),
    map: placed?.map ?? straightMap(given, channels, distances, context),
    soundings: placed?.soundings,
    keptRecords: kept,
  });
  if (line.grid && distances && given.groupInterval)
    checkSpacing(distances.stepped(track.shot(0).record), given.groupInterval, files.cards.dstn !== undefined, context);
  checkStatics(line, kept);
  if (files.cards.moov) reportTrack(track, files.cards.moov, files.decks.moov?.name ?? '', !given.keepIndexes, context);
  return line;
}
