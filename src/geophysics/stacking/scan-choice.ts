// What a few supergathers say of a survey: its frequencies, its balance, its unit, its water, and the velocities to scan.
import { median, range } from 'd3-array';
import { METRES, type LengthUnit } from '../../core/axis';
import { conditioner } from './conditioning';
import { rmsAt } from './layering';
import type { Mutes, TimeAxis } from './moveout';
import { Picker, unitOfWater, type Setting } from './picking';
import type { Gather, Scan } from './semblance';

function* tracesOf(gathers: readonly Gather[], { count }: TimeAxis): Generator<Float32Array> {
  for (const { samples } of gathers)
    for (let first = 0; first < samples.length; first += count) yield samples.subarray(first, first + count);
}

/** In ms: ground roll or hiss should not set the gate. */
const GATES = { least: 16, most: 60, usual: 40 };

/** One period, as an even count of samples. A narrow band's autocorrelation is first 0 at a quarter of that. */
export function gateFor(gathers: readonly Gather[], axis: TimeAxis): number {
  const lags = Math.min(axis.count, Math.ceil(GATES.most / 4 / axis.step) + 2);
  const level = conditioner({ agc: 500 }, axis);
  const sums = new Float64Array(lags);
  for (const given of tracesOf(gathers, axis)) {
    const trace = given.map((value) => (Number.isFinite(value) ? value : 0));
    level(trace);
    for (let lag = 0; lag < lags; lag++)
      for (let j = lag; j < trace.length; j++) sums[lag] += trace[j] * trace[j - lag];
  }
  // White noise adds only to lag 0, so it hardly moves the crossing.
  const lag = sums.findIndex((sum) => sum <= 0);
  const crossing = lag - sums[lag] / (sums[lag] - sums[lag - 1]);
  const period = lag < 0 ? GATES.most : lag === 0 || sums[1] < 0.05 * sums[0] ? GATES.usual : 4 * axis.step * crossing;
  const least = Math.min(GATES.least, 16 * axis.step);
  return 2 * axis.step * Math.max(1, Math.round(Math.max(least, Math.min(GATES.most, 1.1 * period)) / (2 * axis.step)));
}

/** A few traces outweigh the rest, as under ground roll or with bad channels, so semblance would see only those. */
export function isUnbalanced(gathers: readonly Gather[], axis: TimeAxis): boolean {
  const window = Math.ceil(axis.count / 6);
  const shares = gathers.flatMap((gather) =>
    // The first window is left out, as the far traces have yet to start there.
    range(window, axis.count, window).flatMap((first) => {
      const energies = Array.from(tracesOf([gather], axis), (trace) =>
        trace.subarray(first, first + window).reduce((sum, value) => sum + value * value, 0),
      ).filter((energy) => energy > 0 && energy < Infinity);
      const total = energies.reduce((sum, energy) => sum + energy, 0);
      return total > 0 ? 1 / energies.reduce((sum, energy) => sum + (energy / total) ** 2, 0) / energies.length : [];
    }),
  );
  return (median(shares) ?? 1) < 0.5;
}

export interface VelocityRange {
  vmin: number;
  vmax: number;
  dv: number;
}

/** `either` is for land whose unit is not known. */
const RANGES = {
  marine: { m: [1350, 5010, 15], ft: [4400, 16400, 50] },
  land: { m: [1000, 6500, 25], ft: [3000, 21000, 75], either: [1000, 16000, 50] },
} as const;

/** An RMS velocity beyond these is hardly in the other unit. */
const SURELY = { m: 4200, ft: 6500 };

export const velocitiesIn = ({ vmin, vmax, dv }: VelocityRange): number[] =>
  range(Math.floor((vmax - vmin) / dv + 1e-6) + 1).map((nth) => vmin + nth * dv);

/** Picks them over all that is likely in feet or in metres. `stated` is the header's unit, which only water overrules. */
export function settingOf(
  supergathers: readonly (readonly Gather[])[],
  sampling: Omit<Scan, 'velocities'>,
  stated?: LengthUnit,
): Setting & { water?: number } {
  const [least, most] = [1000, 6500 / METRES[stated ?? 'ft']].map(Math.log);
  const picker = new Picker(
    { ...sampling, velocities: range(least, most, 0.012).map(Math.exp) },
    { unit: stated, water: 'unknown' },
  );
  const found = supergathers
    .flatMap((gathers) => picker.analyse([gathers]))
    .filter(({ reflections }) => reflections.length > 0);
  const waters = found.flatMap(({ seaBed, layering }) => (seaBed ? layering.velocities[0] : []));
  const water = Math.round(median(waters) ?? NaN);
  if (2 * waters.length >= found.length && unitOfWater(water)) return { unit: unitOfWater(water), water };
  const usual =
    median(found.flatMap(({ layering, reflections }) => reflections.map(({ time }) => rmsAt(layering, time)))) ?? NaN;
  return { unit: stated ?? (usual < SURELY.m ? 'm' : usual > SURELY.ft ? 'ft' : undefined) };
}

export function rangeFor({ unit, water }: Setting): VelocityRange {
  const [vmin, vmax, dv] = water && unit ? RANGES.marine[unit] : RANGES.land[unit ?? 'either'];
  return { vmin, vmax, dv };
}

/** All the choices at once, for a caller that overrules none. The gathers must have been conditioned. */
export function chooseScan(
  supergathers: readonly (readonly Gather[])[],
  axis: TimeAxis,
  mutes: Mutes,
  stated?: LengthUnit,
): { scan: Scan; setting: Setting } {
  const sampling = {
    axis,
    mutes,
    gate: gateFor(
      supergathers.map(([gather]) => gather),
      axis,
    ),
  };
  const setting = settingOf(supergathers, sampling, stated);
  return { scan: { ...sampling, velocities: velocitiesIn(rangeFor(setting)) }, setting };
}
