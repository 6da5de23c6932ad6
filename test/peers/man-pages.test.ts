// Needs groff (groff-base).
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { shellQuote } from '../../src/core/text';
import { ROOT, workspace } from '../support/run';

const { sh, ok } = workspace();
const FOLDER = join(ROOT, 'docs/man');

test.each(readdirSync(FOLDER))('%s is set without a warning, with every flag of the help as it is typed', (name) => {
  const { text, stderr } = sh(`groff -man -ww -Tutf8 -P-cbou ${shellQuote(join(FOLDER, name))}`);
  expect(stderr).toBe('');
  const help = ok([...name.replace(/^usp-?|\.1$/g, '').split(' '), '--help'].filter(Boolean)).text;
  const flags = help.match(/(?<=^ {2}(-\S+, )*)-[\w.-]+/gm) ?? [];
  expect(text).toMatch(/^SYNOPSIS$/m);
  expect(flags.filter((flag) => !text.includes(flag))).toEqual([]);
});
