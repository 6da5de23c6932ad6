// The Picks job: reads the picks, settles their grid, and saves them in the format that they came in.
import type { Run } from '../../cli/run';
import type { VelocityKind } from '../../core/axis';
import { Deck } from '../../core/deck';
import { UsageError, UspError } from '../../core/errors';
import { silentHost } from '../../core/host';
import { defined } from '../../core/numbers';
import { argumentWords, type Values } from '../../core/parameters';
import { isLocated, placeIn, type PickParser, type Picks, type PickWriter } from '../../core/picks';
import { kernelUses } from '../../core/kernel';
import { checkFunctions, PICK_PARAMETERS, pickParserFor, readPicks } from '../../formats/picks/read';
import { VI3D_PARAMETERS } from '../../programs/vi3d/parameters';
import { quietContext } from '../shared/computation';
import { pickFault } from '../shared/faults';
import { editedPicks, PickGridder, type GriddingRequest } from '../shared/gridding';
import type { ParameterValues, PickEdits, PicksJob } from '../shared/protocol';
import { commandStart, flagsOf, type Output } from './output';
import { PickPatcher } from './pick-patch';
import type { OpenJob } from './traces';

type PickReadSettings = Partial<Values<typeof PICK_PARAMETERS>> & { cdpsPerLine?: number };

/** vi3d takes these from the picks when they are not given. They are settled once, so that an edit cannot move the grid. */
const LIMITS = ['minLi', 'maxLi', 'minDi', 'maxDi'];
const SAMPLING = ['length', 'outputInterval'];

const only = (values: Readonly<Record<string, unknown>>, keys: readonly string[]): ParameterValues =>
  Object.fromEntries(keys.flatMap((key) => (values[key] === undefined ? [] : [[key, values[key]]]))) as ParameterValues;

function editsIn(body: unknown, { functions }: Picks): PickEdits {
  const isList = (value: unknown): boolean => Array.isArray(value) && value.every((each) => typeof each === 'number');
  const sound = ([key, edit]: [string, PickEdits[number]]): boolean =>
    /^\d+$/.test(key) && key in functions && isList(edit?.times) && isList(edit.velocities);
  if (typeof body === 'object' && body !== null && Object.entries(body).every(sound)) return body as PickEdits;
  throw new UsageError('these are not edits of the picks');
}

/** What turns the input's picks into those that were saved from it. */
function editsBetween(input: Picks, saved: Picks, where: string): PickEdits {
  const left = [...saved.functions];
  const edits: PickEdits = {};
  input.functions.forEach((was, nth) => {
    const at = left.findIndex((each) =>
      input.unnumbered ? each.x === was.x && each.y === was.y : each.li === was.li && each.di === was.di,
    );
    const { times, velocities } = at < 0 ? was : left.splice(at, 1)[0];
    if (at < 0) edits[nth] = { times, velocities, off: true };
    else if (String([times, velocities]) !== String([was.times, was.velocities])) edits[nth] = { times, velocities };
  });
  if (left.length === 0) return edits;
  throw new UspError(`it has a ${placeIn(saved, left[0])}, which the input lacks`, {
    where,
    hint: 'To work on it, start usp view with it as @{input}.',
  });
}

/** With the line ends and the byte-order mark that a spreadsheet gave the input. */
function dressedLike(head: Uint8Array | undefined, text: string): string {
  const start = Buffer.from(head ?? []).toString();
  return (start.startsWith('\ufeff') ? '\ufeff' : '') + (start.includes('\r\n') ? text.replaceAll('\n', '\r\n') : text);
}

const unwritable = ({ describe }: PickParser): UsageError =>
  new UsageError(`${describe} cannot be written`, { hint: 'Convert the picks with usp vomit first.' });

/** Writes edited picks, and reads them back, so that a format which rounds cannot change a value in silence. */
class PickText {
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
    const { deck, picks: original } = this.input;
    const picks = editedPicks(original, edits);
    const fault = pickFault(edits, original);
    if (fault) throw new UspError(fault);
    checkFunctions(picks, 'the page', (what, hint) => {
      throw new UspError(what, { hint });
    });
    const lines = deck.lines.map(({ raw }) => raw);
    const patcher = new PickPatcher(lines, original.functions, (picked) => this.#writer(original).add(picked));
    for (const text of patcher.texts(edits)) if (this.#holds(text, picks)) return { text };
    const writer = this.#writer(picks);
    const text =
      (writer.start ?? '') + picks.functions.map((each) => writer.add(each)).join('') + (writer.end?.() ?? '');
    this.#compare(picks, this.read(new Deck(this.name, text)));
    const warning = `The edits did not fit the layout of ${deck.name}, so ${this.name} has only the picks that this page shows, without any titles, names or other columns.`;
    return { text, warning };
  }

  #holds(text: string, picks: Picks): boolean {
    try {
      this.#compare(picks, this.read(new Deck(this.name, text)));
      return true;
    } catch (error) {
      if (error instanceof UspError) return false;
      throw error;
    }
  }

