import type { Registry } from '../../registry';
import { PICKS_FAMILY, type PickParser } from '../picks/picks';
import { parseTable } from './read';
import { findShape } from './shape';
import { writePickTable } from './write';

const parser: PickParser = {
  name: 'table',
  describe: 'tables of in-line, cross-line (or CDP), time and velocity',
  family: PICKS_FAMILY,
  aliases: ['csv', 'tsv'],
  extensions: ['.csv', '.tsv'],
  takesColumns: true,
  onePerPlace: true,
  states: ['gamma', 'type', 'domain', 'lengthUnit'],
  // Nearly any format has rows of numbers, so every parser that knows a mark of its own wins.
  detect: (deck) => (findShape(deck) ? 0.05 : 0),
  parse: parseTable,
  createWriter: writePickTable,
};

export default function table(registry: Registry): void {
  registry.add('parser', parser);
}
