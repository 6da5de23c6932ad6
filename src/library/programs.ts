// The programs on data in memory. Their parameters are the commands' long flags, in camel case.
import type { Deck } from '../core/deck';
import { UsageError } from '../core/errors';
import { checkValues, type Arguments, type ParameterTable } from '../core/parameters';
import type { NamedPicks, Picks } from '../core/picks';
import type { Surface } from '../core/surface';
import { PICK_PARAMETERS } from '../formats/picks/read';
import { readMapSurface } from '../formats/surfaces/trace-map';
import { convertTraces } from '../programs/convert/convert';
import { indexLine } from '../programs/maip2/maip2';
import { CARD_KEYS, MAIP2_PARAMETERS, type CardKey, type Maip2Parameters } from '../programs/maip2/settings';
import { extractMap, toDestination, toSurface } from '../programs/mapextract/mapextract';
import { MAPEXTRACT_PARAMETERS } from '../programs/mapextract/request';
import { MIROR_PARAMETERS } from '../programs/miror/change';
import { mirrorRecords } from '../programs/miror/miror';
import { MXCVEL_PARAMETERS, readModel } from '../programs/mxcvel/inputs';
import { fillModel } from '../programs/mxcvel/mxcvel';
import { VI3D_PARAMETERS } from '../programs/vi3d/parameters';
import { gridVelocities } from '../programs/vi3d/vi3d';
import { fromPicks } from '../programs/vomit/from-picks';
import { fromTraces } from '../programs/vomit/from-traces';
import { VOMIT_PARAMETERS } from '../programs/vomit/plan';
import { convertVelocities } from '../programs/vomit/vomit';
import type { TraceReader } from '../streams/reader';
import { isTextSource, readDeck } from '../streams/text';
import { READ_PARAMETERS } from '../streams/trace-context';
import type { TraceArrays, TraceResult } from './arrays';
import {
  call,
  isBytesOrText,
  type CallSettings,
  type InOut,
  type Outcome,
  type TextInput,
  type TraceInput,
} from './call';
import { isPickObjects, modelFrom, PickCollector, picksFrom, type ModelObject, type PickObjects } from './objects';

export type Maip2Options = Arguments<typeof MAIP2_PARAMETERS> & Partial<Record<CardKey, TextInput>> & InOut;
export type Vi3dOptions = Omit<Arguments<typeof VI3D_PARAMETERS>, 'crossValidate'> & InOut;
export type MapextractOptions = Arguments<typeof MAPEXTRACT_PARAMETERS> & { value: number } & InOut;
export type MirorOptions = Arguments<typeof MIROR_PARAMETERS> & InOut;
export type VomitOptions = Omit<Arguments<typeof VOMIT_PARAMETERS>, 'to'> & InOut;
export type MxcvelOptions = Arguments<typeof MXCVEL_PARAMETERS> &
  InOut & {
    /** The grid and velocity cards, for a model in mxc form. */
    cards?: TextInput;
    /** A velocity field to use as a backdrop. */
    input?: TraceInput;
  };

/** A table of parameters without those that only the command line has. */
const without = <Table extends ParameterTable>(table: Table, key: string): Table =>
  Object.fromEntries(Object.entries(table).filter(([each]) => each !== key)) as Table;

/**
 * Puts a marine line's geometry into its trace headers.
 * @example
 * const shots = { data: new Float32Array(2 * 3 * 4), shape: [2, 3, 4] };
 * const line = await maip2(shots, { metric: true, groupInterval: 25, sourceInterval: 25, firstDistance: 150, lastDistance: 100 });
 * line.headers.DphInd; // 1, 2, 3, 3, 4, 5
 */