  #writer({ functions, ...facts }: Picks): PickWriter {
    const { parser } = this.input;
    const dis = functions.map(({ di }) => di);
    const { cdpsPerLine } = this.reading;
    const header = { ...facts, name: this.name, format: parser.name, dis, located: isLocated(functions), cdpsPerLine };
    const writer = parser.createWriter?.(header, silentHost);
    if (!writer) throw unwritable(parser);
    return {
      start: writer.start,
      add: (picked) => this.#fitted(() => writer.add(picked)),
      end: () => this.#fitted(() => writer.end?.() ?? ''),
    };
  }

  /** A writer's own advice names flags of vomit, which the page lacks. */
  #fitted(write: () => string): string {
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

export async function openPicksJob(
  { deck, head }: { deck: Deck; head?: Uint8Array },
  given: Readonly<Record<string, unknown>>,
  output: Output,
  run: Run,
): Promise<OpenJob<PicksJob>> {
  const { registry } = run;
  const reading = only(given, Object.keys(PICK_PARAMETERS));
  const kind = defined({ type: given.inputType, domain: given.inputDomain }) as Partial<VelocityKind>;
  const parser = pickParserFor(deck, registry);
  const picks = readPicks(deck, reading, run, { parser, ...kind });
  const input = { name: deck.name, picks, flags: flagsOf('vi3d', run) };
  const gridder = new PickGridder(input, registry);

  const own = Object.keys(VI3D_PARAMETERS).filter((key) => !(key in PICK_PARAMETERS) && key !== 'horizon');
  const kernel = registry.kernel(['weighting', 'interpolator'], String(given.kernel ?? 'inverse'));
  const stated: ParameterValues = { ...only(given, own), kernel: kernel.name };
  // Some kernels need no cell sizes, nor does an automatic radius, but the page may ask for any.
  const demanding = picks.unnumbered ? { radius: stated.radius ?? 'auto' } : { kernel: 'inverse', radius: 1e6 };
  const settle = (): Promise<Record<string, unknown>> =>
    gridder.prepare({ edits: {}, parameters: { ...stated, ...demanding } }, (_, __, { report }) => report.parameters);
  // Only the ratio of the cell's sides bears on the weights, so picks can be looked at before the sizes are known.
  const resolved = await settle().catch((error: unknown) => {
    if (!(error instanceof UsageError) || stated.cellX !== undefined || stated.cellY !== undefined) throw error;
    Object.assign(stated, { cellX: 1 }, picks.twoDimensional || { cellY: 1 });
    return settle().then((found) => {
      run.note(
        `${deck.name} does not give the size of a cell, so distances are counted in square cells; @{cellX} and @{cellY} give it`,
      );
      return found;
    });
  });
  const parameters = { ...only(resolved, picks.unnumbered ? SAMPLING : [...LIMITS, ...SAMPLING]), ...stated };

  if (output.path !== undefined && !parser.createWriter) throw unwritable(parser);
  const pickText = new PickText({ deck, picks, parser }, output.path ?? deck.name, reading, kind, run);
  const { options } = registry.get('command', 'vi3d');
  const readBy = argumentWords(options, reading, () => true);
  const job: PicksJob = {
    ...input,
    parameters,
    kernels: registry
      .all('kernel')
      .filter((each) => each.role === 'weighting' || each.role === 'interpolator')
      .map((each) => ({
        name: each.name,
        describe: each.describe,
        role: each.role,
        usesExponent: each.role === 'weighting' && kernelUses(each, 'exponent'),
        plugin: Boolean(registry.sourceOf('kernel', each.name)),
      })),
    command: [commandStart('vi3d', '-N', output.path ?? deck.name, run), ...readBy].join(' '),
    saved: {},
  };
  return {
    job,
    routes: {
      'POST /grid': ({ body }) => {
        const request = body as GriddingRequest;
        return gridder.grid({ ...request, edits: editsIn(request?.edits, picks) });
      },
      'GET /saved': () => output.read((saved) => editsBetween(picks, pickText.read(saved), saved.name)),
      'POST /save': async ({ body, query }) => {
        const edits = editsIn(body, picks);
        const { text, warning } = pickText.of(edits);
        const outcome = await output.save(dressedLike(head, text), query.get('basis'));
        if (!outcome.stale) job.saved = edits;
        return { ...outcome, warning };
      },
    },
  };
}
