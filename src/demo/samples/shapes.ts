// What the samples are made with: seeded numbers, curves and card columns.

/** Numbers from 0 up to 1 that are the same on every machine (Park and Miller's generator). */
export function seededRandom(seed: number): () => number {
  const modulus = 2 ** 31 - 1;
  let state = seed;
  return () => {
    state = (state * 48271) % modulus;
    return state / modulus;
  };
}

export type ShapePoint = readonly [x: number, z: number];

/** 1 at the centre, and about a third at one width from it. */
export const bell = (distance: number, width: number): number => Math.exp(-((distance / width) ** 2));

/** Rounds off the corners of a path by cutting them (Chaikin's method); its ends stay. */
export function smoothed(path: readonly ShapePoint[], passes: number): readonly ShapePoint[] {
  if (passes === 0) return path;
  const between = ([x0, z0]: ShapePoint, [x1, z1]: ShapePoint, t: number): ShapePoint => [
    x0 + t * (x1 - x0),
    z0 + t * (z1 - z0),
  ];
  const cut = path.slice(1).flatMap((to, i) => [between(path[i], to, 0.25), between(path[i], to, 0.75)]);
  return smoothed([path[0], ...cut, path[path.length - 1]], passes - 1);
}

/** A number set to the right of its columns. */
export const field = (value: number, width: number, decimals: number = 0): string =>
  value.toFixed(decimals).padStart(width);

export const deckText = (cards: readonly string[]): string => cards.map((card) => `${card}\n`).join('');
