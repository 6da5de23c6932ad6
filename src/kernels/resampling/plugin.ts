import type { Registry } from '../../core/registry';
import { linear, sinc, spline } from './interpolators';

export default function interpolation(registry: Registry): void {
  for (const kernel of [spline, linear, sinc]) registry.add('kernel', kernel);
}
