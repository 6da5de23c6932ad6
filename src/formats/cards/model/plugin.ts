import type { Registry } from '../../../core/registry';
import { mxcParser } from './mxc';
import { velocityCardParser } from './velocity-cards';

export default function modelCards(registry: Registry): void {
  registry.add('parser', mxcParser);
  registry.add('parser', velocityCardParser);
}
