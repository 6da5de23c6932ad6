import type { Registry } from '../../core/registry';
import { WEIGHTING_KERNELS } from './weightings';

export default function weights(registry: Registry): void {
  for (const kernel of WEIGHTING_KERNELS) registry.add('kernel', kernel);
}
