// Finds each record's row in a log, although the numbers on tape, or in the log, wrap around and repeat.

/** The last number of a counter of so many digits or bits. */
const COUNTER_TOPS: readonly number[] = [99, 255, 999, 9999, 32767, 65535, 99999];
const MOST_LAPS = 200;

export interface RecordMatch {
  /** For each record, the rows that have its number; the first is its own. Empty if there is none. */
  rows: (readonly number[])[];
  matched: number;
  /** The records' numbers as the log counts them. */
  counted: number[];
}

/** The top of the counter whose wrapping explains every large fall in the numbers. */
function counterTop(numbers: readonly number[]): number | undefined {
  const largest = numbers.reduce((a, b) => Math.max(a, b), 0);
  const top = COUNTER_TOPS.find((each) => each >= largest) ?? Infinity;
  const falls = numbers
    .slice(1)
    .flatMap((number, at) => (numbers[at] - number > 0.1 * top ? [numbers[at] - number] : []));
  return falls.length > 0 && falls.every((fall) => fall > 0.8 * top) ? top : undefined;
}

function unwrapped(numbers: readonly number[], modulus: number, firstLap: number): number[] {
  let lap = firstLap;
  return numbers.map((number, at) => {
    if (numbers[at - 1] - number > 0.8 * modulus) lap++;
    return number + lap * modulus;
  });
}

/** A number that comes again takes the next row with that number, or else the last. */
function pair(counted: number[], rowsOf: ReadonlyMap<number, number[]>): RecordMatch {
  const times = new Map<number, number>();
  for (const number of counted) times.set(number, (times.get(number) ?? 0) + 1);
  const seen = new Map<number, number>();
  const rows = counted.map((number) => {
    const all = rowsOf.get(number) ?? [];
    const nth = seen.get(number) ?? 0;
    seen.set(number, nth + 1);
    const own = Math.min(nth, all.length - 1);
    return nth + 1 === times.get(number) ? all.slice(own) : all.slice(own, own + 1);
  });
  return { rows, matched: rows.filter(({ length }) => length > 0).length, counted };
}

function rowsByNumber(numbers: readonly number[]): Map<number, number[]> {
  const rows = new Map<number, number[]>();
  numbers.forEach((number, row) => rows.get(number)?.push(row) ?? rows.set(number, [row]));
  return rows;
}

/** Tries each way in which the log may have counted on, and takes the first of those that match the most records. */
export function matchRecords(onTape: readonly number[], inLog: readonly number[]): RecordMatch {
  // A 16-bit word goes on from 32767 to −32768.
  const signed = onTape.some((number) => number < -30000) && inLog.every((number) => number >= 0);
  const tape = signed ? onTape.map((number) => (number < 0 ? number + 65536 : number)) : [...onTape];
  const tapeTop = counterTop(tape);
  const logTop = counterTop(inLog);
  const plain = pair(tape, rowsByNumber(inLog));
  if (tapeTop === undefined && logTop === undefined && plain.matched > 0) return plain;

  const largest = tape.reduce((a, b) => Math.max(a, b), 0);
  const known = tapeTop ?? logTop;
  // A tape that does not wrap is looked for in a later lap only if its numbers are three or four digits of the log's.
  const moduli = known === undefined ? [1000, 10000].filter((each) => each > largest) : [known + 1, known];
  // From 999 the tape goes to 1, and the log either to 1000 or, like the tape, past it.
  if (known !== undefined && !tape.includes(0) && inLog.some((number) => number > 0 && number % (known + 1) === 0))
    moduli.reverse();
  let best: RecordMatch | undefined;
  for (const modulus of moduli) {
    const log = logTop === undefined ? inLog : unwrapped(inLog, modulus, 0);
    const rowsOf = rowsByNumber(log);
    const laps = Math.min(MOST_LAPS, log.reduce((a, b) => Math.max(a, b), 0) / modulus);
    for (let lap = 0; lap <= laps && best?.matched !== tape.length; lap++) {
      const match = pair(unwrapped(tape, modulus, lap), rowsOf);
      if (match.matched > (best?.matched ?? 0)) best = match;
    }
  }
  if (known === undefined) return best?.matched === tape.length ? best : plain;
  return best ?? plain;
}
