// usp view: works out the job from the files that are named, and serves it until it is stopped.
import { randomUUID } from 'node:crypto';
import type { Run } from '../../cli/run';
import type { Deck } from '../../core/deck';
import { UsageError, UspError } from '../../core/errors';
import { decodeText } from '../../core/text-encoding';
import type { NamedSurface } from '../../core/surface';
import { readMapSurface } from '../../formats/surfaces/trace-map';
import { writeFullySync } from '../../node/descriptors';
import type { MxcvelParameters } from '../../programs/mxcvel/inputs';
import { holdsPicks } from '../../streams/content';
import type { TraceReader } from '../../streams/reader';
import { warnOfIdleMeaning } from '../../streams/surface-meaning';
import { openContent, openHorizons, type Horizons } from '../../streams/surfaces';
import { readDeck } from '../../streams/text';
import { explain } from '../shared/computation';
import type { Cut, Session } from '../shared/protocol';
import { browserCommand, openBrowser } from './browser';
import { readCut } from './cuts';
import { Gathers } from './gathers';
import { listen, type Routes } from './http';
import { openModelJob } from './model';
import { Output, versionOf } from './output';
import { openPicksJob } from './picks';
import { RequestWork } from './request-work';
import { openSurfaceJob, openTracesJob } from './traces';

const CUT_FLAGS = ['record', 'inline', 'crossline', 'slice'] as const;

type ViewParameters = Partial<
  MxcvelParameters &
    Record<'input' | 'output' | 'overlay' | 'gathers' | 'model' | 'cardFile', string> &
    Record<(typeof CUT_FLAGS)[number] | 'port', number>
> & { horizon: string[]; noOpen: boolean };

/** The parameters that serve one job alone. */
type JobParameters = Record<'traces' | 'reading' | 'picks' | 'model', string[]>;

interface Inputs {
  traces?: TraceReader;
  /** The first is drawn, and the others are read out. */
  surfaces?: NamedSurface[];
  picks?: Deck;
  /** The start of the pick file, as it is on disk. */
  head?: Uint8Array;
  model?: Deck;
}

/** Any trace can be asked for at any time, so a pipe is copied to disk first. */
async function seekable(reader: TraceReader): Promise<TraceReader> {
  if (!reader.seekable) await reader.index();
  return reader;
}

const isGeoJsonName = (path: string | undefined): boolean => /\.(geo)?json$/i.test(path ?? '');

const namedSurfaces = ({ name, surfaces }: Horizons): NamedSurface[] =>
  surfaces.map((surface) => ({ name: surfaces.length > 1 ? `${name}: ${surface.name}` : name, surface }));

