// The small steps between the big ones: keeping a part, and arithmetic.
import type { Arguments } from '../core/parameters';
import type { Surface } from '../core/surface';
import { readOutline } from '../formats/outline';
import { WINDOW_PARAMETERS, windowOf } from '../programs/window/settings';
import { windowSurface } from '../programs/window/surface';
import { windowTraces } from '../programs/window/window';
import { asWanted, writeSurface } from '../services/surfaces';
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
import { tracesOrSurfaceFrom } from './surfaces';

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
