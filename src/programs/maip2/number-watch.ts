// Notices where the numbers that the records carry jump, while the line is being laid out at an even moveup.
import { plural } from '../../core/numbers';
import type { Shot } from '../../geophysics/marine/track';
import { headerProbe } from '../../streams/store';
import type { LineJob } from './job';

/** More kinds of step than this are no numbering at all. */
const MOST_KINDS = 1000;

/** The steps of one number from record to record. */
class Steps {
  readonly #kinds = new Map<number, { count: number; from: number; nth: number }>();
  #count: number = 0;

  add(from: number, to: number): void {
    // A counter goes on from 999 to 0 or 1, and from 32767 to −32768.
    const wraps = (/^9{2,}$/.test(String(from)) && to >= 0 && to <= 1) || from - to === 65535;
    if (wraps || from === 0 || to === 0) return;
    const kind = this.#kinds.get(to - from) ?? { count: 0, from, nth: this.#count };
    if (this.#kinds.size < MOST_KINDS) this.#kinds.set(to - from, kind);
    kind.count++;
    this.#count++;
  }

  get changes(): boolean {
    return [...this.#kinds.keys()].some(Boolean);
  }

  /** Undefined if all steps are the usual one. */
  describe(mayRepeat: boolean): string | undefined {
    const kinds = [...this.#kinds].map(([step, kind]) => ({ step, ...kind }));
    const [usual] = kinds
      .filter(({ step }) => step !== 0)
      .sort((a, b) => b.count - a.count || Math.abs(a.step) - Math.abs(b.step));
    // Where most numbers repeat, shots share their labels.
    const repeats = mayRepeat || 2 * (this.#kinds.get(0)?.count ?? 0) >= this.#count;
    const odd = kinds
      .filter(({ step }) => step !== usual.step && (step !== 0 || !repeats))
      .sort((a, b) => a.nth - b.nth);
    if (odd.length === 0) return undefined;
    const others = odd.reduce((sum, { count }) => sum + count, 0) - 1;
    const [{ from, step }] = odd;
    return `${step === 0 ? `repeat ${from}` : `jump from ${from} to ${from + step}`}${others > 0 ? `, and are uneven in ${plural(others, 'other place')}` : ''}`;
  }
}

export class NumberWatch {
  readonly #points: Steps = new Steps();
  readonly #records: Steps = new Steps();
  #moveup: number = NaN;
  #last?: { shot: Shot; record: number; point: number };

  /** A shard also answers for the step that leads to its first record. */
  startAt({ line, share, records: { input } }: LineJob): void {
    if (!line.grid || line.track.logged) return;
    this.#moveup = line.track.labels.sourceInterval;
    if (!share?.first || !input.knownIndex) return;
    const shot = line.track.shot(share.first - 1);
    const header = headerProbe(input.parts.store, input.layout)(input.knownIndex.start(shot.index));
    const [record, point] = (['PrRcNm', 'SoPtNm'] as const).map(
      (word) => input.layout.places.get(word)?.get(header, 0) ?? 0,
    );
    this.add(shot, record, point);
  }

  add(shot: Shot, record: number, point: number): void {
    const last = this.#last;
    this.#last = { shot, record, point };
    // A drop or an unusual moveup shows that the cards have seen to this step.
    if (last?.shot.index !== shot.index - 1 || !(Math.abs(shot.place - last.shot.place - this.#moveup) < 1e-6)) return;
    this.#points.add(last.point, point);
    this.#records.add(last.record, record);
  }

  /** Even shot points show that no shot is lost, whatever the record numbers do. */
  warning(recordsPerLabel: number): string | undefined {
    const byPoint = this.#points.changes;
    const fault = byPoint
      ? this.#points.describe(recordsPerLabel > 1)
      : this.#records.changes && this.#records.describe(true);
    if (!fault) return undefined;
    const remedy = byPoint
      ? '@{shots} headers places them by their shot points'
      : "if shots are lost, give the observer's log with @{shots}";
    return `the input's ${byPoint ? 'shot points' : 'field record numbers'} ${fault}, but the records are placed one moveup apart; ${remedy}, or give the gap with @{moveupCards}`;
  }
}
