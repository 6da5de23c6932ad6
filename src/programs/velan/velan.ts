// Velocity analysis: spectra at places over a line or a survey, and their picks.
import { least, max, sum } from 'd3-array';
import type { Context } from '../../core/context';
import { UsageError } from '../../core/errors';
import { defined, formatBytes, parseNumber } from '../../core/numbers';
import type { Picks, VelocityFunction } from '../../core/picks';
import { platform } from '../../core/platform';
import { conditioner } from '../../geophysics/stacking/conditioning';
import { smoothedPicks } from '../../geophysics/stacking/neighbours';
import type { Analysis, Guide, Picked } from '../../geophysics/stacking/picking';
import { conditioned } from '../../geophysics/stacking/semblance';
import { titleOf } from '../../plot/labels';
import type { Picture } from '../../plot/page';
import { requireTime } from '../../services/moveout';
import { unappliedStatic } from '../../services/statics';
import { Survey } from '../../services/survey';
import { VELOCITY_PARAMETERS, type Velocities } from '../../services/velocities';
import { WorkerPool } from '../../services/worker-pool';
import type { TraceReader } from '../../streams/reader';
import { shareOf } from '../../streams/shards';
import type { Destination } from '../../streams/trace-context';
import { BinIndex, usedFold, type Bin } from './bin-index';
import { reportPlaces, stateChoices } from './findings';
import { layOut, nameOf, neighbourhoods, type Layout, type Site } from './places';
import { checkParameters, chooseSetup, type VelanParameters } from './settings';
import { createSpectra, type SpectraWriter } from './spectra';
import task, { spectraIn, type Supergather, type VelanSetup } from './velan.task';

export interface VelanExtras {
  guide?: Velocities;
  spectra?: Destination;
  picture?: Picture;
  /** The place to draw: a CDP, or an in-line and a cross-line. */
  plotAt?: string;
}

const USUAL_SMOOTHING = 2;
/** In per cent. */
const USUAL_CORRIDOR = 15;
/** For the pieces that wait for threads, of which each has three. */
const PIECES_BYTES = 120 * 2 ** 20;
const LARGEST_PIECE = 2 ** 29;

interface Job {
  index: BinIndex;
  setup: VelanSetup;
  threads?: number;
  guideAt?(bin: Bin): Guide | undefined;
  /** With the supergathers whose spectra it takes. */
  spectra?: { writer: SpectraWriter; of: ReadonlySet<Site[]> };
}

async function analyseAll(supergathers: readonly Site[][], job: Job, context: Context): Promise<Map<Site, Analysis>> {
  const { index, setup, threads, spectra } = job;
  const { count } = setup.scan.axis;
  const spectraLength = (sites: Site[]): number =>
    spectra?.of.has(sites) ? sites.length * setup.scan.velocities.length * count : 0;
  const tracesLength = (sites: Site[]): number => count * sum(sites, ({ bins }) => sum(bins, usedFold));
  const bytes = 4 * (max(supergathers, (sites) => spectraLength(sites) + tracesLength(sites)) ?? 0);
  if (bytes > LARGEST_PIECE)
    throw new UsageError(`one supergather${spectra ? ' with its spectra' : ''} would take ${formatBytes(bytes)}`, {
      hint: `Give a smaller @{supergather}${spectra ? ', or a larger @{dv}' : ''}.`,
    });
  const most = Math.max(2, Math.floor(PIECES_BYTES / (3 * bytes + 2 ** 24)));
  const settings = { bytes, assignment: { task: task.name, setup }, threads, most, pieces: supergathers.length };
  const progress = context.progress('picking', 4 * sum(supergathers, tracesLength));
  const analyses = new Map<Site, Analysis>();
  let done = 0;

  const pack = (sites: Site[], buffer: ArrayBuffer): Supergather => {
    let at = 4 * spectraLength(sites);
    const read = (bin: Bin): Float32Array => {
      const samples = new Float32Array(buffer, at, usedFold(bin) * count);
      at += samples.byteLength;
      return samples;
    };
    const { thin, centre } = sites[sites.length >> 1];
    const gathers = sites.map(({ bins }) => bins.map((bin) => index.read(bin, read(bin))));
    return { gathers, thin, spectra: spectraLength(sites) > 0, guide: thin ? undefined : job.guideAt?.(centre) };
  };
  const deliver = async (sites: Site[], buffer: ArrayBuffer, found: Analysis[]): Promise<void> => {
    found.forEach((analysis, nth) => analyses.set(sites[nth], analysis));
    if (spectra?.of.has(sites))
      for (const [nth, spectrum] of spectraIn(buffer, sites.length, setup).entries())
        await spectra.writer.add(sites[nth], spectrum);
    progress((done += 4 * tracesLength(sites)));
    await platform.pause();
  };
  context.report.counts.threads = await WorkerPool.run(task.prepare(setup), settings, context, async (pool) => {
    for (const sites of supergathers)
      await pool.submit({
        pack: (buffer) => pack(sites, buffer),
        deliver: (buffer, found) => deliver(sites, buffer, found),
      });
  });
  return analyses;
}

