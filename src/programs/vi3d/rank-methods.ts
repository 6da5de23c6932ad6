// --cross-validate: every built-in method, ranked by how well it predicts the controls.
import type { Context } from '../../core/context';
import { kernelUses } from '../../core/kernel';
import { significant } from '../../core/numbers';
import { platform } from '../../core/platform';
import { chooseAlignment } from '../../geophysics/gridding/alignment';
import { suggestRadius } from '../../geophysics/gridding/controls';
import { boundsOf, tunedMethod, type GriddingJob, type GriddingMethod } from '../../geophysics/gridding/gridder';
import { GRIDDING_KERNELS } from '../../kernels/gridding-kernels';

interface Ranked {
  kernel: string;
  radius?: number;
  exponent?: number;
  noise?: number | 'auto';
  align?: boolean;
  /** Present when horizons were given. */
  horizons?: boolean;
  rms: number;
}

function flagsOf({ kernel, radius, exponent, noise, align, horizons }: Ranked): string {
  const flags = [
    `@{kernel} ${kernel}`,
    radius && `@{radius=${radius}}`,
    exponent !== undefined && `@{exponent=${exponent}}`,
    noise && `@{noise} ${noise}`,
    align && '@{align}',
    horizons === false && 'without @{horizon}',
  ];
  return flags.filter(Boolean).join(' ');
}

/** `tried` are weightings that were cross-validated already, by the same `misfit`. */
export async function rankMethods(
  whole: GriddingJob,
  tried: readonly Ranked[],
  misfit: (method: GriddingMethod) => Promise<number>,
  context: Context,
): Promise<void> {
  const job = { ...whole, messages: undefined };
  const own = { ...job.method, alignment: undefined };
  const base = { ...own, radius: 0, noise: undefined, tuned: undefined, bounds: undefined };
  const horizons = own.horizons && true;
  const ranked: Ranked[] = [];

  const radius = own.radius || suggestRadius(job.controls, job.grid);
  const weightings = new Set([...GRIDDING_KERNELS, own.kernel].filter(({ role }) => role === 'weighting'));
  for (const kernel of weightings) {
    const trials = tried.filter((trial) => trial.kernel === kernel.name);
    for (const exponent of trials.length > 0 ? [] : kernelUses(kernel, 'exponent') ? [1, 2, 3] : [undefined]) {
      const rms = await misfit({ ...base, kernel, radius, exponent: exponent ?? 1 });
      trials.push({ kernel: kernel.name, radius, exponent, rms });
    }
    ranked.push({ ...trials.reduce((least, trial) => (trial.rms < least.rms ? trial : least)), horizons });
  }

  const methods = GRIDDING_KERNELS.filter(({ role }) => role === 'interpolator')
    .flatMap((kernel): GriddingMethod[] => [
      { ...base, kernel },
      ...(kernelUses(kernel, 'noise') ? [{ ...base, kernel, noise: 'auto' as const }] : []),
    ])
    .filter(({ kernel, noise }) => kernel !== own.kernel || noise !== (own.noise || undefined));
  for (const untuned of own.kernel.role === 'interpolator' ? [own, ...methods] : methods) {
    const trial = { ...job, method: untuned };
    const method = { ...(untuned === own ? own : tunedMethod(trial)), bounds: boundsOf(trial) };
    const entry = { kernel: method.kernel.name, noise: method.noise, horizons, rms: await misfit(method) };
    ranked.push(entry);
    if (method.noise && untuned !== own) continue;
    if (horizons) ranked.push({ ...entry, horizons: false, rms: await misfit({ ...method, horizons: undefined }) });
    // Warping is slow, so its gain is measured on fewer controls and applied to the misfit of all.
    const { ratio } = await chooseAlignment({ ...job, method }, platform.pause);
    ranked.push({ ...entry, align: true, rms: ratio * entry.rms });
  }

  const listed = ranked.map((entry) => ({ ...entry, rms: significant(entry.rms, 4) })).sort((a, b) => a.rms - b.rms);
  context.report.results.methods = listed;
  const lines = listed.map((entry) => `${String(entry.rms).padStart(9)}  ${flagsOf(entry)}\n`);
  context.list(`RMS misfit by method, the best first:\n${lines.join('')}`);
}
