import type { Registry } from '../../registry';
import { PICKS_FAMILY, type PickParser } from '../picks/picks';
import { parseTdfn } from './functions';
import { TDFN_TAG } from './tagged-cards';
import { writeTdfn } from './write';

const parser: PickParser = {
  name: 'tdfn',
  describe: 'VDS3D cards (1MC3D and TDFN)',
  family: PICKS_FAMILY,
  aliases: ['vds3d'],
  extensions: ['.tdfn', '.vds3d'],
  states: ['gamma', 'grid'],
  detect: (deck) => (deck.lines.some(({ text }) => TDFN_TAG.test(text)) ? 1 : 0),
  parse: parseTdfn,
  createWriter: writeTdfn,
};

export default function tdfn(registry: Registry): void {
  registry.add('parser', parser);
}