async function openInputs({ input, output, model, cardFile, gathers }: ViewParameters, run: Run): Promise<Inputs> {
  if (input === undefined && model === undefined && gathers !== undefined) return {};
  const named = model === undefined ? {} : { model: await run.openDeck(model) };
  if (input === undefined && (named.model || isGeoJsonName(output))) return named;
  const source = await run.files.open(input);
  const head = Uint8Array.from(await source.read(0, 1024));
  if (!named.model && (cardFile !== undefined || /^\s*\{\s*"/.test(decodeText(head)) || /\.mxc$/i.test(input ?? '')))
    return { model: await readDeck(source) };
  const content = (await holdsPicks(source, run)) ? { picks: await readDeck(source) } : await openContent(source, run);
  if ('traces' in content && content.traces.quantity.kind !== 'map')
    return { ...named, traces: await seekable(content.traces) };
  if (named.model) throw new UsageError('a model is drawn over traces, and these are none', { where: source.name });
  if ('traces' in content) return { surfaces: [{ name: source.name, surface: await readMapSurface(content.traces) }] };
  return 'picks' in content ? { ...content, head } : { surfaces: namedSurfaces(content.horizons) };
}

function openingCut(given: ViewParameters): Cut | undefined {
  const [kind, other] = CUT_FLAGS.filter((flag) => given[flag] !== undefined);
  if (other) throw new UsageError(`@{${kind}} and @{${other}} choose different cuts`, { hint: 'Keep one.' });
  return kind && { kind, at: given[kind] as number };
}

interface Served {
  jobs: Pick<Session, 'traces' | 'picks' | 'model'>;
  routes: Routes;
}

async function openPicks(
  { picks: deck, head, ...others }: Inputs,
  given: ViewParameters,
  only: JobParameters,
  output: Output,
  run: Run,
): Promise<Served> {
  if (Object.keys(others).length > 0)
    throw new UsageError('@{gathers} goes with velocity picks, and these are none', {
      where: given.input ?? given.model,
      hint: 'Give picks as @{input}, or leave that out to start from automatic ones.',
    });
  run.warnUnused(only.model, 'without a model');
  if (given.gathers === undefined) run.warnUnused([...only.traces, ...only.reading], 'without traces');
  else run.warnUnused(only.traces, 'with @{gathers}');
  warnOfIdleMeaning(run);
  const traces = given.gathers === undefined ? undefined : await run.openTraces(given.gathers);
  await output.check(run);
  const gathers = traces && (await Gathers.open(traces, run));
  const { job, routes } = await openPicksJob({ deck, head, gathers }, given, output, run);
  return { jobs: { picks: job }, routes };
}

async function openJob(given: ViewParameters, only: JobParameters, output: Output, run: Run): Promise<Served> {
  const opening = openingCut(given);
  const inputs = await openInputs(given, run);
  if (given.gathers === undefined) run.warnUnused(['matchBy'], 'without @{gathers}');
  if (inputs.picks || given.gathers !== undefined) return openPicks(inputs, given, only, output, run);
  const { traces: reader, surfaces = [], model: deck } = inputs;
  const [surface, ...horizons] = surfaces;
  const modelling = deck !== undefined || (!surface && given.output !== undefined);
  if (surface && given.output !== undefined)
    throw new UsageError('a surface cannot be edited, so @{output} has nothing to save');
  if (modelling && given.output !== undefined && !isGeoJsonName(given.output)) {
    throw new UsageError(
      `${deck ? 'a model' : 'with traces, @{output} takes a model that is drawn over them, and that'} is saved as GeoJSON`,
      {
        where: given.output,
        hint: 'Give it a name that ends in .geojson.',
      },
    );
  }
  run.warnUnused(only.picks, 'without picks');
  if (!modelling) run.warnUnused(only.model, 'without a model');
  if (!reader)
    run.warnUnused(
      [...only.traces, ...only.reading].filter((key) => !surface || key !== 'horizon'),
      'without traces',
    );
  else if (modelling) run.warnUnused(['overlay', 'horizon'], 'while a model is drawn');

  for (const name of modelling ? [] : given.horizon)
    horizons.push(...namedSurfaces(await openHorizons(await run.files.open(name), run)));
  warnOfIdleMeaning(run);
  const second = reader && !modelling ? given.overlay : undefined;
  const overlay = second === undefined ? undefined : await seekable(await run.openTraces(second));
  const cards = deck && given.cardFile !== undefined ? await run.openDeck(given.cardFile) : undefined;
  await output.check(run);

  const traces = reader && (await openTracesJob({ reader, overlay, horizons, opening }, run));
  // A line that is not there is better refused here than on the page.
  if (traces && opening) await readCut(traces.scene, opening, { columns: 1, rows: 1 }, new RequestWork());
  const viewed = surface ? openSurfaceJob(surface, horizons, run) : traces;
  const model = modelling
    ? await openModelJob({ deck, cards, scene: traces?.scene, opening }, given, output, run)
    : undefined;
  return { jobs: { traces: viewed?.job, model: model?.job }, routes: { ...viewed?.routes, ...model?.routes } };
}

const TRACE_ROUTES = ['GET /survey', 'GET /cut', 'GET /header', 'GET /gathers', 'GET /pick'];

/** Gives a way to ask which of these files have changed from now on. */
function watch(paths: readonly string[]): (some: readonly string[]) => string[] {
  const opened = new Map(paths.map((path) => [path, versionOf(path)]));
  return (some) =>
    some
      .filter((path) => opened.get(path) && versionOf(path) !== opened.get(path))
      .map((path) => `${path} has changed since it was opened; start usp view again to see it`);
}

export async function view(given: ViewParameters, only: JobParameters, run: Run): Promise<void> {
  const { input, overlay, gathers, model, cardFile, horizon, port = 0 } = given;
  const inputs = [input, overlay, gathers, model, cardFile, horizon].flatMap((path) => path ?? []);
  const output = new Output(given.output, inputs);
  const { jobs, routes } = await openJob(given, only, output, run);
  const changesIn = watch(inputs);
  const id = randomUUID();
  const session = (): Session => {
    const { path, written, version } = output;
    return { id, output: path, written, version, warnings: [...changesIn(inputs), ...run.report.warnings], ...jobs };
  };
  // Traces are read as they are asked for, by an index that no longer fits a file that has been rewritten.
  const readLater = jobs.traces?.surface
    ? []
    : (jobs.picks ? [gathers] : [input, overlay]).flatMap((path) => path ?? []);
  for (const [key, answer] of Object.entries(routes).filter(([each]) => TRACE_ROUTES.includes(each))) {
    routes[key] = (question) => {
      const [change] = changesIn(readLater);
      if (change) throw new UspError(change);
      return answer(question);
    };
  }
  const browser = given.noOpen ? undefined : browserCommand();
  const { server, address } = await listen(
    { ...routes, 'GET /session': session },
    {
      port,
      ownUserOnly: browser !== undefined,
      explain(error) {
        if (error instanceof UspError)
          error.spellOut((key, value) => run.spellOut(`@{${key}${value === undefined ? '' : `=${value}`}}`));
        return explain(error);
      },
    },
  );
  writeFullySync(1, Buffer.from(`${address.href}\n`));
  if (browser) openBrowser(browser, address.href, run);
  const tunnel = `; from another machine, first run ssh -L ${address.port}:127.0.0.1:${address.port} to this one`;
  run.note(
    `open that address in a browser${browser || !process.env.SSH_CONNECTION ? '' : tunnel}. Ctrl-C stops the viewer`,
  );
  await new Promise<void>((resolve) => run.signal?.addEventListener('abort', () => resolve()));
  server.close();
  server.closeAllConnections();
}
