import type { Registry } from '../../core/registry';
import { INTERPOLATORS } from './interpolators';

export default function interpolation(registry: Registry): void {
  for (const kernel of INTERPOLATORS) registry.add('kernel', kernel);
}
