import type { Arguments } from '../core/parameters';
import type { NamedPicks } from '../core/picks';
import type { Surface } from '../core/surface';
import type { TraceStream } from '../core/traces';
import { PICK_PARAMETERS } from '../formats/picks/read';
import { VI3D_PARAMETERS } from '../programs/vi3d/parameters';
import { gridVelocities } from '../programs/vi3d/vi3d';
import { readPickSource } from '../streams/picks';
import type { TraceReader } from '../streams/reader';
import { isTextSource } from '../streams/text';
import type { Destination, TraceContext } from '../streams/trace-context';
import { ArrayCollector, type TraceResult } from './arrays';
import {
  call,
  isBytesOrText,
  without,
  type CallSettings,
  type InOut,
  type Outcome,
  type TextInput,
  type TraceInput,
} from './call';
import { isPickObjects, picksFrom, type PickObjects } from './picks';
import { surfaceFrom } from './surfaces';

export type Vi3dOptions = Omit<Arguments<typeof VI3D_PARAMETERS>, 'crossValidate'> &
  InOut & {
    /** The traces that the result is to match: their order, line numbers, coordinates and sampling. */
    like?: TraceInput;
    /** Surfaces to interpolate along, as objects or as the bytes or text of their files. */
    horizon?: Surface | TextInput | readonly (Surface | TextInput)[];
    /** With kriging, the result also has `uncertainty`: the standard error of each sample, in the same order. */
    uncertainty?: boolean;
  };

/** Arrays, whatever the format of the main result. */
function collectedIn({ sink, codec }: ArrayCollector, run: TraceContext): Destination {
  const arrays = run.destination(async () => sink, '', codec);
  return {
    ...arrays,
    settings: (from) => arrays.settings(from, codec.name),
    traces: (request) => arrays.traces({ ...request, format: codec.name }),
  };
}

/**
 * Interpolates velocity functions to a regular cube, or to the traces of `like`.
 * @example
 * const functions = [{ di: 1, times: [0], velocities: [1500] }, { di: 3, times: [0], velocities: [2500] }];
 * const cube = await vi3d({ functions }, { minDi: 1, maxDi: 3, cellX: 25, radius: 50, length: 4, outputInterval: 4 });
 * cube.data; // 1500, 2000, 2500
 */
export async function vi3d<const Given extends Vi3dOptions>(
  input: PickObjects | TextInput | TraceInput,
  options: Given,
  settings: CallSettings = {},
): Promise<
  Outcome<Given, TraceResult> & (Given extends { uncertainty: true } ? { uncertainty: Float32Array } : unknown)
> {
  const { like, horizon = [], uncertainty, ...parameters }: Vi3dOptions = { ...options };
  const errors = uncertainty ? new ArrayCollector() : undefined;
  const result: object = await call('vi3d', without(VI3D_PARAMETERS, 'crossValidate'), parameters, settings, (run) => {
    const open = async (): Promise<TraceReader | NamedPicks> => {
      if (isPickObjects(input)) {
        run.warnUnused(Object.keys(PICK_PARAMETERS), 'on picks that are objects');
        return picksFrom('input', input);
      }
      if (!isBytesOrText(input)) return run.traces('input', input);
      const source = run.source('input', input);
      if (!(await isTextSource(source))) return run.readTraces(source);
      return readPickSource(source, run.given, run, { type: run.given.inputType, domain: run.given.inputDomain });
    };
    return gridVelocities(open, run.output, run.given, run, {
      like: like && (() => run.traces('like', like)),
      horizons: [horizon].flat().map((each, nth) => async () => {
        const name = `horizon[${nth}]`;
        return { name, surface: await surfaceFrom(name, each, run) };
      }),
      uncertainty: errors && collectedIn(errors, run),
    });
  });
  // They lie on the result's own grid, which need not be found twice.
  const gathered = await errors?.result(async () => ({}) as TraceStream);
  return { ...result, ...(gathered && { uncertainty: gathered.data }) } as never;
}
