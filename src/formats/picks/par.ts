// Seismic Unix's cdp=, tnmo= and vnmo= lists, in a par file or in the script that calls sunmo.
import type { Deck } from '../../core/deck';
import { UspError } from '../../core/errors';
import type { Messages } from '../../core/host';
import { dropFloatNoise, parseNumber, plural } from '../../core/numbers';
import {
  PICKS_FAMILY,
  type PickHeader,
  type PickParser,
  type Picks,
  type PickSettings,
  type PickWriter,
  type VelocityFunction,
} from '../../core/picks';
import { bareText, type CardCell } from '../cards/columns';
import { CdpNumbers } from './places';
import { addPairs, numberIn } from './values';

const VELOCITY_KEY = /(^|[\s"'])vnmo\s*=/i;

interface List {
  key: CardCell;
  values: CardCell[];
}

/** A key, a shell operator, or a word. */
const TOKEN = /([a-z_]\w*)\s*=|(\d?[<>|&;])|[^\s,"'\\<>|&;]+/gi;

/** A list runs on over blanks and lines, up to the next key or the next word that cannot be meant as a number. */
function listsOf(deck: Deck): Record<'cdp' | 'tnmo' | 'vnmo', List[]> {
  const lists = { cdp: [] as List[], tnmo: [] as List[], vnmo: [] as List[] };
  let open: List | undefined;
  for (const card of deck.cards) {
    const line = bareText(card.text, 8);
    for (const { 0: text, 1: key, 2: operator, index } of line.matchAll(TOKEN)) {
      const cell = { card, from: index + 1, to: index + text.length, text, value: parseNumber(text) };
      if (key) {
        const name = key.toLowerCase();
        open = Object.hasOwn(lists, name) ? { key: cell, values: [] } : undefined;
        if (open) lists[name as keyof typeof lists].push(open);
      } else if (!operator && (/^[-+.\u2212]*\d/.test(text) || /[,=]/.test(line[index - 1] ?? '')))
        open?.values.push(cell);
      else open = undefined;
    }
  }
  return lists;
}

function readFunction(deck: Deck, di: number, tnmo: List | undefined, { key, values }: List): VelocityFunction {
  const picked: VelocityFunction = { li: 1, di, times: [], velocities: [] };
  // As in sunmo, one velocity needs no time.
  const times = tnmo?.values ?? [{ ...key, text: '0', value: 0 }];
  if (values.length === 0) deck.fault(key.card, 'the list is empty', key);
  else if (values.length !== times.length) {
    const other = tnmo ? `its tnmo=, on line ${tnmo.key.card.line}, has ${times.length}` : 'there is no tnmo=';
    deck.fault(
      key.card,
      `this vnmo= has ${plural(values.length, 'value')}, but ${other}; decimals are written with a point`,
      key,
    );
  } else
    addPairs(
      deck,
      values.flatMap((velocity, pick) => [times[pick], velocity]),
      picked,
    );
  return picked;
}

function parsePar(deck: Deck, settings: PickSettings): Picks {
  const { cdp, tnmo, vnmo } = listsOf(deck);
  const cdps = cdp.flatMap(({ values }) => values.map((cell) => numberIn(deck, cell, 'CDP', true) ?? NaN));
  if (cdp.length === 0 && vnmo.length === 1) {
    settings.note(`${deck.name} has no cdp=, so its one function lies at DI 1`);
    cdps.push(1);
  }
  const paired = tnmo.length === vnmo.length || tnmo.length === 0;
  if (!paired) {
    const { key } = tnmo[vnmo.length] ?? vnmo[tnmo.length];
    deck.fault(key.card, `there are ${tnmo.length} tnmo= lists and ${vnmo.length} vnmo= lists`, key);
  } else if (cdps.length !== vnmo.length) {
    const { key } = cdp[0] ?? vnmo[0];
    deck.fault(key.card, `cdp= gives ${plural(cdps.length, 'CDP')} for ${plural(vnmo.length, 'function')}`, key);
  }
  const placed = cdps.length === vnmo.length;
  const functions = paired ? vnmo.map((list, i) => readFunction(deck, placed ? cdps[i] : NaN, tnmo[i], list)) : [];
  return { functions, twoDimensional: true, gamma: false, timeUnit: 'unknown' };
}

function writePar(header: PickHeader, messages: Messages): PickWriter {
  if (header.domain === 'depth')
    throw new UspError('SU lists hold times, not depths', {
      where: header.name,
      hint: 'Write a table instead (@{to} table).',
    });
  const numbers = new CdpNumbers('SU lists', header, messages);
  const dis = header.cdpsPerLine === undefined ? header.dis : undefined;
  const cdps: number[] = [];
  // SU takes its keys in any order, so the CDPs of a stream can come last.
  return {
    start: dis && `cdp=${dis.join(',')}\n`,
    add(picked) {
      cdps.push(numbers.of(picked));
      const seconds = picked.times.map((time) => dropFloatNoise(time / 1000));
      return `tnmo=${seconds.join(',')}\nvnmo=${picked.velocities.join(',')}\n`;
    },
    end() {
      numbers.end();
      return dis ? '' : `cdp=${cdps.join(',')}\n`;
    },
  };
}

export const parParser: PickParser = {
  name: 'par',
  describe: 'SU lists (cdp= tnmo= vnmo=)',
  family: PICKS_FAMILY,
  aliases: ['sunmo'],
  extensions: ['.par'],
  placesByCdp: true,
  detect: (deck) => (deck.cards.some(({ text }) => VELOCITY_KEY.test(text)) ? 0.8 : 0),
  parse: parsePar,
  createWriter: writePar,
};
