import type { Registry } from '../../core/registry';
import { p190Format } from './p190';
import { shotTableFormat } from './shot-table';

export default function navigationFormats(registry: Registry): void {
  for (const format of [shotTableFormat, p190Format]) registry.add('navigation', format);
}