async function guideOf(
  velocities: Velocities,
  survey: Survey,
  { scan, setting }: VelanSetup,
  percent: number,
): Promise<Job['guideAt']> {
  const wanted = { type: 'rms', axis: { ...scan.axis, domain: 'time' }, lengthUnit: setting.unit } as const;
  const field = await velocities.field(survey.footprint, wanted);
  return (bin) => {
    const guide = { velocities: new Float32Array(scan.axis.count), corridor: percent / 100 };
    return field.at(bin, guide.velocities) === 'none' ? undefined : guide;
  };
}

function siteNear(typed: string | undefined, sites: readonly Site[], { is3d }: Layout): Site {
  const full = sites.filter(({ thin }) => !thin);
  if (typed === undefined) return full[full.length >> 1] ?? sites[sites.length >> 1];
  const numbers = typed.split(',').map((text) => parseNumber(text) ?? NaN);
  if (numbers.length !== (is3d ? 2 : 1) || numbers.some(Number.isNaN))
    throw new UsageError(`@{plotAt} must be ${is3d ? 'an in-line and a cross-line' : 'a CDP'}, not "${typed}"`, {
      hint: `For example: @{plotAt=${is3d ? `${sites[0].centre.li},` : ''}${sites[0].centre.di}}`,
    });
  const [di, li = sites[0].centre.li] = numbers.reverse();
  return least(sites, ({ centre }) => Math.hypot(centre.li - li, centre.di - di)) as Site;
}

async function draw(
  picture: Picture,
  name: string,
  site: Site,
  layout: Layout,
  job: Job,
  picks?: Picked,
): Promise<void> {
  const { velanPage } = await import('./picture');
  const { scan, conditioning } = job.setup;
  const step = conditioner(conditioning, scan.axis);
  const bins = (layout.supergathers.find((sites) => sites.includes(site)) as Site[]).flatMap((each) => each.bins);
  const gathers = bins.map((bin) => conditioned(job.index.gather(bin), scan.axis.count, step));
  const title = titleOf(name, `velocities at ${nameOf(site.centre, layout.is3d)}`);
  await picture.save(velanPage(title, gathers, gathers[bins.indexOf(site.centre)], job.setup, picks));
}

function finalPicks(
  site: Site,
  around: readonly Site[],
  reach: number,
  analyses: ReadonlyMap<Site, Analysis>,
  { setting }: VelanSetup,
): Picked | undefined {
  const own = analyses.get(site);
  if (!own?.reflections.length) return undefined;
  const neighbours = around.map((other) => ({
    analysis: analyses.get(other) as Analysis,
    along: (other.column - site.column) / reach,
    across: (other.row - site.row) / reach,
  }));
  return smoothedPicks(own, neighbours, setting);
}