export function maip2<const Given extends Maip2Options>(
  input: TraceInput,
  options: Given,
  settings: CallSettings = {},
): Promise<Outcome<Given, TraceResult>> {
  const keys = CARD_KEYS.filter((key) => options?.[key] !== undefined);
  const named = Object.fromEntries(keys.map((key) => [key, key]));
  const table = {
    ...MAIP2_PARAMETERS,
    ...Object.fromEntries(CARD_KEYS.map((key) => [key, { type: 'text' } as const])),
  };
  return call('maip2', table, { ...options, ...named }, settings, async (run) => {
    const inputs = {
      traces: () => run.traces('input', input),
      deck: (key: string) => run.deck(key, options[key as CardKey] as TextInput),
    };
    await indexLine(inputs, run.output, run.given as Maip2Parameters, run);
  });
}

/**
 * Interpolates velocity functions to a regular cube.
 * @example
 * const functions = [{ di: 1, times: [0], velocities: [1500] }, { di: 3, times: [0], velocities: [2500] }];
 * const cube = await vi3d({ functions }, { minDi: 1, maxDi: 3, cellX: 25, radius: 50, length: 4, outputInterval: 4 });
 * cube.data; // 1500, 2000, 2500
 */
export function vi3d<const Given extends Vi3dOptions>(
  input: PickObjects | TextInput | TraceInput,
  options: Given,
  settings: CallSettings = {},
): Promise<Outcome<Given, TraceResult>> {
  return call('vi3d', without(VI3D_PARAMETERS, 'crossValidate'), { ...options }, settings, (run) => {
    const open = async (): Promise<TraceReader | Deck | NamedPicks> => {
      if (isPickObjects(input)) {
        run.warnUnused(Object.keys(PICK_PARAMETERS), 'on picks that are objects');
        return picksFrom('input', input);
      }
      if (!isBytesOrText(input)) return run.traces('input', input);
      const source = run.source('input', input);
      return (await isTextSource(source)) ? readDeck(source) : run.readTraces(source);
    };
    return gridVelocities(open, run.output, run.given, run);
  });
}

/**
 * Fills a model's regions with their velocities.
 * @example
 * const grid = { startX: 0, nx: 1, dx: 10, startZ: 0, nz: 3, dz: 50 };
 * const velocity = [{ x: 0, z: 0, velocity: 1500 }, { x: 0, z: 100, velocity: 2000 }];
 * const field = await mxcvel({ grid, regions: [{ outline: [0, 0, 10, 0, 10, 100, 0, 100], velocity }] }, { units: 'm' });
 * field.data; // 1500, 1750, 2000
 */
export function mxcvel<const Given extends MxcvelOptions = MxcvelOptions>(
  model: ModelObject | TextInput,
  options?: Given,
  settings: CallSettings = {},
): Promise<Outcome<Given, TraceResult>> {
  const { cards, input, ...parameters }: MxcvelOptions = options ?? {};
  return call('mxcvel', MXCVEL_PARAMETERS, parameters, settings, async (run) => {
    if (isBytesOrText(model) !== (cards !== undefined))
      throw new UsageError('a model in mxc form needs @{cards}, and one that is an object takes none');
    const inputs = isBytesOrText(model)
      ? readModel(await run.deck('cards', cards ?? ''), await run.deck('model', model), input !== undefined, run)
      : modelFrom('model', model, input !== undefined);
    await fillModel(inputs, input && (await run.traces('input', input)), run.output, run.given, run);
  });
}

/**
 * Maps the depth or time at which each trace reaches a value. The result is a `Surface`, unless a format is named.
 * @example
 * const cube = { data: [1, 2, 3, 3, 3, 3, 0, 0, 0], shape: [1, 3, 3], axis: { step: 10, domain: 'depth' } };
 * const surface = await mapextract(cube, { value: 3 });
 * surface.values; // 20, 0, NaN
 */
export function mapextract<const Given extends MapextractOptions>(
  input: TraceInput,
  options: Given,
  settings: CallSettings = {},
): Promise<Outcome<Given, Surface>> {
  return call('mapextract', MAPEXTRACT_PARAMETERS, { ...options }, settings, (run) => {
    if (!run.encoded) run.warnUnused(['mask'], 'on a surface, which holds NaN where there is no match');
    const output = run.encoded ? toDestination(run.output, run.given, run) : toSurface;
    return extractMap(() => run.traces('input', input), output, run.given, run);
  });
}

