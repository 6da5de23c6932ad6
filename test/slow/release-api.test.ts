// The exports that the releases promised, and their types.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import ts from 'typescript';
import first from '../release/1ee64ca.json';
import second from '../release/5e6e0b0.json';
import { exportsOf, programOf } from '../release/exports';
import { ROOT } from '../support/run';

const CONSUMERS = ['consumer.ts', 'core-consumer.ts'].map((name) => join(ROOT, 'test/release', name));
const program = programOf(ROOT, ...CONSUMERS);

test.each([
  ['1ee64ca', first.exports],
  ['5e6e0b0', second.exports],
])('every export of release %s is there, with its members', (_, released) => {
  const now = exportsOf(ROOT, program);
  const lost = Object.entries(released).flatMap(([name, members]) => {
    if (!(name in now)) return name;
    return (members.match(/\S+/g) ?? []).flatMap((each) =>
      now[name].split(' ').includes(each) ? [] : `${name}.${each}`,
    );
  });
  expect(lost).toEqual([]);
});

test.each([
  [
    'usp',
    `AbortError CardError ENCODINGS UsageError UspError VERSION asInterpolator defineCommand fileOptions maip2 mapextract
    miror mxcvel plainPlace readCard reportOption run tokensOf traceOptions vi3d withEqualRecords`,
  ],
  [
    'usp/core',
    `AbortError CardError ENCODINGS UsageError UspError VERSION asInterpolator convert maip2 mapextract miror modelToGeoJson
    mxcvel plainPlace readCard readSurface smooth toWorld tokensOf vi3d vomit writeSurface`,
  ],
])('the built %s exports what it did', (entry, released) => {
  const script = `console.log(Object.keys(require('${entry}')).join(' '))`;
  const names = execFileSync(process.execPath, ['-e', script], { cwd: ROOT, encoding: 'utf8' }).split(/\s/);
  expect(names).toEqual(expect.arrayContaining(released.split(/\s+/)));
});

test.each(CONSUMERS)("a user's program still compiles: %s", (consumer) => {
  const faults = program.getSemanticDiagnostics(program.getSourceFile(consumer));
  expect(faults.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'))).toEqual([]);
});
