// Tells the user what the MOOV cards did.
import type { MoveCard } from '../../src/cards/marine/moov';
import type { Run } from '../../src/command/run';
import type { Drop, Track } from '../../src/marine/track';
import { dropFloatNoise } from '../../src/numbers';

const MOST_OF_A_KIND = 10;

function few(messages: readonly string[], tell: (message: string) => void, kind: string): void {
  messages.slice(0, MOST_OF_A_KIND).forEach((message) => tell(message));
  if (messages.length > MOST_OF_A_KIND) tell(`there are ${messages.length - MOST_OF_A_KIND} more ${kind}`);
}

export const recordsOf = ({ firstRecord, lastRecord, count }: Drop): string =>
  count === 1 ? `record ${firstRecord}` : `records ${firstRecord} to ${lastRecord}`;

export function reportTrack(track: Track, moves: readonly MoveCard[], file: string, indexing: boolean, run: Run): void {
  const [note, warn] = [(text: string): void => run.note(text), (text: string): void => run.warn(text)];
  const used = moves.filter((move) => track.reached.has(move));
  const unused = moves.filter((move) => !track.reached.has(move));
  few(
    unused.map(({ card }) => `${file}:${card.line}: the card covers no record of the input`),
    warn,
    'cards that cover no record',
  );
  const shallow = used.find(({ sourceDepth }) => sourceDepth === undefined);
  if (shallow && used.some(({ sourceDepth }) => sourceDepth !== undefined))
    warn(
      `${file}:${shallow.card.line}: other cards give a source depth and this one does not, so its statics have none`,
    );
  run.report.results.dropped = track.drops.map(({ firstRecord, lastRecord, count }) => ({
    firstRecord,
    lastRecord,
    count,
  }));
  if (!indexing) {
    if (used.some(({ sourceId, moveup }) => sourceId !== undefined || moveup !== undefined))
      note(`with -noindx the source IDs and moveups in ${file} have no effect`);
    return;
  }

  run.report.results.jumps = track.jumps;
  const late = used.filter((move) => move.sourceId !== undefined && track.reached.get(move) !== move.firstRecord);
  few(
    late.map(
      (move) =>
        `${file}:${move.card.line}: the card's records do not start with ${move.firstRecord} in the input, so source ID ${move.sourceId} goes to record ${track.reached.get(move)}`,
    ),
    warn,
    'such source IDs',
  );
  const midLine = track.drops.filter(({ after }) => after > 0 && after < track.keptOf(0));
  few(
    midLine.map(
      (drop) =>
        `${recordsOf(drop)} dropped in mid-line: that does not move the boat, so a misfire needs a double moveup on the next record`,
    ),
    note,
    'drops in mid-line',
  );
  few(
    track.jumps.map(
      ({ record, sourceId, length, moveup }) =>
        `source ID ${sourceId} makes record ${record} jump by ${length}: it moves up ${dropFloatNoise(moveup + length)} instead of ${moveup}`,
    ),
    note,
    'jumps',
  );
}
