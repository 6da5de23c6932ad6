// The static of a trace, in ms, and the header words that say whether it has been applied. Positive adds time.
import type { WordReader } from '../core/traces';
import type { TraceWord } from '../core/words';
import type { Batch } from '../streams/batch';
import type { TraceReader } from '../streams/reader';
import type { TraceWriter } from '../streams/writer';
import type { HeaderChange } from './map-traces';

const WORDS = ['ToStUn', 'InStUn', 'RcStUn', 'ToStAp', 'InStAp', 'RcStAp'] as const satisfies TraceWord[];

type StaticWords = Record<(typeof WORDS)[number], number>;

/** SEG-Y and SU have the two parts and the applied total alone, so parts that add up to that total are applied. */
const arePartsApplied = (parts: number, applied: number): boolean => Math.abs(parts - applied) < 1e-6;

/** The static that maip2 has worked out, unless it has been applied. */
export function unappliedStatic(input: TraceReader): WordReader {
  const [total, source, receiver, applied] = WORDS.map((word) => input.word(word));
  return (batch, index) => {
    const parts = source(batch, index) + receiver(batch, index);
    return total(batch, index) || (arePartsApplied(parts, applied(batch, index)) ? 0 : parts);
  };
}

export const appliedStatic = (input: TraceReader): WordReader => input.word('ToStAp');

/** The words of a trace whose whole static is applied, or is not. The source's part takes what the receiver's leaves. */
function wordsFor(total: number, receiver: number, applied: boolean, output: TraceWriter): Partial<StaticWords> {
  const source = total - receiver;
  if (!output.stores('ToStUn')) return { InStUn: source, RcStUn: receiver, ToStAp: applied ? total : 0 };
  return applied
    ? { ToStUn: 0, InStUn: 0, RcStUn: 0, ToStAp: total, InStAp: source, RcStAp: receiver }
    : { ToStUn: total, InStUn: source, RcStUn: receiver, ToStAp: 0, InStAp: 0, RcStAp: 0 };
}

/** Marks the static of each trace that `moves` as applied, or as no longer applied. */
export function staticMarks(
  input: TraceReader,
  applied: boolean,
  moves: (batch: Batch, index: number) => boolean,
): HeaderChange {
  const [before, waiting] = [appliedStatic(input), unappliedStatic(input)];
  const receiver = [input.word('RcStUn'), input.word('RcStAp')];
  return (output) => {
    const writers = WORDS.map((word) => output.word(word));
    // In USP, StaCor repeats the static that is still to be applied.
    const repeat = output.stores('ToStUn') ? output.word('StaCor') : undefined;
    return (made, at, { batch, index }) => {
      if (!moves(batch, index) || (applied ? waiting : before)(batch, index) === 0) return;
      const total = before(batch, index) + waiting(batch, index);
      const words = wordsFor(total, receiver[0](batch, index) + receiver[1](batch, index), applied, output);
      WORDS.forEach((word, nth) => writers[nth](made, at, words[word] ?? 0));
      repeat?.(made, at, words.ToStUn ?? 0);
    };
  };
}
