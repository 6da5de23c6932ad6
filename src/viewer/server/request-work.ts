import { AbortError } from '../../core/errors';
import { platform } from '../../core/platform';

/** Other requests, and the news that this one was cancelled, wait no longer than this. */
const TURN_MS = 20;
const REPORT_MS = 150;

/** The work behind one request, which tells the page how far it has got and ends when the page stops listening. */
export class RequestWork {
  cancelled: boolean = false;
  #rested: number = performance.now();
  #reported: number = performance.now();

  constructor(private readonly report: (stage: string, share: number) => void = () => {}) {}

  /** Reads are synchronous, so a loop asks this often and awaits `rest` when it is true. */
  get due(): boolean {
    return performance.now() - this.#rested > TURN_MS;
  }

  async rest(stage: string, share: number): Promise<void> {
    if (performance.now() - this.#reported > REPORT_MS) {
      this.report(stage, share);
      this.#reported = performance.now();
    }
    await platform.pause();
    this.#rested = performance.now();
    if (this.cancelled) throw new AbortError('the page cancelled it');
  }
}
