// --cross-validate: each control against what the others give at its place.
import type { SampleAxis } from '../../core/axis';
import type { Context } from '../../core/context';
import { UsageError, UspError } from '../../core/errors';
import { toWorld } from '../../core/grid';
import { kernelUses } from '../../core/kernel';
import { dropFloatNoise, significant } from '../../core/numbers';
import { platform } from '../../core/platform';
import { csvLine } from '../../core/text';
import { Gridder, type GriddingJob, type GriddingMethod } from '../../geophysics/gridding/gridder';
import { misfitAt, overallRms, trialControls, worstFirst, type Misfit } from '../../geophysics/gridding/misfit';
import { inverse as defaultWeighting, WEIGHTING_KERNELS } from '../../kernels/weights/weightings';
import { TextOutput } from '../../streams/text';
import type { Destination } from '../../streams/trace-context';
import { rankMethods } from './rank-methods';

const tableLine = (cells: readonly (number | string)[]): string =>
  `${cells.map((cell) => String(cell).padStart(9)).join(' ')}\n`;

// Which radius and weighting predict the controls best.

/** Each trial predicts this many controls at most. */
const TRIAL_CONTROLS = 1000;
const RADIUS_FACTORS = [0.5, 0.75, 1, 1.5, 2];
const EXPONENTS = [1, 2, 3];

interface Trial {
  radius: number;
  kernel: string;
  exponent?: number;
  rms: number;
}

const flagFor = ({ exponent }: Pick<Trial, 'exponent'>): string =>
  exponent === undefined ? '@{cosine}' : `@{exponent=${exponent}}`;

async function compareWeightings(
  { method: weighting, controls }: GriddingJob,
  context: Context,
  misfit: (method: GriddingMethod) => Promise<number>,
): Promise<Trial[]> {
  const hasPower = kernelUses(weighting.kernel, 'exponent');
  const powered = hasPower ? weighting.kernel : defaultWeighting;
  const exponents = new Set([...EXPONENTS, hasPower ? weighting.exponent : 1]);
  const bells =
    powered === defaultWeighting ? WEIGHTING_KERNELS.filter((kernel) => !kernelUses(kernel, 'exponent')) : [];
  const choices = [
    ...[...exponents].sort((a, b) => a - b).map((exponent) => ({ kernel: powered, exponent })),
    ...bells.map((kernel) => ({ kernel, exponent: undefined })),
  ];
  const trials: Trial[] = [];
  let table = tableLine(['@{radius}', ...choices.map(flagFor)].map((text) => context.spellOut(text)));
  for (const radius of RADIUS_FACTORS.map((factor) => dropFloatNoise(factor * weighting.radius))) {
    for (const { kernel, exponent } of choices) {
      const rms = await misfit({ ...weighting, radius, kernel, exponent: exponent ?? 1 });
      trials.push({ radius, kernel: kernel.name, exponent, rms: significant(rms, 4) });
    }
    table += tableLine([radius, ...trials.slice(-choices.length).map(({ rms }) => rms)]);
  }
  const best = trials.reduce((least, trial) => (trial.rms < least.rms ? trial : least));
  Object.assign(context.report.results, { trials, best });
  const some = controls.li.length > TRIAL_CONTROLS ? ` of ${TRIAL_CONTROLS} controls` : '';
  context.list(
    `RMS misfit${some}, by radius and weighting:\n${table}The lowest is with @{radius=${best.radius}} ${flagFor(best)}.\n`,
  );
  return trials;
}

const COLUMNS = ['li', 'di', 'misfit', 'time', 'picked', 'predicted', 'rms', 'radius'] as const;
type Row = Record<(typeof COLUMNS)[number], number> & { x?: number; y?: number };
type Checked = Misfit & { control: number; radius: number };

const REPORTED_ROWS = 20;
const OUTPUT_ONLY = ['velocityScale', 'firstRecordNumber', 'recordStep', 'firstTraceNumber', 'traceStep'];
const WRITING_ONLY = ['threads', 'reference', 'format', 'byteOrder', 'overflow'];

/** Checks at most `limit` controls, evenly spread. */
async function check(
  job: GriddingJob,
  gridder: Gridder,
  interval: number,
  limit: number,
  context: Context,
): Promise<Checked[]> {
  const chosen = trialControls(job.controls, limit);
  const bytes = 4 * job.controls.sampleCount;
  const progress = context.progress('cross-validating', chosen.length * bytes);
  const checked: Checked[] = [];
  for (const control of chosen) {
    checked.push({ ...misfitAt(gridder, control, interval), control });
    if (checked.length % 64 > 0) continue;
    progress(checked.length * bytes);
    await platform.pause();
  }
  return checked.sort((a, b) => a.control - b.control);
}

export async function crossValidate(
  whole: GriddingJob,
  { start, step = 1 }: SampleAxis,
  destination: Destination,
  context: Context,
): Promise<void> {
  if (context.shard) throw new UsageError('@{crossValidate} cannot be sharded', { hint: 'Leave out @{shard}.' });
  const { li, di } = whole.controls;
  if (li.length < 2) throw new UspError('there is only one control, so no others can predict it');
  context.warnUnused([...OUTPUT_ONLY, ...WRITING_ONLY], 'with @{crossValidate}');

  const output = new TextOutput(await destination.open('text'));

  const job = { ...whole, method: { ...whole.method, scale: 1 } };
  const gridder = new Gridder(job);
  const checked = (await check(job, gridder, step, Infinity, context)).sort(worstFirst);
  // A control that lies between cells was placed by x and y, and is found again by them.
  const world = [li, di].some((lines) => !lines.every(Number.isInteger)) ? job.grid.world : undefined;
  const hundredths = (value: number): number => Number(value.toFixed(2));
  const groundOf = (control: number): Pick<Row, 'x' | 'y'> => {
    const [x, y] = world ? toWorld(world, li[control], di[control]).map(hundredths) : [];
    return world ? { x, y } : {};
  };
  const rowOf = ({ control, time, picked, predicted, rms, radius }: Checked): Row => ({
    li: hundredths(li[control]),
    di: hundredths(di[control]),
    misfit: significant(picked - predicted, 4),
    time: dropFloatNoise(start + time),
    picked: significant(picked, 6),
    predicted: significant(predicted, 6),
    rms: significant(rms, 4),
    radius: significant(radius, 6),
    ...groundOf(control),
  });
  Object.assign(context.report.results, {
    rmsMisfit: overallRms(checked),
    worst: checked.slice(0, REPORTED_ROWS).map(rowOf),
  });
  const misfit = async (method: GriddingMethod): Promise<number> => {
    gridder.refit({ ...method, alignment: undefined });
    return overallRms(await check(job, gridder, step, TRIAL_CONTROLS, context));
  };
  const trials = job.method.kernel.role === 'weighting' ? await compareWeightings(job, context, misfit) : [];
  await rankMethods(job, trials, misfit, context);

  const line = destination.extension === '.csv' ? csvLine : tableLine;
  output.add(line([...COLUMNS, ...(world ? ['x', 'y'] : [])]));
  for (const each of checked) {
    output.add(line(Object.values(rowOf(each))));
    await output.drain();
  }
  await output.flush();
}
