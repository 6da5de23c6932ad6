import type { Registry } from '../../core/registry';
import { handvelParser } from './handvel';
import { opendtectParser } from './opendtect';
import { parParser } from './par';
import { promaxParser } from './promax';
import { qFileParser } from './q-file';
import { tableParser } from './table/table';
import { tdfnParser } from './tdfn';
import { velfParser } from './velf';

export default function pickFormats(registry: Registry): void {
  const parsers = [
    handvelParser,
    opendtectParser,
    parParser,
    promaxParser,
    qFileParser,
    tableParser,
    tdfnParser,
    velfParser,
  ];
  for (const parser of parsers) registry.add('parser', parser);
}
