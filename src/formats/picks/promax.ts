// ProMAX's listing of a velocity table: CDP= gives a function's place, and each TIME= VEL= a pick.
import type { Card, Deck } from '../../core/deck';
import type { Messages } from '../../core/host';
import { parseNumber } from '../../core/numbers';
import { PICKS_FAMILY, type PickHeader, type PickParser, type Picks, type PickWriter } from '../../core/picks';
import { withoutComment, type CardCell } from '../cards/columns';
import type { Meaning } from '../table/names';
import { meaningOf } from './column-names';
import { CdpNumbers } from './places';
import { addPairs, numberIn } from './values';

const HEADING = /^\s*(DESC|[PSZ]KEYNAME)\s*=/i;
const PICK = /^\s*(CDP\s*=\s*\S+\s+)?(TIME|DEPTH)\s*=\s*[-+.\d]+\s*V\w*\s*=/i;

interface Keyed extends CardCell {
  key: string;
}

/** A wide value touches its `=`, and may touch the next key. */
function keyedValues(card: Card): Keyed[] {
  const keys = [...withoutComment(card.text).matchAll(/(?<![a-z_])([a-z]\w*)\s*=\s*/gi)];
  return keys.map(({ 0: whole, 1: key, index }, i) => {
    const start = index + whole.length;
    const text = card.text.slice(start, keys[i + 1]?.index).replace(/\s[#!].*|[\s,]+$/g, '');
    return { card, key, from: start + 1, to: start + Math.max(1, text.length), text, value: parseNumber(text) };
  });
}

function parsePromax(deck: Deck): Picks {
  const picks: Picks = { functions: [], twoDimensional: true, gamma: false };
  const meanings = new Map<string, Meaning | undefined>();
  let start: Card | undefined;
  let time: CardCell | undefined;
  const close = (): void => {
    if (time) deck.fault(time.card, `time ${time.text} has no velocity`, time);
    else if (start && picks.functions.at(-1)?.times.length === 0 && !deck.faulty)
      deck.fault(start, 'the function has no picks');
    time = undefined;
  };
  for (const card of deck.cards) {
    if (HEADING.test(card.text) || /^\s*(END|EOF)$/i.test(card.text)) continue;
    const values = keyedValues(card);
    if (values.length === 0 && start) deck.fault(card, 'this line has no CDP=, TIME= or VEL=; start a comment with #');
    for (const cell of values) {
      if (!meanings.has(cell.key)) meanings.set(cell.key, meaningOf(cell.key));
      const { role, domain, type } = meanings.get(cell.key) ?? {};
      const picked = picks.functions.at(-1);
      if (cell.text === '') deck.fault(card, `${cell.key}= has no value`, cell);
      if (role === 'di') {
        const di = numberIn(deck, cell, 'CDP', true) ?? NaN;
        // Some listings repeat the CDP before each pick.
        if (di === picked?.di && values.length > 2) continue;
        close();
        picks.functions.push({ li: 1, di, times: [], velocities: [] });
        start = card;
      } else if (!picked) {
        if (role === 'time') deck.fault(card, 'this pick has no CDP= above it', cell);
      } else if (role === 'x' || role === 'y') picked[role] = numberIn(deck, cell, role);
      else if (role === 'time') {
        if (time) close();
        time = cell;
        if (domain === 'depth') picks.domain = domain;
      } else if (role === 'velocity') {
        if (time) addPairs(deck, [time, cell], picked);
        else deck.fault(card, `velocity ${cell.text} has no time`, cell);
        if (type) picks.type = type;
        time = undefined;
      } else deck.fault(card, `${cell.key}= is not CDP=, TIME= or VEL=`, cell);
    }
  }
  close();
  return picks;
}

/** With two decimals, as ProMAX writes them, and more where the value has more. */
const field = (value: number): string =>
  (Number(value.toFixed(2)) === value ? value.toFixed(2) : String(value)).padStart(8);

function writePromax(header: PickHeader, messages: Messages): PickWriter {
  const cdps = new CdpNumbers('ProMAX listings', header, messages);
  const key = header.domain === 'depth' ? 'DEPTH' : 'TIME';
  return {
    start: `DESC=velocities\nPKEYNAME=CDP\nSKEYNAME=${key}\nZKEYNAME=VEL\n`,
    add(picked) {
      const rows = picked.times.map(
        (time, pick) => `${' '.repeat(24)}${key}=${field(time)}       VEL=${field(picked.velocities[pick])}\n`,
      );
      return `     CDP=${cdps.of(picked).toFixed(1).padStart(8)}\n${rows.join('')}`;
    },
    end() {
      cdps.end();
      return '';
    },
  };
}

export const promaxParser: PickParser = {
  name: 'promax',
  describe: 'ProMAX listings (CDP= TIME= VEL=)',
  family: PICKS_FAMILY,
  extensions: ['.promax'],
  states: ['domain'],
  placesByCdp: true,
  detect: (deck) => (deck.lines.some(({ text }) => /^\s*PKEYNAME\s*=/i.test(text) || PICK.test(text)) ? 0.85 : 0),
  parse: parsePromax,
  createWriter: writePromax,
};
