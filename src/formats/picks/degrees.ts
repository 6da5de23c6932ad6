// Picks that are placed by longitude and latitude, in which no distance can be measured.
import type { Messages } from '../../core/host';
import { UsageError } from '../../core/errors';
import { rangeOf } from '../../core/numbers';
import { isLocated, type NamedPicks, type VelocityFunction } from '../../core/picks';
import { crsNamed, projectorFor, utmCodeAt } from '../navigation/crs';

/** No survey is wider than this many degrees, and none is as small in metres or feet. */
const WIDEST = 10;

/** Places on the globe that lie close together, and are mostly given to more decimals than a length would be. */
function looksLikeDegrees(functions: readonly VelocityFunction[]): boolean {
  if (!functions.every(({ x = NaN, y = NaN }) => Math.abs(x) <= 360 && Math.abs(y) <= 90)) return false;
  const spans = [functions.map(({ x = NaN }) => x), functions.map(({ y = NaN }) => y)].map(rangeOf);
  const fine = functions.filter(({ x, y }) => [x, y].every((each) => /\.\d{3}/.test(String(each))));
  return spans.every(({ min, max }) => max - min <= WIDEST) && 2 * fine.length > functions.length;
}

const toMillimetres = (length: number): number => Number(length.toFixed(3));

/** The picks with eastings and northings in the system `crs`, or with their line numbers alone. */
export async function projectedPicks(
  named: NamedPicks,
  crs: string | undefined,
  messages: Messages,
): Promise<NamedPicks> {
  const { name, picks } = named;
  const { functions, unnumbered, degrees: stated } = picks;
  if (!isLocated(functions)) return named;
  const system = crs === undefined ? undefined : await crsNamed(crs);
  const geographic = system?.unit === 'degrees';
  if (!(geographic || (stated ?? looksLikeDegrees(functions)))) return named;
  const [{ x = 0, y = 0 }] = functions;
  if (geographic && Math.abs(y) > 90)
    throw new UsageError(`@{crs} ${crs} is in degrees, but x ${x}, y ${y} is not`, {
      where: name,
      hint: 'Name the projection that the picks are in.',
    });
  const what = `x and y ${stated || geographic ? 'are' : 'look like'} longitude and latitude`;
  const otherwise = stated || geographic ? '' : 'if they are lengths, name their columns x_m and y_m';
  const project = system && !geographic ? await projectorFor(system) : undefined;
  const placed = (place: (picked: VelocityFunction) => Pick<VelocityFunction, 'x' | 'y'>): NamedPicks => ({
    name,
    picks: { ...picks, degrees: false, functions: functions.map((picked) => ({ ...picked, ...place(picked) })) },
  });
  if (project) {
    messages.note(`${name}: ${what}, so they are projected into ${crs}${otherwise && `; ${otherwise}`}`);
    return placed(({ x = NaN, y = NaN }) => {
      const point = Math.abs(y) <= 90 ? project(y, x) : undefined;
      if (point && Number.isFinite(point.x + point.y)) return { x: toMillimetres(point.x), y: toMillimetres(point.y) };
      throw new UsageError(`longitude ${x}, latitude ${y} has no place in ${crs}`, {
        where: name,
        hint: 'Check @{crs}, and that the two columns are not swapped.',
      });
    });
  }
  if (!unnumbered) {
    messages.note(`${name}: ${what}, which place no grid; a projected @{crs} makes use of them`);
    return placed(() => ({ x: undefined, y: undefined }));
  }
  throw new UsageError(
    `its ${what}, ${system && !geographic ? `and the projection of ${crs} is not built in` : 'in which distances cannot be measured'}`,
    {
      where: name,
      hint: `Give a projected @{crs}, such as ${utmCodeAt(y, x)} for their UTM zone on WGS 84${otherwise && `; ${otherwise}`}.`,
    },
  );
}
