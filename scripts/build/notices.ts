// The licences of the packages that the build copies into usp.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const LICENCE_FILE = /^(licen[cs]e|copying|notice)/i;

/** For packages that ship no licence file. */
const STATEMENTS: Readonly<Record<string, string>> = {
  '@resvg/resvg-wasm': [
    'Included unchanged, in executable form, under the Mozilla Public License 2.0: https://mozilla.org/MPL/2.0/',
    'Its source code, which names the Rust libraries compiled into it, is at https://github.com/yisibl/resvg-js',
  ].join('\n'),
};

/** Packages whose licence is the last section of their README. */
const IN_README: readonly string[] = ['fft.js'];

export function section(title: string, text: string): string {
  const rule = '='.repeat(80);
  return `\n${rule}\n${title}\n${rule}\n\n${text.replaceAll('\r\n', '\n').trim()}\n`;
}

function notice(folder: string): [title: string, text: string] {
  const manifest = readFileSync(join(folder, 'package.json'), 'utf8');
  const { name, version, license } = JSON.parse(manifest) as Record<string, string>;
  const files = readdirSync(folder).filter((file) => LICENCE_FILE.test(file));
  const read = (file: string): string => readFileSync(join(folder, file), 'utf8').trim();
  const text = IN_README.includes(name)
    ? read('README.md').split(/^#+ LICENSE$/m)[1]
    : (STATEMENTS[name] ?? files.map(read).join('\n\n'));
  if (!text) throw new Error(`${name} has no licence file; add a statement for it to scripts/build/notices.ts`);
  return [`${name} ${version} (${license})`, text];
}

/** Takes the paths of files; those outside node_modules are our own. */
export function notices(paths: readonly string[]): string {
  const folders = new Set(paths.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  const texts = new Map([...folders].map(notice));
  const sections = [...texts.keys()].sort().map((title) => section(title, texts.get(title) ?? ''));
  return `usp contains the following works of others, each under its own licence.\n${sections.join('')}`;
}
