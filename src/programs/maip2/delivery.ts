// Reads what the boat delivers, the log and the navigation, and settles which flags still have a say.
import type { Context } from '../../core/context';
import type { CableStore } from '../../geophysics/marine/navigation';
import type { Delivery } from './read-navigation';
import { FROM_HEADERS, requireGeometry, type LineInputs, type Maip2Parameters } from './settings';

type Key = keyof Maip2Parameters;

/** `given` comes back without the parameters that the files make idle. */
export async function readDelivery(
  inputs: LineInputs,
  typed: Maip2Parameters,
  cables: CableStore,
  context: Context,
): Promise<{ delivery: Delivery; given: Maip2Parameters }> {
  if ([typed.shots, typed.nav, typed.crs].every((each) => each === undefined))
    return { delivery: { cables }, given: typed };
  const delivery = await (await import('./read-navigation')).readNavigation(inputs, typed, cables, context);
  const { positions, groups } = delivery;
  const given = { ...typed };
  const idle = (keys: readonly Key[], why: string): void => {
    context.warnUnused(keys, why);
    for (const key of keys) Object.assign(given, { [key]: typeof given[key] === 'boolean' ? false : undefined });
  };
  if (typed.shots !== undefined) idle(['firstSourcePoint'], 'with @{shots}, which gives the shot points');
  if (typed.shots === FROM_HEADERS) idle(['shotsColumns'], 'without a log');
  if (positions) idle(['origin', 'azimuth'], `as ${positions.name} gives the positions`);
  else idle(['maxCrossline', ...(typed.origin === undefined ? (['crs'] as const) : [])], 'without positions');
  if (groups)
    idle(['firstDistance', 'lastDistance', 'distanceCards'], `as ${positions?.name} gives the groups' positions`);
  else idle(['reverseChannels'], 'without receiver records');
  requireGeometry(given, { sources: positions !== undefined, groups: groups !== undefined });
  return { delivery: given.crs === undefined && !positions ? { ...delivery, crs: undefined } : delivery, given };
}
