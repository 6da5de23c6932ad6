// The small steps between the big ones: keeping a part, and arithmetic.
import type { Arguments } from '../core/parameters';
import type { Surface } from '../core/surface';
import { readOutline } from '../formats/outline';
import { calcTraces } from '../programs/calc/calc';
import { openOther, otherOfTraces, type Other } from '../programs/calc/others';
import { CALC_PARAMETERS, checkCall, type CalcParameters } from '../programs/calc/settings';
import { calcSurface } from '../programs/calc/surface';
import { WINDOW_PARAMETERS, windowOf } from '../programs/window/settings';
import { windowSurface } from '../programs/window/surface';
import { windowTraces } from '../programs/window/window';
import { asWanted, writeSurface } from '../services/surfaces';
import { arraySource, type TraceArrays, type TraceResult } from './arrays';
import {
  call,
  isBytesOrText,
  type Call,
  type CallSettings,
  type InOut,
  type Outcome,
  type TextInput,
  type TraceInput,
} from './call';
import { isPickObjects, picksFrom, type PickObjects } from './picks';
import { surfaceFrom, tracesOrSurfaceFrom } from './surfaces';

/** Traces give traces, and a surface gives a surface. */
type SameKind<Input> = Input extends Surface | string
  ? Surface
  : Input extends TraceArrays
    ? TraceResult
    : Surface | TraceResult;

export type WindowOptions = Arguments<typeof WINDOW_PARAMETERS> &
  InOut & {
    /** GeoJSON, as an object, text or bytes. */
    polygon?: TextInput | object;
  };

/**
 * Keeps part of some traces or of a surface. A range is text, as `FIRST:LAST:STEP`.
 * @example
 * const traces = { data: [1, 2, 3, 4, 5, 6, 7, 8, 9], shape: [3, 3], axis: { step: 4 } };
 * (await window(traces, { traces: '2:', z: '4:8' })).data; // 5, 6, 8, 9
 */
export function window<Input extends Surface | TextInput | TraceInput, const Given extends WindowOptions>(
  input: Input,
  options: Given,
  settings: CallSettings = {},
): Promise<Outcome<Given, SameKind<Input>>> {
  const { polygon, ...parameters }: WindowOptions = options ?? {};
  return call('window', WINDOW_PARAMETERS, parameters, settings, async (run) => {
    const { given, output } = run;
    const deck = polygon && (await run.deck('polygon', isBytesOrText(polygon) ? polygon : JSON.stringify(polygon)));
    const kept = windowOf(given, deck ? readOutline(deck) : undefined);
    const content = await tracesOrSurfaceFrom(input, run);
    if ('traces' in content) return windowTraces(content.traces, kept, output, given, run);
    const surface = await windowSurface(content, kept, run);
    return run.encoded ? writeSurface(surface, content.format, output, given, run) : asWanted(surface, given, run);
  });
}

type OtherInput = Surface | PickObjects | TextInput | TraceInput;

export type CalcOptions = Arguments<typeof CALC_PARAMETERS> &
  InOut & {
    /** Cubes, picks and surfaces, by the names that the expressions use. */
    with?: Record<string, OtherInput>;
  };

async function otherFrom(name: string, input: OtherInput, run: Call<CalcParameters>): Promise<Other> {
  if (isBytesOrText(input)) return openOther(run.source(name, input), run.given, run);
  if (isPickObjects(input)) return picksFrom(name, input);
  if (!(input as TraceArrays)?.data)
    return { name, surface: await surfaceFrom(name, input as Surface, run, undefined, false) };
  const { source, codec } = arraySource(name, input as TraceArrays);
  return otherOfTraces(await run.readSecondTraces(source, codec), run);
}

/**
 * Does arithmetic on the samples and header words of traces, or on a surface.
 * @example
 * const traces = { data: [10, 20, 30, 40], shape: [2, 2], axis: { step: 4 } };
 * const b = { ...traces, data: [1, 2, 3, 4] };
 * (await calc(traces, { value: 'z > 0 ? a - b : a', with: { b } })).data; // 10, 18, 30, 36
 */
export function calc<Input extends Surface | TextInput | TraceInput, const Given extends CalcOptions>(
  input: Input,
  options: Given,
  settings: CallSettings = {},
): Promise<Outcome<Given, SameKind<Input>>> {
  const { with: inputs, ...parameters }: CalcOptions = options ?? {};
  return call('calc', CALC_PARAMETERS, parameters, settings, async (run) => {
    const { given, output } = run;
    checkCall(given, Object.keys(inputs ?? {}));
    const content = await tracesOrSurfaceFrom(input, run);
    const others = new Map<string, Other>();
    for (const [name, other] of Object.entries(inputs ?? {})) others.set(name, await otherFrom(name, other, run));
    if ('traces' in content) return calcTraces(content.traces, others, output, given, run);
    const surface = await calcSurface(content, others, given, run);
    return run.encoded ? writeSurface(surface, content.format, output, given, run) : asWanted(surface, given, run);
  });
}
