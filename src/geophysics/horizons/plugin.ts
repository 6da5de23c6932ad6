// The built-in map properties. NaN matches none of them.
import type { Band, MapProperty, Search } from '../../core/kernel';
import type { Registry } from '../../core/registry';

function firstInBand(samples: Float32Array, { low, high }: Band, reverse: boolean): number {
  const step = reverse ? -1 : 1;
  for (let i = reverse ? samples.length - 1 : 0; i >= 0 && i < samples.length; i += step) {
    if (samples[i] >= low && samples[i] <= high) return i;
  }
  return -1;
}

function firstCrossing(samples: Float32Array, { value, reverse }: Search): number {
  const step = reverse ? -1 : 1;
  let before = NaN;
  for (let i = reverse ? samples.length - 1 : 0; i >= 0 && i < samples.length; i += step) {
    // An infinite sample is damage, and says nothing of where the value was passed.
    const here = Number.isFinite(samples[i]) ? samples[i] : NaN;
    if (here === value) return i;
    if ((before < value && here > value) || (before > value && here < value)) {
      return i - step * ((here - value) / (here - before));
    }
    before = here;
  }
  return -1;
}

function banded(band: (search: Search) => Band): Pick<MapProperty, 'band' | 'find'> {
  return { band, find: (samples, search) => firstInBand(samples, band(search), search.reverse) };
}

export const PROPERTIES: readonly MapProperty[] = [
  {
    name: 'eq',
    describe: 'The first sample that equals the value, give or take --within',
    ...banded(({ value, within }) => ({ low: value - within, high: value + within })),
  },
  {
    name: 'ge',
    describe: 'The first sample at or above the value',
    ignoresWithin: true,
    ...banded(({ value }) => ({ low: value, high: Infinity })),
  },
  {
    name: 'le',
    describe: 'The first sample at or below the value',
    ignoresWithin: true,
    ...banded(({ value }) => ({ low: -Infinity, high: value })),
  },
  {
    name: 'cross',
    describe: 'Where the trace first passes through the value, interpolated between samples',
    ignoresWithin: true,
    find: firstCrossing,
    possible: (min, max, { value }) => min <= value && value <= max,
  },
];

export default function properties(registry: Registry): void {
  for (const property of PROPERTIES) registry.add('property', property);
}
