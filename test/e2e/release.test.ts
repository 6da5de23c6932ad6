// What release 1ee64ca promised: its exports, their types and its results.
import { execFileSync } from 'node:child_process';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { CASES, digestOf, LISTINGS } from '../release/cases';
import outputs from '../release/outputs.json';
import { ROOT, workspace } from '../support/run';

const { ok, path } = workspace();
beforeAll(() => cpSync(join(ROOT, 'samples'), path('samples'), { recursive: true }));

test.each(CASES.map(([line, output]) => ({ line, output })))('$line', ({ line, output }) => {
  expect(digestOf(ok(line.split(' ')).stdout, output && path(output))).toBe(outputs[line]);
});

test.each(LISTINGS)('%s', (line, words) => {
  const { text, stderr } = ok(line.split(' '));
  for (const word of words) expect((text + stderr).replace(/ {2,}/g, '  ')).toContain(word.replace(/ {2,}/, '  '));
});

test('the package exports what it did', () => {
  const script = `console.log(Object.keys(require('usp')).join(' '))`;
  const names = execFileSync(process.execPath, ['-e', script], { cwd: ROOT, encoding: 'utf8' }).split(/\s/);
  const released = `CardError ENCODINGS UsageError UspError VERSION defineCommand fileOptions maip2 mapextract miror
    mxcvel plainPlace readCard reportOption run tokensOf traceOptions vi3d withEqualRecords`;
  expect(names).toEqual(expect.arrayContaining(released.split(/\s+/)));
});

test("a user's program still compiles", () => {
  const config = ts.parseJsonConfigFileContent(
    ts.readConfigFile(join(ROOT, 'tsconfig.json'), ts.sys.readFile).config,
    ts.sys,
    ROOT,
  );
  const consumer = join(ROOT, 'test/release/consumer.ts');
  const program = ts.createProgram([consumer, ...config.fileNames.filter((name) => name.endsWith('.d.ts'))], {
    ...config.options,
    paths: { usp: [join(ROOT, 'src/index.ts')] },
  });
  const faults = program.getSemanticDiagnostics(program.getSourceFile(consumer));
  expect(faults.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'))).toEqual([]);
});
