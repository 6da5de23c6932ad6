// A GeoJSON feature's name and velocity, from its properties.
import { parseNumber } from '../../core/numbers';
import { judgeVelocity } from '../../core/velocity-rule';
import { fitGradient } from '../../geophysics/models/gradient';
import type { Gradient, VelocityPoint } from '../../geophysics/models/model';
import { LARGEST } from '../cards/model/values';

export type Refuse = (what: string, hint?: string) => never;

/** Each property, and the other names that it goes by. Case, blanks and punctuation play no part. */
const SPELLINGS: Readonly<Record<string, readonly string[]>> = {
  name: [],
  velocity: ['vel', 'v', 'vp', 'v0', 'v00', 'vint'],
  dvdx: ['gradientx', 'xgradient', 'gradx', 'gx', 'kx'],
  dvdz: ['gradientz', 'zgradient', 'gradz', 'gz', 'kz', 'gradient', 'k'],
  x0: [],
  z0: [],
  points: [],
  ...Object.fromEntries([1, 2, 3].flatMap((n) => [`x${n}`, `z${n}`, `v${n}`]).map((key) => [key, []])),
};

const keyOf = (typed: string): string | undefined => {
  const plain = typed.toLowerCase().replace(/[^a-z\d]/g, '');
  return Object.keys(SPELLINGS).find((key) => key === plain || SPELLINGS[key].includes(plain));
};

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** A value as a message quotes it. */
export function quoted(value: unknown): string {
  if (value === undefined) return 'missing';
  if (Array.isArray(value) && value.some((each) => typeof each === 'object')) return 'a nested list';
  return isRecord(value)
    ? 'an object'
    : (typeof value === 'number' ? String(value) : String(JSON.stringify(value))).slice(0, 60);
}

/** A GIS keeps numbers as text in a column that was made as text. */
export function numberFrom(value: unknown, what: string, refuse: Refuse): number {
  const number = typeof value === 'string' ? parseNumber(value) : value;
  if (typeof number === 'number' && Math.abs(number) <= LARGEST) return number;
  const hint = /\d,\d/.test(typeof value === 'string' ? value : '')
    ? 'Write decimals with a point, and thousands with nothing between.'
    : undefined;
  return refuse(
    `${what} must be a number${typeof number === 'number' ? ' of ordinary size' : ''}, not ${quoted(value)}`,
    hint,
  );
}

export class FeatureProperties {
  /** Those that look like part of a velocity, but are not read. */
  readonly doubtful: string[] = [];
  readonly #values = new Map<string, { typed: string; value: unknown }>();

  constructor(
    properties: unknown,
    private readonly refuse: Refuse,
  ) {
    for (const [typed, value] of Object.entries(isRecord(properties) ? properties : {})) {
      // A table gives every feature every column, and leaves the unused ones empty.
      if (value === null || value === '') continue;
      const key = keyOf(typed);
      const earlier = key === undefined ? undefined : this.#values.get(key);
      if (earlier && earlier.value !== value) refuse(`it has both "${earlier.typed}" and "${typed}"`, 'Keep one.');
      if (key !== undefined) this.#values.set(key, { typed, value });
      else if (/^vel|grad|^dv|^[xzv]\d$/i.test(typed)) this.doubtful.push(typed);
    }
  }

  get name(): string | undefined {
    const value = this.#values.get('name')?.value;
    return typeof value === 'string' || typeof value === 'number' ? String(value) : undefined;
  }

  /** With `upward`, the drawing has depths as negative numbers, and so may the points here. */
  velocity(upward: boolean): Gradient | undefined {
    const depth = (z: number): number => (upward ? Math.abs(z) : z);
    const points = this.#points().map((point) => ({ ...point, z: depth(point.z) }));
    const listed = Array.isArray(this.#values.get('velocity')?.value);
    const velocity = listed ? undefined : this.#speed(this.#values.get('velocity')?.value, 'velocity');
    const [perX, perZ, x, z] = ['dvdx', 'dvdz', 'x0', 'z0'].map((key) => this.#number(key));
    if (points.length > 0 && (velocity !== undefined || perX !== 0 || perZ !== 0))
      this.refuse('it has both points and a velocity or gradient', 'Keep v1 to v3, or velocity, dvdx and dvdz.');
    if (velocity !== undefined) return { velocity, x, z: depth(z), perX, perZ };
    if (perX !== 0 || perZ !== 0) this.refuse('it has a gradient but no velocity', 'Give the velocity at x0 and z0.');
    if (points.length === 0) return undefined;
    if (points.length > 3) this.refuse(`a velocity is given by at most three points, not ${points.length}`);
    return (
      fitGradient(points) ??
      this.refuse(
        points.length === 2
          ? 'its two points are in one place but have different velocities'
          : 'its three points lie in a line, and their velocities fit no one gradient along it',
      )
    );
  }

  #number(key: string): number {
    const { typed = key, value = 0 } = this.#values.get(key) ?? {};
    return numberFrom(value, typed, this.refuse);
  }

  #speed(value: unknown, what: string): number | undefined {
    if (value === undefined || (typeof value === 'number' && judgeVelocity(value) === 'gap')) return undefined;
    const velocity = numberFrom(value, what, this.refuse);
    const verdict = judgeVelocity(velocity);
    if (verdict === 'fault') this.refuse(`${what} ${velocity} is negative`);
    return verdict === 'velocity' ? velocity : undefined;
  }

  /** From x1, z1, v1 and so on, or from a list of [x, z, v] or of { x, z, velocity }. */
  #points(): VelocityPoint[] {
    const columns = [1, 2, 3].flatMap((n) => {
      const velocity = this.#speed(this.#values.get(`v${n}`)?.value, `v${n}`);
      const point = { x: this.#number(`x${n}`), z: this.#number(`z${n}`) };
      if (!this.#values.has(`v${n}`) && (point.x !== 0 || point.z !== 0))
        this.refuse(`it has x${n} or z${n}, but no v${n}`);
      return velocity === undefined ? [] : [{ ...point, velocity }];
    });
    const asVelocity = this.#values.get('velocity')?.value;
    const list = this.#values.get('points')?.value ?? (Array.isArray(asVelocity) ? asVelocity : []);
    if (!Array.isArray(list)) this.refuse(`points must be a list of [x, z, velocity], not ${quoted(list)}`);
    const listed = list.flatMap((each: unknown) => {
      const parts = isRecord(each) ? [each.x, each.z, each.velocity ?? each.v] : each;
      if (!Array.isArray(parts) || parts.length !== 3 || parts.includes(undefined))
        this.refuse(`each point of a velocity must be [x, z, velocity], not ${quoted(each)}`);
      const [x, z] = ['x', 'z'].map((axis, at) => numberFrom(parts[at], `a point's ${axis}`, this.refuse));
      const velocity = this.#speed(parts[2], 'velocity');
      return velocity === undefined ? [] : [{ x, z, velocity }];
    });
    return [...columns, ...listed];
  }
}
