import type { Registry } from '../../core/registry';
import { handvelParser } from './handvel';
import { parParser } from './par';
import { tableParser } from './table/table';
import { tdfnParser } from './tdfn';

export default function pickFormats(registry: Registry): void {
  for (const parser of [handvelParser, parParser, tableParser, tdfnParser]) registry.add('parser', parser);
}