/** The mean of many midpoints only seems to have more digits. */
function coordinatesOf({ x, y }: Bin, { groundUnit }: Survey): Pick<VelocityFunction, 'x' | 'y'> {
  const digits = groundUnit === 'degrees' ? 7 : 2;
  return { x: Number(x.toFixed(digits)), y: Number(y.toFixed(digits)) };
}

export async function pickSites(
  survey: Survey,
  index: BinIndex,
  given: VelanParameters,
  extras: VelanExtras,
  context: Context,
): Promise<Picks> {
  const { input } = survey;
  const layout = layOut(index.bins, given);
  const share = shareOf(context.shard, layout.supergathers.length, 'supergathers');
  const own = new Set(layout.supergathers.slice(share.first, share.end));
  const sites = [...own].flat().sort((a, b) => a.row - b.row || a.column - b.column);
  const shown = extras.picture && siteNear(extras.plotAt, sites, layout);
  const setup = chooseSetup(input, index, layout, given, context);
  const reach = given.smooth ?? USUAL_SMOOTHING;
  stateChoices(setup, layout, reach, context);
  const lengthUnit = input.lengthUnit ?? setup.setting.unit;

  const job: Job = { index, setup, threads: given.threads };
  if (extras.guide) job.guideAt = await guideOf(extras.guide, survey, setup, given.corridor ?? USUAL_CORRIDOR);
  if (extras.spectra) {
    const plan = { input, hasLines: survey.numbering === 'lines', scan: setup.scan, lengthUnit, layout, ...share };
    job.spectra = { writer: await createSpectra(extras.spectra, plan, context), of: own };
  }
  // A shard also analyses what its smoothing reaches, so that the joined picks are those of a single run.
  const around = neighbourhoods(layout.sites, reach);
  const needed = new Set(sites.flatMap((site) => (site.thin ? [] : [site, ...around(site)])));
  const wanted = layout.supergathers.filter(
    (each) => job.spectra?.of.has(each) || each.some((site) => needed.has(site)),
  );
  const analyses = await analyseAll(wanted, job, context);
  await job.spectra?.writer.close();
  extras.guide?.finish();
  reportPlaces(sites, analyses, layout, context);

  const picksAt = (site: Site): Picked | undefined => finalPicks(site, around(site), reach, analyses, setup);
  if (extras.picture && shown) await draw(extras.picture, input.name, shown, layout, job, picksAt(shown));
  const located =
    layout.sites.every(({ centre, thin }) => thin || centre.located > 0) && index.bins.some((bin) => bin.located);
  const functions = sites.flatMap((site): VelocityFunction[] => {
    const { li, di } = site.centre;
    const picks = picksAt(site);
    return picks ? [{ li, di, ...(located && coordinatesOf(site.centre, survey)), ...picks }] : [];
  });
  functions.sort((a, b) => a.li - b.li || a.di - b.di);
  Object.assign(context.report.counts, {
    functions: functions.length,
    picks: sum(functions, ({ times }) => times.length),
  });
  const twoDimensional = survey.numbering === 'cdps';
  return defined({ twoDimensional, gamma: false, type: 'rms', domain: 'time', lengthUnit, functions });
}

export async function analyseVelocities(
  input: TraceReader,
  given: VelanParameters,
  extras: VelanExtras,
  context: Context,
): Promise<Picks> {
  requireTime(input);
  checkParameters(given, input);
  if (!extras.guide)
    context.warnUnused(
      ['corridor', ...Object.keys(VELOCITY_PARAMETERS).filter((key) => key !== 'cdpsPerLine')],
      'without a @{guide}',
    );
  if (!extras.picture && extras.plotAt !== undefined) context.warnUnused(['plotAt'], 'without @{plot}');
  await input.parts.file.measure();
  const survey = new Survey(input);
  const index = new BinIndex(survey, given.statics ? unappliedStatic(input) : undefined);
  try {
    await index.find(context);
    return await pickSites(survey, index, given, extras, context);
  } finally {
    index.close();
  }
}
