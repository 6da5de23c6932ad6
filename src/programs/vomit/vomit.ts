import type { Opener } from '../../core/context';
import { UspError } from '../../core/errors';
import { readPickSource } from '../../streams/picks';
import type { Source } from '../../streams/source';
import { isTextSource } from '../../streams/text';
import type { TraceContext } from '../../streams/trace-context';
import { fromPicks } from './from-picks';
import { fromTraces } from './from-traces';
import { chosenFormat, inputFormat, type VelocityDestination, type VomitParameters } from './plan';

/** Converts velocity functions, as picks or traces, between formats, types and domains. */
export async function convertVelocities(
  open: Opener<Source>,
  destination: VelocityDestination,
  given: VomitParameters,
  context: TraceContext,
): Promise<void> {
  const format = inputFormat(given, context);
  const source = await open();
  const text = await isTextSource(source);
  if (text && format?.codec) {
    throw new UspError(`it is a text file, not ${format.codec.name} traces`, {
      where: source.name,
      hint: 'Leave out @{from} to have the format found; lists of tnmo= and vnmo= are @{from} par.',
    });
  }
  if (!text && !format?.parser)
    return fromTraces(await context.readTraces(source, format?.codec), destination, given, context);
  const { parser, ...read } = await readPickSource(source, given, context, {
    ...(format?.parser && { parser: format.parser, format: format.name }),
    type: given.inputType,
    domain: given.inputDomain,
    writesCdps: chosenFormat(destination, given, context)?.parser?.placesByCdp,
  });
  await fromPicks(read, parser, destination, given, context);
}