/**
 * Pads each record with mirrored traces, or takes the padding off again.
 * @example
 * const padded = await miror({ data: [1, 2, 3, 4], shape: [1, 4, 1] }, { size: 3 });
 * padded.data; // 3, 2, 1, 2, 3, 4, 3, 2
 * (await miror(padded, { remove: true })).data; // 1, 2, 3, 4
 */
export function miror<const Given extends MirorOptions = MirorOptions>(
  input: TraceInput,
  options?: Given,
  settings: CallSettings = {},
): Promise<Outcome<Given, TraceResult>> {
  return call('miror', MIROR_PARAMETERS, { ...options }, settings, (run) =>
    mirrorRecords(() => run.traces('input', input), run.output, run.given, run),
  );
}

/**
 * Converts velocities between types and domains. Picks give `Picks` unless they are sampled, and traces give traces.
 * @example
 * const rms = { functions: [{ di: 1, times: [1000, 2000], velocities: [1000, 5000] }] };
 * const { functions } = await vomit(rms, { outputType: 'int' });
 * functions[0].velocities; // 1000, 7000
 */
export function vomit<
  Input extends PickObjects | TextInput | TraceInput,
  const Given extends VomitOptions = VomitOptions,
>(
  input: Input,
  options?: Given,
  settings: CallSettings = {},
): Promise<
  Outcome<
    Given,
    Given extends { outputInterval: number }
      ? TraceResult
      : Input extends PickObjects | string
        ? Picks
        : Input extends TraceArrays
          ? TraceResult
          : Picks | TraceResult
  >
> {
  return call('vomit', without(VOMIT_PARAMETERS, 'to'), { ...options }, settings, async (run) => {
    const collector = new PickCollector();
    const { codec } = run.encoded ? {} : run.output.settings();
    const usual = codec && { codec, parser: collector };
    if (isPickObjects(input)) {
      run.warnUnused(['from', ...Object.keys(PICK_PARAMETERS)], 'on picks that are objects');
      await fromPicks(picksFrom('input', input), collector, { ...run.output, usual }, run.given, run);
    } else if (isBytesOrText(input))
      await convertVelocities(async () => run.source('input', input), { ...run.output, usual }, run.given, run);
    else await fromTraces(await run.traces('input', input), { ...run.output, usual }, run.given, run);
    const picks = collector.parse();
    return picks.functions.length > 0 ? picks : undefined;
  });
}

/**
 * Takes traces from arrays or any format, to arrays or any format.
 * @example
 * const { bytes } = await convert({ data: [1, 2, 3, 4], shape: [2, 2], axis: { step: 4 } }, { format: 'segy' });
 * (await convert(bytes)).data; // 1, 2, 3, 4
 */
export function convert<const Given extends InOut = InOut>(
  input: TraceInput,
  options?: Given,
  settings: CallSettings = {},
): Promise<Outcome<Given, TraceResult>> {
  return call('convert', {}, { ...options }, settings, async (run) =>
    convertTraces(await run.traces('input', input), run.output),
  );
}

/**
 * Reads a map that mapextract has written as traces.
 * @example
 * const cube = { data: [1, 2, 3, 3, 3, 3], shape: [1, 2, 3], axis: { step: 10, domain: 'depth' } };
 * const { bytes } = await mapextract(cube, { value: 3, format: 'usp' });
 * (await readSurface(bytes)).values; // 20, 0
 */
export async function readSurface(
  input: TraceInput,
  options: Arguments<typeof READ_PARAMETERS> = {},
  settings: CallSettings = {},
): Promise<Outcome<unknown, Surface>> {
  checkValues(READ_PARAMETERS, options);
  return call('convert', {}, options, settings, async (run) => readMapSurface(await run.traces('input', input)));
}
