// What a run says of its choices, and of the places where the data gave it too little.
import { group, sum } from 'd3-array';
import type { Context } from '../../core/context';
import { numberList, plural } from '../../core/numbers';
import type { Analysis, Doubt } from '../../geophysics/stacking/picking';
import { MOST_FOLD } from './bin-index';
import { LEAST_FOLD, nameOf, type Layout, type Site } from './places';
import type { VelanSetup } from './velan.task';

export function stateChoices({ scan, setting }: VelanSetup, layout: Layout, smooth: number, context: Context): void {
  const { is3d, every, width, fold } = layout;
  const { vmin, vmax, dv } = context.report.parameters as Record<string, number>;
  const unit = setting.unit ? ` ${setting.unit}/s` : '';
  const ground = setting.water ? `marine data, with water of ${setting.water}${unit}` : 'no sea bed is seen';
  context.note(
    `${ground}; scanning ${vmin} to ${vmax}${unit} by ${dv} (@{vmin}, @{vmax}, @{dv}) with a gate of ${scan.gate} ms (@{gate})`,
  );
  const [step, size] = is3d
    ? [`${plural(every, 'line')} each way`, `${width} × ${width} bins`]
    : [plural(every, 'CDP'), plural(width, 'CDP')];
  if (layout.sites.length > 1)
    context.note(
      `picking every ${step} (@{every}) on supergathers of ${size} at fold ${fold} (@{supergather}), ` +
        `smoothed over ${plural(smooth, 'place')} each way (@{smooth})`,
    );
  context.resolve({ every, supergather: width, smooth });
  Object.assign(context.report.results, { fold, waterVelocity: setting.water, lengthUnit: setting.unit });
}

function listOf(sites: readonly Site[], is3d: boolean): string {
  if (sites.length === 1) return nameOf(sites[0].centre, is3d);
  if (!is3d) return `CDPs ${numberList(sites.map(({ centre }) => centre.di))}`;
  return `${sites.length} places, the first at ${nameOf(sites[0].centre, is3d)}`;
}

const DOUBTS: Readonly<Record<Doubt, (where: string) => string>> = {
  incoherent: (where) =>
    `no reflection stands out from the noise at ${where}, so nothing is picked there; look at @{plot}, ` +
    'and try @{bandpass}, a wider @{supergather}, or other @{vmin} and @{vmax}',
  corrected: (where) =>
    `the gathers are already flat at ${where}, so nothing is picked there; if they have been corrected for moveout, ` +
    'undo that with usp nmo --inverse, and otherwise give longer offsets',
  multiples: (where) =>
    `the picks stay as slow as water at ${where}, and cannot be told from multiples; look at @{plot}, and give a @{guide}`,
  clipped: (where) =>
    `reflections lie beyond the velocities that were tried at ${where}, and are not picked; widen @{vmin} and @{vmax}, or the @{corridor} of a guide`,
};

function reportThin(sites: readonly Site[], layout: Layout, context: Context): void {
  const { is3d, fold } = layout;
  const thin = sites.filter((site) => site.thin);
  if (thin.length === 0) return;
  const picked = layout.sites.filter((site) => !site.thin);
  if (picked.length === 0 || fold < LEAST_FOLD) {
    const why =
      fold < LEAST_FOLD
        ? `the fold is only ${fold}, and it takes ${LEAST_FOLD}`
        : 'the offsets hardly differ, and it takes a range of them';
    return context.warn(
      `${why} to tell primaries from multiples and noise, so nothing is picked at ${listOf(thin, is3d)}; give more shots, or check the CDP numbers`,
    );
  }
  // The fold tapers at the ends of every line, and at the edges of every survey.
  const inside = thin.filter(
    ({ column }) => !is3d && column > picked[0].column && column < picked[picked.length - 1].column,
  );
  const sparse = inside.filter(({ centre }) => centre.fold < LEAST_FOLD);
  if (sparse.length > 0)
    context.warn(
      `the fold is under ${LEAST_FOLD} at ${listOf(sparse, is3d)}, so nothing is picked there; check the geometry`,
    );
  const rest = thin.filter((site) => site.centre.fold >= LEAST_FOLD || !inside.includes(site));
  if (rest.length > 0)
    context.note(
      `nothing is picked at ${inside.length > sparse.length || is3d ? listOf(rest, is3d) : `${plural(rest.length, 'place')} at the line's ends`}, where the fold or the range of offsets falls off`,
    );
}

export function reportPlaces(
  sites: readonly Site[],
  analyses: ReadonlyMap<Site, Analysis>,
  layout: Layout,
  context: Context,
): void {
  reportThin(sites, layout, context);
  for (const [doubt, where] of group(sites, (site) => analyses.get(site)?.doubt))
    if (doubt) context.warn(DOUBTS[doubt](listOf(where, layout.is3d)));
  const crowded = sites.filter(({ bins }) => bins.some(({ fold }) => fold > MOST_FOLD));
  if (crowded.length > 0)
    context.note(
      `the fold is over ${MOST_FOLD} at ${listOf(crowded, layout.is3d)}, where only that many traces of a gather are used`,
    );
  Object.assign(context.report.counts, { places: sites.length, thinPlaces: sum(sites, ({ thin }) => Number(thin)) });
}
