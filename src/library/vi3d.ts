import type { Arguments } from '../core/parameters';
import type { NamedPicks } from '../core/picks';
import { PICK_PARAMETERS } from '../formats/picks/read';
import { VI3D_PARAMETERS } from '../programs/vi3d/parameters';
import { gridVelocities } from '../programs/vi3d/vi3d';
import { readPickSource } from '../streams/picks';
import type { TraceReader } from '../streams/reader';
import { isTextSource } from '../streams/text';
import { type TraceResult } from './arrays';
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

export type Vi3dOptions = Omit<Arguments<typeof VI3D_PARAMETERS>, 'crossValidate'> &
  InOut & {
    /** The traces that the result is to match: their order, line numbers, coordinates and sampling. */
    like?: TraceInput;
  };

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
): Promise<Outcome<Given, TraceResult>> {
  const { like, ...parameters }: Vi3dOptions = { ...options };
  return call('vi3d', without(VI3D_PARAMETERS, 'crossValidate'), parameters, settings, (run) => {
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
    });
  });
}
