// The line header words and field history that maip2 owns.
import type { Context } from '../../core/context';
import { UsageError } from '../../core/errors';
import type { LineWords } from '../../core/words';
import { nearest } from '../../geophysics/marine/cable';
import { fourCharacters, headerDate, plainAscii } from '../../geophysics/marine/header-text';
import { nominalFold } from '../../geophysics/marine/indexes';
import type { MarineLine } from '../../geophysics/marine/line';
import type { Maip2Parameters } from './settings';

const TEXT_WORDS = [
  ['crew', 'CrwNam', 6],
  ['processor', 'PrcNam', 10],
  ['date', 'PrcDat', 8],
  ['lineNumber', 'OACLin', 7],
  ['lineDirection', 'LinDir', 4],
] as const;

function dateText(typed: string, context: Context): string {
  const date = headerDate(typed);
  if (date?.real) return date.text;
  if (date?.iso)
    throw new UsageError(`@{date} ${typed} is not a day of the calendar`, { hint: 'Write yyyy-mm-dd or mm/dd/yy.' });
  context.warn(`@{date} "${typed}" is not a date as mm/dd/yy or yyyy-mm-dd, and is stored as text`);
  return typed;
}

/** Old scripts count on long text being cut, so that is a warning; the history keeps what was typed. */
export function textWords(given: Maip2Parameters, context: Context): LineWords {
  const words: LineWords = {};
  for (const [key, word, width] of TEXT_WORDS) {
    const typed = given[key]?.trim();
    if (typed === undefined) continue;
    const text = key === 'date' ? dateText(typed, context) : typed;
    const ascii = plainAscii(text);
    words[word] = ascii.slice(0, width);
    const faults = [
      ascii !== text && 'is not ASCII',
      ascii.length > width && `is too long for the ${width} characters of ${word}`,
    ];
    if (faults.some(Boolean))
      context.warn(`@{${key}} "${typed}" ${faults.filter(Boolean).join(' and ')}, so it is stored as "${words[word]}"`);
  }
  return words;
}

/** The words that do not depend on how many records there are. */
export function geometryWords(given: Maip2Parameters, line: MarineLine, metric: boolean, context: Context): LineWords {
  const { grid, track, channels } = line;
  const words: LineWords = {};
  if (grid || metric) words.UnitFl = Number(metric);
  if (grid || given.reversePlot) words.PltDir = Number(given.reversePlot);
  if (grid || given.betweenGroups) words.OpGrFl = Number(given.betweenGroups);
  if (grid || given.waterVelocity || !line.ranges(track.keptOf(1)).totalStatic.empty) {
    words.WatVel = nearest(line.given.waterVelocity);
    context.resolve({ waterVelocity: line.given.waterVelocity });
  }
  if (given.fold) words.CDPFld = given.fold;
  if (!grid) return words;

  const { diInterval, labelOffset } = grid.settings;
  const fold = given.fold || nominalFold(channels, diInterval, track.labels.sourceInterval);
  const groupInterval = fourCharacters(given.groupInterval || (line.navigated ? grid.settings.giInterval : 0));
  if (groupInterval === undefined) context.warn(`GrpInt cannot hold ${given.groupInterval}, and is left blank`);
  context.resolve({ fold });
  return {
    ...words,
    CDPFld: fold,
    GrpInt: groupInterval ?? '',
    DptInt: nearest(diInterval),
    FrstSP: track.labels.first,
    DpN1SP: grid.depthIndex(labelOffset),
    NmDpIn: nearest(track.labels.spacing / diInterval),
    OrNTRC: channels,
  };
}

/**
 * The ranges of the whole line, from its geometry, so that every shard has the same.
 * While a pipe's length is unknown, so are the last DI and the count; 0 then says "not given".
 */
export function rangeWords(line: MarineLine, inputRecords: number | undefined): LineWords {
  const { depthIndex, totalStatic, sourceDepth } = line.ranges(line.track.keptOf(inputRecords ?? 1));
  const words: LineWords = {};
  if (!totalStatic.empty) {
    words.MnTrSt = totalStatic.min;
    words.MxTrSt = totalStatic.max;
  }
  if (!sourceDepth.empty) {
    words.MnShDp = sourceDepth.min;
    words.MxShDp = sourceDepth.max;
  }
  if (!line.grid) return words;
  const [MnDpIn, MxDpIn] = inputRecords === undefined ? [0, 0] : [depthIndex.min, depthIndex.max];
  return { ...words, MnDpIn, MxDpIn, OrNREC: inputRecords ?? 0 };
}

const FIELD_HISTORY = 'FLDH ';

export function withFieldHistory(history: readonly string[], lines: readonly string[] | undefined): string[] {
  if (!lines) return [...history];
  return [...history.filter((entry) => !entry.startsWith(FIELD_HISTORY)), ...lines.map((line) => FIELD_HISTORY + line)];
}
