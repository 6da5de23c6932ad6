// Which radius and weighting predict the controls best.
import type { Run } from '../../src/command/run';
import type { GriddingJob } from '../../src/gridding/job';
import { cosine, inverse } from '../../src/kernels/weights/kernels';
import { dropFloatNoise } from '../../src/numbers';
import type { Weighting } from '../../src/velocity/weighting';
import { significant, tableLine } from './table';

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

const flagFor = ({ exponent }: Pick<Trial, 'exponent'>): string => (exponent === undefined ? '-C' : `-exp${exponent}`);

/** `misfit` gives the RMS misfit of at most `limit` controls. */
export async function compareWeightings(
  { weighting, controls }: GriddingJob,
  run: Run,
  misfit: (weighting: Weighting, limit: number) => Promise<number>,
): Promise<void> {
  const powered = weighting.kernel === cosine ? inverse : weighting.kernel;
  const exponents = new Set([...EXPONENTS, weighting.kernel === cosine ? 1 : weighting.exponent]);
  const choices = [
    ...[...exponents].sort((a, b) => a - b).map((exponent) => ({ kernel: powered, exponent })),
    ...(powered === inverse ? [{ kernel: cosine, exponent: undefined }] : []),
  ];
  const trials: Trial[] = [];
  let table = tableLine(['-tol', ...choices.map(flagFor)]);
  for (const radius of RADIUS_FACTORS.map((factor) => dropFloatNoise(factor * weighting.radius))) {
    for (const { kernel, exponent } of choices) {
      const rms = await misfit({ ...weighting, radius, kernel, exponent: exponent ?? 1 }, TRIAL_CONTROLS);
      trials.push({ radius, kernel: kernel.name, exponent, rms: significant(rms, 4) });
    }
    table += tableLine([radius, ...trials.slice(-choices.length).map(({ rms }) => rms)]);
  }
  const best = trials.reduce((least, trial) => (trial.rms < least.rms ? trial : least));
  Object.assign(run.report.results, { trials, best });
  const some = controls.li.length > TRIAL_CONTROLS ? ` of ${TRIAL_CONTROLS} controls` : '';
  run.list(
    `RMS misfit${some}, by radius and weighting:\n${table}The lowest is with -tol${best.radius} ${flagFor(best)}.\n`,
  );
}
