import type { Registry } from '../../core/registry';
import { GRIDDING_KERNELS } from '../gridding-kernels';

export default function weights(registry: Registry): void {
  for (const kernel of GRIDDING_KERNELS) registry.add('kernel', kernel);
}
