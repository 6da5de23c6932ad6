import { flagOf } from '../../src/command/options';
import { UsageError } from '../../src/errors';
import type { InterpolationKernel } from '../../src/kernels/kernel';
import type { Registry } from '../../src/registry';
import { didYouMean } from '../../src/text';
import { options, type GentrpParameters } from './options';

/** Each of these flags has its kernel's name. */
const FLAGS = ['spline', 'linear', 'sinc'] as const;

export function chooseKernel(given: GentrpParameters, registry: Registry): InterpolationKernel {
  const asked = new Map<string, string>(
    FLAGS.filter((key) => given[key]).map((key) => [key, flagOf(key, options[key])]),
  );
  if (given.kernel !== undefined) asked.set(given.kernel.toLowerCase(), `--kernel ${given.kernel}`);
  if (asked.size > 1)
    throw new UsageError(`${[...asked.values()].join(' and ')} ask for different interpolators`, { hint: 'Keep one.' });

  const [name = 'sinc'] = asked.keys();
  const kernels = registry.all('kernel').filter((kernel) => kernel.role === 'interpolation');
  const kernel = kernels.find((each) => each.name.toLowerCase() === name);
  if (kernel) return kernel;
  const names = kernels.map((each) => each.name);
  throw new UsageError(`there is no interpolation kernel named "${given.kernel}"`, {
    hint: didYouMean(name, names) ?? `Choose from ${names.join(', ')}.`,
  });
}
