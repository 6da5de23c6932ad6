// Chooses how stiffly, and how much, the controls are warped onto each other, by leaving each out in turn.
import { significant } from '../../core/numbers';
import { linearInterpolator } from '../../kernels/triangles/linear';
import { Gridder, type GriddingJob, type GriddingMethod } from './gridder';
import { warpPoints, type Alignment } from './layered-sum';
import { trialControls } from './misfit';

const STIFFNESSES = [0.5, 2, 8];
const TRIAL_CONTROLS = 64;
/** Two controls cannot be left out and still be warped, and a few samples have no layers. */
const FEWEST = { controls: 3, samples: 8 };
/** The largest shift, as a part of the trace. */
const REACH = 0.15;
/** Aligning must lower the misfit by this part, and by this many standard errors. */
const WORTHWHILE = { gain: 0.01, errors: 1 };

export interface AlignmentChoice {
  /** Absent where aligning gains nothing. */
  alignment?: Alignment;
  /** The RMS misfit with it, over that without. */
  ratio: number;
}

/** For one control: the sums of misfit², misfit × change and change², where the change is what warping makes. */
type Sums = [misfit: number, both: number, change: number];

function weigh(sums: readonly Sums[], alignment: Alignment): AlignmentChoice {
  const [misfit, both, change] = [0, 1, 2].map((kind) => sums.reduce((total, each) => total + each[kind], 0));
  const strength = significant(Math.max(0, Math.min(1, both / change || 0)), 2);
  const gains = sums.map((each) => strength * (2 * each[1] - strength * each[2]));
  const gain = gains.reduce((total, each) => total + each);
  const error = Math.sqrt(gains.reduce((total, each) => total + (each - gain / gains.length) ** 2, 0));
  const ratio = Math.sqrt(Math.max(0, 1 - gain / misfit));
  const worthwhile = ratio < 1 - WORTHWHILE.gain && gain > WORTHWHILE.errors * error;
  return worthwhile ? { alignment: { ...alignment, strength }, ratio } : { ratio: 1 };
}

/** Tries one stiffness after another on a method. */
function trialsOf(job: GriddingJob, method: GriddingMethod): (stiffness: number) => AlignmentChoice {
  const gridder = new Gridder({ ...job, method: { ...method, scale: 1, alignment: undefined } });
  const { li, di, sampleCount, read } = gridder.controls;
  const chosen = trialControls(job.controls, TRIAL_CONTROLS);
  const unaligned = chosen.map((control) => gridder.at(li[control], di[control], control).samples.slice());
  const picked = new Float32Array(sampleCount);
  return (stiffness) => {
    const alignment = { stiffness, reach: Math.ceil(REACH * warpPoints(sampleCount)), strength: 1 };
    gridder.relayer({ horizons: method.horizons, alignment });
    const sums = chosen.map((control, nth) => {
      const { samples } = gridder.at(li[control], di[control], control);
      read(control, picked);
      const sum: Sums = [0, 0, 0];
      unaligned[nth].forEach((plain, at) => {
        sum[0] += (picked[at] - plain) ** 2;
        sum[1] += (picked[at] - plain) * (samples[at] - plain);
        sum[2] += (samples[at] - plain) ** 2;
      });
      return sum;
    });
    return weigh(sums, alignment);
  };
}

/** The job's method must be tuned. `pause` is called between trials. */
export async function chooseAlignment(job: GriddingJob, pause: () => Promise<void>): Promise<AlignmentChoice> {
  const { controls, method } = job;
  let best: AlignmentChoice = { ratio: 1 };
  if (controls.li.length < FEWEST.controls || controls.sampleCount < FEWEST.samples) return best;
  // Triangles need the fewest warps, so the stiffness is chosen with them.
  const onTriangles = trialsOf(job, { ...method, kernel: linearInterpolator, bounds: undefined });
  for (const stiffness of STIFFNESSES) {
    const choice = onTriangles(stiffness);
    if (choice.ratio < best.ratio) best = choice;
    await pause();
  }
  if (method.kernel === linearInterpolator) return best;
  // A gain that is lost in the triangles' own misfit may still show with a better method.
  return trialsOf(job, method)(best.alignment?.stiffness ?? STIFFNESSES[1]);
}
