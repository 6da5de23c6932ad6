import type { Registry } from '../../registry';
import { PICKS_FAMILY, type PickParser } from '../picks/picks';
import { parseHandvel, HANDVEL_TAG } from './read';
import { writeHandvel } from './write';

const parser: PickParser = {
  name: 'handvel',
  describe: 'HANDVEL cards',
  family: PICKS_FAMILY,
  aliases: ['disco'],
  extensions: ['.handvel'],
  takesColumns: true,
  detect: (deck) => (deck.lines.some(({ text }) => HANDVEL_TAG.test(text) && /\d/.test(text)) ? 0.9 : 0),
  parse: parseHandvel,
  createWriter: writeHandvel,
};

export default function handvel(registry: Registry): void {
  registry.add('parser', parser);
}
