// Reads and writes picks in memory, as the commands do.
import type { VelocityKind } from '../../src/core/axis';
import { Context } from '../../src/core/context';
import { Deck } from '../../src/core/deck';
import { spellOut } from '../../src/core/errors';
import { silentHost } from '../../src/core/host';
import { longName } from '../../src/core/parameters';
import { Registry } from '../../src/core/registry';
import { decodeText } from '../../src/core/text-encoding';
import pickFormats from '../../src/formats/picks/plugin';
import { PICK_PARAMETERS, readPicks, type PickParameters } from '../../src/formats/picks/read';

const registry = new Registry();
pickFormats(registry);

const asFlags = (key) => `--${longName(key)}`;

const listener = (said: string[]) => ({
  note: (text) => said.push(`note: ${spellOut(text, asFlags)}`),
  warn: (text) => said.push(`warning: ${spellOut(text, asFlags)}`),
});

/** `rows` has a function as [li, di, time, velocity, time, velocity …]. */
export function read(text: string | Buffer, { type, domain, ...given }: PickParameters & Partial<VelocityKind> = {}) {
  const said: string[] = [];
  const host = { ...silentHost, ...listener(said) };
  const run = new Context('test', PICK_PARAMETERS, given, { registry, host, speller: asFlags });
  const picks = readPicks(new Deck('picks', decodeText(Buffer.from(text))), given, run, { type, domain });
  const rows = picks.functions.map(({ li, di, times, velocities }) => [
    li,
    di,
    ...times.flatMap((time, pick) => [time, velocities[pick]]),
  ]);
  return { ...picks, rows, format: run.report.results.pickFormat, said: said.join('\n') };
}

export function write(format, functions, facts = {}, said: string[] = []) {
  const header = { name: 'out', format, twoDimensional: false, gamma: false, ...facts };
  const writer = (registry.get('parser', format) as import('../../src/core/picks').PickParser).createWriter(
    header,
    listener(said),
  );
  return (writer.start ?? '') + functions.map((picked) => writer.add(picked)).join('') + (writer.end?.() ?? '');
}

const joined = (change) => (lines: string[]) => `${lines.map(change).join('\n')}\n`;
const TITLE = 'Sjøvær survey, line 12 (1994)';
const titled = (lines) => `${TITLE}\n${lines.join('\n')}\n`;

/** How any text file may be saved. */
export const SAVED_FORMS: Record<string, (lines: string[]) => string | Buffer> = {
  CRLF: (lines) => `${lines.join('\r\n')}\r\n`,
  CR: (lines) => `${lines.join('\r')}\r`,
  'a byte-order mark': (lines) => `\ufeff${lines.join('\n')}\n`,
  'UTF-16': (lines) => Buffer.from(`\ufeff${lines.join('\r\n')}\r\n`, 'utf16le'),
  'big-endian UTF-16 with no mark': (lines) => Buffer.from(`${lines.join('\n')}\n`, 'utf16le').swap16(),
  'no last newline': (lines) => lines.join('\n'),
  'a Ctrl-Z': (lines) => `${lines.join('\r\n')}\r\n\x1a`,
  'a Ctrl-Z on the last line': (lines) => `${lines.join('\n')}\x1a`,
  'padded lines': joined((line) => line.padEnd(80)),
  'trimmed lines': joined((line) => line.trimEnd()),
};

/** How cards and tables may be typed. */
export const TYPED_FORMS: Record<string, (lines: string[]) => string | Buffer> = {
  'a title': titled,
  'a Latin-1 title': (lines) => Buffer.from(titled(lines), 'latin1'),
  'lower case': joined((line) => line.toLowerCase()),
  'upper case': joined((line) => line.toUpperCase()),
  'blank lines': joined((line) => `\n${line}\n  `),
  comments: joined((line) => `# 3 more, 1 2 3\n! old\nC fortran\n${line}`),
  remarks: joined((line) => `${line}  # checked 2 times`),
  indents: joined((line) => `   ${line}`),
  'sequence numbers': joined(
    (line, n) => line.padEnd(line.length > 72 ? 80 : 72) + String(10 * n + 10).padStart(8, '0'),
  ),
  'plain sequence numbers': joined((line, n) => line.padEnd(80) + String(10 * n + 10).padStart(8)),
  'tabs for runs of blanks': joined((line) => line.replace(/.{8}/g, (stop) => stop.replace(/ {2,}$/, '\t'))),
  'single blanks': joined((line) => line.replace(/ +/g, ' ')),
  'single tabs': joined((line) => line.replace(/ +/g, '\t')),
};
