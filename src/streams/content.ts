// Tells velocity picks from traces and surfaces, for the programs that show any of the three.
import type { VelocityKind } from '../core/axis';
import { Context } from '../core/context';
import { Deck } from '../core/deck';
import { UspError } from '../core/errors';
import { silentHost } from '../core/host';
import { PICKS_FAMILY, type NamedPicks, type PickParser, type VelocityFunction } from '../core/picks';
import { MOST_SECONDS, PICK_PARAMETERS, readPicks, type PickParameters } from '../formats/picks/read';
import { readPickSource } from './picks';
import type { Source } from './source';
import { BY_NAME, openContent, surfaceFormatOf, type Content } from './surfaces';
import { headText, isTextSource } from './text';
import { READ_PARAMETERS, type TraceContext } from './trace-context';

export type PickFile = NamedPicks & { parser: PickParser };
export type AnyContent = Content | { picks: PickFile };

/** A grid's column of x, y and z also reads as a function, but its y is no time, or its z does not rise as velocity does. */
const isLikely = ({ times, velocities }: VelocityFunction): boolean =>
  times[times.length - 1] <= 1000 * MOST_SECONDS && velocities[times.length - 1] > 1.1 * velocities[0];

/** A table whose columns have no names could be picks or a surface's points, so its values decide. */
export async function holdsPicks(source: Source, { registry, report: { parameters } }: Context): Promise<boolean> {
  if (parameters.inputFormat !== undefined || !(await isTextSource(source))) return false;
  if (Object.keys(PICK_PARAMETERS).some((key) => key in parameters)) return true;
  const head = new Deck(source.name, await headText(source));
  const parser = registry.surestParser(PICKS_FAMILY, head);
  if (!parser) return false;
  if (Number(parser.detect(head)) >= BY_NAME || !(await surfaceFormatOf(source, registry))) return true;
  const quiet = new Context('', {}, {}, { registry, host: silentHost, speller: () => undefined });
  try {
    const { functions } = readPicks(head, {}, quiet);
    return functions.filter(isLikely).length > functions.length / 2;
  } catch (error) {
    if (error instanceof UspError) return false;
    throw error;
  }
}

/** What the user says of the picks' type and domain comes before what the file says. */
export async function openAnyContent(
  source: Source,
  given: PickParameters,
  { type, domain }: Partial<VelocityKind>,
  context: TraceContext,
): Promise<AnyContent> {
  if (!(await holdsPicks(source, context))) {
    context.warnUnused([...Object.keys(PICK_PARAMETERS), 'inputType'], 'without velocity picks');
    return openContent(source, context);
  }
  const ofTraces = Object.keys(READ_PARAMETERS).filter((key) => key !== 'sampleDomain');
  context.warnUnused(ofTraces, 'on velocity picks');
  const file = await readPickSource(source, given, context, { type, domain });
  Object.assign(file.picks, { type: type ?? file.picks.type, domain: domain ?? file.picks.domain });
  return { picks: file };
}
