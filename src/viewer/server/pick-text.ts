// Edited picks as text, in the format that they came in.
import type { Run } from '../../cli/run';
import type { VelocityKind } from '../../core/axis';
import { Deck } from '../../core/deck';
import { UsageError, UspError } from '../../core/errors';
import { silentHost } from '../../core/host';
import type { Values } from '../../core/parameters';
import { isLocated, placeIn, type PickParser, type Picks, type PickWriter } from '../../core/picks';
import { checkFunctions, readPicks, type PICK_PARAMETERS } from '../../formats/picks/read';
import type { PickFormat } from '../../streams/pick-output';
import { quietContext } from '../shared/computation';
import { pickFault } from '../shared/faults';
import { editedPicks } from '../shared/gridding';
import type { PickEdits } from '../shared/protocol';
import { PickPatcher } from './pick-patch';

type PickReadSettings = Partial<Values<typeof PICK_PARAMETERS>>;

/** With the line ends and the byte-order mark that a spreadsheet gave the input. */
export function dressedLike(head: Uint8Array | undefined, text: string): string {
  const start = Buffer.from(head ?? []).toString();
  return (start.startsWith('\ufeff') ? '\ufeff' : '') + (start.includes('\r\n') ? text.replaceAll('\n', '\r\n') : text);
}

export const unwritable = ({ describe }: PickParser): UsageError =>
  new UsageError(`${describe} cannot be written`, { hint: 'Convert the picks with usp vomit first.' });

/** A writer's own advice names flags of vomit, which the page lacks. */
function fitted(write: () => string): string {
  try {
    return write();
  } catch (cause) {
    if (!(cause instanceof UspError)) throw cause;
    throw new UspError(cause.message, {
      cause,
      hint: 'Change that pick, or convert the picks to a table with usp vomit and edit that.',
    });
  }
}

function writerOf({ functions, ...facts }: Picks, format: PickFormat, name: string, cdpsPerLine?: number): PickWriter {
  const dis = functions.map(({ di }) => di);
  const [located, graded] = [isLocated(functions), functions.some(({ qualities }) => qualities)];
  const header = { ...facts, name, format: format.name, dis, located, graded, cdpsPerLine };
  const writer = format.parser.createWriter?.(header, silentHost);
  if (!writer) throw unwritable(format.parser);
  return {
    start: writer.start,
    add: (picked) => fitted(() => writer.add(picked)),
    end: () => fitted(() => writer.end?.() ?? ''),
  };
}

export function textOfPicks(picks: Picks, format: PickFormat, name: string, cdpsPerLine?: number): string {
  const writer = writerOf(picks, format, name, cdpsPerLine);
  return (writer.start ?? '') + picks.functions.map((each) => writer.add(each)).join('') + (writer.end?.() ?? '');
}

/** What the function gives, or undefined where the picks do not allow it. */
function unlessRefused<Value>(attempt: () => Value): Value | undefined {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof UspError) return undefined;
    throw error;
  }
}

/** Writes edited picks, and reads them back, so that a format which rounds cannot change a value in silence. */
export class PickText {
  constructor(
    private readonly input: { deck: Deck; picks: Picks; parser: PickParser },
    private readonly name: string,
    private readonly reading: PickReadSettings,
    private readonly kind: Partial<VelocityKind>,
    private readonly run: Run,
  ) {}

  read(deck: Deck): Picks {
    return readPicks(deck, this.reading, quietContext('view', {}, {}, this.run.registry, {}), this.kind);
  }

  /** The input's own text with the edits in it; or else, with a warning, all the picks written afresh. */
  of(edits: PickEdits): { text: string; warning?: string } {
    const { deck, picks: original, parser } = this.input;
    const picks = editedPicks(original, edits);
    const fault = pickFault(edits, original);
    if (fault) throw new UspError(fault);
    checkFunctions(picks, 'the page', (what, hint) => {
      throw new UspError(what, { hint });
    });
    for (const text of this.#texts(edits, picks)) if (unlessRefused(() => this.#checked(text, picks))) return { text };
    const text = textOfPicks(picks, { name: parser.name, parser }, this.name, this.reading.cdpsPerLine);
    const warning = `The edits did not fit the layout of ${deck.name}, so ${this.name} has only the picks that this page shows, without any titles, names or other columns.`;
    return { text: this.#checked(text, picks), warning };
  }

  /** Those that lose nothing of the input, the best first. */
  *#texts(edits: PickEdits, picks: Picks): Generator<string> {
    const { deck, picks: original, parser } = this.input;
    const { cdpsPerLine } = this.reading;
    const lines = deck.lines.map(({ raw }) => raw);
    const added = Object.values(edits).flatMap(({ place, off, times, velocities }) =>
      place && !off ? { ...place, times, velocities } : [],
    );
    // A file that is just as usp writes it can be written afresh, with the new functions in their order.
    const functions = picks.functions.toSorted((a, b) => (added.length > 0 ? a.li - b.li || a.di - b.di : 0));
    for (const name of [parser.name, ...(parser.aliases ?? [])]) {
      const written = (each: Picks): string | undefined =>
        unlessRefused(() => textOfPicks(each, { name, parser }, this.name, cdpsPerLine));
      if (written(original)?.trimEnd() === lines.join('\n').trimEnd()) yield written({ ...picks, functions }) ?? '';
    }
    const write = (picked: Picks['functions'][number]): string =>
      writerOf(original, { name: parser.name, parser }, this.name, cdpsPerLine).add(picked);
    const own = Object.fromEntries(Object.entries(edits).filter(([, { place }]) => !place));
    for (const text of new PickPatcher(lines, original.functions, write).texts(own))
      yield text + added.map(write).join('');
  }

  #checked(text: string, picks: Picks): string {
    this.#compare(picks, this.read(new Deck(this.name, text)));
    return text;
  }

  #compare(picks: Picks, back: Picks): void {
    const essence = ({ functions, unnumbered }: Picks): string[] =>
      functions.map(({ li, di, x, y, times, velocities }) => String([unnumbered || [li, di], x, y, times, velocities]));
    const kind = ({ type = this.kind.type, domain = this.kind.domain, gamma }: Picks): string =>
      String([type ?? 'rms', domain ?? 'time', gamma]);
    if (kind(back) !== kind(picks)) {
      throw new UspError(`${this.input.parser.name} output cannot say what kind of velocities these are`, {
        where: this.name,
        hint: 'Say it with @{inputType} and @{inputDomain}.',
      });
    }
    const kept = new Set(essence(back));
    const lost = essence(picks).findIndex((each) => !kept.has(each));
    const changed = picks.functions[lost < 0 && back.functions.length !== picks.functions.length ? 0 : lost];
    if (changed) {
      throw new UspError(`${this.input.parser.name} cannot hold the ${placeIn(picks, changed)} exactly`, {
        where: this.name,
        hint: 'Round its numbers, or convert the picks to a table with usp vomit and edit that.',
      });
    }
  }
}
