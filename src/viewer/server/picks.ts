// The Picks job: reads the picks, settles their grid, and saves them in the format that they came in.
import type { Run } from '../../cli/run';
import type { VelocityKind } from '../../core/axis';
import { Deck } from '../../core/deck';
import { UsageError, UspError } from '../../core/errors';
import { defined } from '../../core/numbers';
import { argumentWords, type Values } from '../../core/parameters';
import { isLocated, placeIn, type PickParser, type Picks } from '../../core/picks';
import { kernelUses } from '../../core/kernel';
import { checkFunctions, PICK_PARAMETERS, pickParserFor, readPicks } from '../../formats/picks/read';
import { VI3D_PARAMETERS } from '../../programs/vi3d/parameters';
import { quietContext } from '../shared/computation';
import { editedPicks, PickGridder, type GriddingRequest } from '../shared/gridding';
import type { ParameterValues, PickEdits, PicksJob } from '../shared/protocol';
import { commandStart, flagsOf, type Output } from './output';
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

/** Writes picks, and reads them back, so that a format which rounds cannot change a value in silence. */
class PickText {
  /** What a reader of the text must be told. */
  reading: PickReadSettings = {};

  constructor(
    private readonly parser: PickParser,
    private readonly name: string,
    private readonly given: PickReadSettings,
    private readonly kind: Partial<VelocityKind>,
    private readonly run: Run,
  ) {}

  of(picks: Picks): string {
    const { parser, name, given, run } = this;
    const { functions, ...facts } = picks;
    checkFunctions(picks, 'the page', (what, hint) => {
      throw new UspError(what, { hint });
    });
    const dis = functions.map(({ di }) => di);
    const header = {
      ...facts,
      name,
      format: parser.name,
      dis,
      located: isLocated(functions),
      cdpsPerLine: given.cdpsPerLine,
    };
    const writer = parser.createWriter?.(header, run);
    if (!writer)
      throw new UsageError(`${parser.describe} cannot be written`, { hint: 'Convert the picks with usp vomit first.' });
    const text = (writer.start ?? '') + functions.map((picked) => writer.add(picked)).join('') + (writer.end?.() ?? '');
    let fault: unknown;
    const { cdpsPerLine, timeUnit } = given;
    for (const reading of [{}, { cdpsPerLine }, { cdpsPerLine, timeUnit }, given]) {
      try {
        this.#compare(
          picks,
          readPicks(new Deck(name, text), reading, quietContext('view', {}, {}, run.registry, {}), this.kind),
        );
        this.reading = defined(reading);
        return text;
      } catch (error) {
        fault ??= error;
      }
    }
    throw fault;
  }

  #compare(picks: Picks, back: Picks): void {
    const essence = ({ functions, unnumbered }: Picks): string[] =>
      functions.map(({ li, di, x, y, times, velocities }) => String([unnumbered || [li, di], x, y, times, velocities]));
    const kind = ({ type = this.kind.type, domain = this.kind.domain, gamma }: Picks): string =>
      String([type ?? 'rms', domain ?? 'time', gamma]);
    if (kind(back) !== kind(picks)) {
      throw new UspError(`${this.parser.name} output cannot say what kind of velocities these are`, {
        where: this.name,
        hint: 'Say it with @{inputType} and @{inputDomain}.',
      });
    }
    const kept = new Set(essence(back));
    const changed = picks.functions[essence(picks).findIndex((each) => !kept.has(each))];
    if (changed) {
      throw new UspError(`${this.parser.name} cannot hold the ${placeIn(picks, changed)} exactly`, {
        where: this.name,
        hint: 'Round its numbers, or convert the picks to a table with usp vomit and edit that.',
      });
    }
  }
}

export async function openPicksJob(
  deck: Deck,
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
  const settle = (): Promise<Record<string, unknown>> =>
    gridder.prepare(
      { edits: {}, parameters: { ...stated, radius: stated.radius ?? 'auto' } },
      (_, __, { report }) => report.parameters,
    );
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

  const text = new PickText(parser, output.path ?? deck.name, reading, kind, run);
  if (output.path !== undefined) text.of(picks);
  const { options } = registry.get('command', 'vi3d');
  const readBy = argumentWords(options, output.path === undefined ? reading : text.reading, () => true);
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
      'POST /save': async ({ body }) => {
        const edits = editsIn(body, picks);
        await output.save(text.of(editedPicks(picks, edits)));
        job.saved = edits;
      },
    },
  };
}
