// The Picks job: reads the picks, settles their grid, and saves them in the format that they came in.
import { extname } from 'node:path';
import type { Run } from '../../cli/run';
import type { VelocityKind } from '../../core/axis';
import { Deck } from '../../core/deck';
import { UsageError, UspError } from '../../core/errors';
import { defined } from '../../core/numbers';
import { argumentWords } from '../../core/parameters';
import { placeIn, type Picks } from '../../core/picks';
import { kernelUses } from '../../core/kernel';
import { shellQuote } from '../../core/text';
import { PICK_PARAMETERS, pickParserFor, readPicks } from '../../formats/picks/read';
import { VI3D_PARAMETERS } from '../../programs/vi3d/parameters';
import type { Way } from '../../services/meeting';
import { pickFormatFor } from '../../streams/pick-output';
import { PickGridder, type GriddingRequest } from '../shared/gridding';
import type { ParameterValues, PickEdits, PicksJob } from '../shared/protocol';
import type { Gathers } from './gathers';
import { commandStart, flagsOf, type Output } from './output';
import { dressedLike, PickText, textOfPicks, unwritable } from './pick-text';
import type { OpenJob } from './traces';

/** vi3d takes these from the picks when they are not given. They are settled once, so that an edit cannot move the grid. */
const LIMITS = ['minLi', 'maxLi', 'minDi', 'maxDi'];
const SAMPLING = ['length', 'outputInterval'];

const only = (values: Readonly<Record<string, unknown>>, keys: readonly string[]): ParameterValues =>
  Object.fromEntries(keys.flatMap((key) => (values[key] === undefined ? [] : [[key, values[key]]]))) as ParameterValues;

function editsIn(body: unknown, { functions }: Picks): PickEdits {
  const isList = (value: unknown): boolean => Array.isArray(value) && value.every((each) => typeof each === 'number');
  let next = functions.length;
  const isPlace = (place: object | undefined): boolean =>
    (functions[0].x === undefined ? ['li', 'di'] : ['li', 'di', 'x', 'y']).every((key) =>
      Number.isFinite(Object(place)[key]),
    );
  const sound = ([key, edit]: [string, PickEdits[number]]): boolean =>
    /^\d+$/.test(key) &&
    isList(edit?.times) &&
    isList(edit.velocities) &&
    (key in functions ? !edit.place : Number(key) === next++ && isPlace(edit.place));
  if (typeof body === 'object' && body !== null && Object.entries(body).every(sound)) return body as PickEdits;
  throw new UsageError('these are not edits of the picks');
}

/** What turns the input's picks into those that were saved from it. */
function editsBetween(input: Picks, saved: Picks, where: string, mayAdd: boolean): PickEdits {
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
  left.forEach(({ li, di, x, y, times, velocities }, more) => {
    const nth = input.functions.length + more;
    edits[nth] = { times, velocities, place: defined({ li, di: input.unnumbered ? nth + 1 : di, x, y }) };
  });
  if (left.length === 0 || mayAdd) return edits;
  throw new UspError(`it has a ${placeIn(saved, left[0])}, which the input lacks`, {
    where,
    hint: 'To work on it, start usp view with it as @{input}.',
  });
}

/** velan's picks, as the text that it would have written to the output. */
async function automaticDeck(gathers: Gathers, output: Output, cdpsPerLine: unknown, run: Run): Promise<Deck> {
  const format = pickFormatFor(extname(output.path ?? '').toLowerCase(), undefined, run);
  const name = 'automatic picks';
  return new Deck(name, textOfPicks(await gathers.pickAll(), format, name, cdpsPerLine as number | undefined));
}

/** So that a function can be added wherever there is a gather. */
function widened(limits: ParameterValues, covered: Readonly<Record<string, number>>): ParameterValues {
  const wider = Object.entries(covered).map(([key, line]) => {
    return [key, Math[key.startsWith('min') ? 'min' : 'max'](line, Number(limits[key] ?? line))];
  });
  return { ...limits, ...(Object.fromEntries(wider) as ParameterValues) };
}

export async function openPicksJob(
  { deck: named, head, gathers }: { deck?: Deck; head?: Uint8Array; gathers?: Gathers },
  given: Readonly<Record<string, unknown>>,
  output: Output,
  run: Run,
): Promise<OpenJob<PicksJob>> {
  const { registry } = run;
  const reading = only(given, Object.keys(PICK_PARAMETERS));
  const kind = defined({ type: given.inputType, domain: given.inputDomain }) as Partial<VelocityKind>;
  const deck = named ?? (await automaticDeck(gathers as Gathers, output, reading.cdpsPerLine, run));
  const parser = pickParserFor(deck, registry);
  const picks = readPicks(deck, reading, run, { parser, ...kind });
  const input = { name: deck.name, picks, flags: flagsOf('vi3d', run) };
  const covered = gathers?.meet(
    { name: named?.name ?? gathers.name, picks },
    { ...kind, way: given.matchBy as Way | undefined },
    run,
  );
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
  const limits = picks.unnumbered ? {} : widened(only(resolved, LIMITS), (!picks.grid && covered) || {});
  const parameters = { ...limits, ...only(resolved, SAMPLING), ...stated };

  if (output.path !== undefined && !parser.createWriter) throw unwritable(parser);
  const pickText = new PickText({ deck, picks, parser }, output.path ?? deck.name, reading, kind, run);
  const { options } = registry.get('command', 'vi3d');
  const readBy = argumentWords(options, reading, () => true);
  const start =
    named || output.path !== undefined
      ? commandStart('vi3d', '-N', output.path ?? deck.name, run)
      : `usp velan -N ${shellQuote(gathers?.name ?? '')} | usp vi3d -O field.sgy`;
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
    command: [start, ...readBy].join(' '),
    saved: {},
    gathers: gathers?.name,
  };
  return {
    job,
    routes: {
      ...gathers?.routes(picks),
      'POST /grid': ({ body }) => {
        const request = body as GriddingRequest;
        return gridder.grid({ ...request, edits: editsIn(request?.edits, picks) });
      },
      'GET /saved': () =>
        output.read((saved) => editsBetween(picks, pickText.read(saved), saved.name, gathers !== undefined)),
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
