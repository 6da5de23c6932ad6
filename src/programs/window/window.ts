// Keeps some of the traces, and some of their samples.
import type { Context } from '../../core/context';
import { tiedWorld } from '../../geophysics/ground';
import { copyTraces, withRequest } from '../../services/copy-traces';
import { crsOf, SURFACE_PARAMETERS } from '../../services/surfaces';
import { Survey } from '../../services/survey';
import type { TraceReader } from '../../streams/reader';
import type { Destination } from '../../streams/trace-context';
import { chooseTraces } from './choose';
import { sampleWindow } from './samples';
import type { Window, WindowParameters } from './settings';

export async function windowTraces(
  whole: TraceReader,
  window: Window,
  destination: Destination,
  given: WindowParameters,
  context: Context,
): Promise<void> {
  context.warnUnused(
    Object.keys(SURFACE_PARAMETERS).filter((key) => key !== 'tie' && key !== 'crs'),
    'on traces',
  );
  if (!window.where && !window.outline) context.warnUnused(['tie'], 'without @{polygon} or @{where}');
  const { z, ...choices } = window;
  const chooses = Object.values(choices).some(Boolean);
  const crs = given.crs && crsOf(whole.crs, given, context);
  const input = chooses
    ? await chooseTraces(new Survey(whole, { tied: tiedWorld(given.tie, context) }), window, context)
    : whole;
  const samples = z && (await sampleWindow(new Survey(input), z, context));
  const cut = chooses && input.traceCount !== whole.traceCount;
  await copyTraces(
    input,
    cut ? withRequest(destination, { cut, recordsChanged: true }) : destination,
    { ...samples, crs },
    context,
  );
}
