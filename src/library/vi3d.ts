import type { Deck } from '../core/deck';
import type { Arguments } from '../core/parameters';
import type { NamedPicks } from '../core/picks';
import { PICK_PARAMETERS } from '../formats/picks/read';
import { VI3D_PARAMETERS } from '../programs/vi3d/parameters';
import { gridVelocities } from '../programs/vi3d/vi3d';
import type { TraceReader } from '../streams/reader';
import { isTextSource, readDeck } from '../streams/text';
import type { TraceResult } from './arrays';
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

export type Vi3dOptions = Omit<Arguments<typeof VI3D_PARAMETERS>, 'crossValidate'> & InOut;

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
