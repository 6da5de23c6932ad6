// Compiles and runs a program that uses the API, as CommonJS and as an ES module.
import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Sandbox } from './sandbox';

const PROGRAM = `
import { miror, run, UspError, type Plugin, type Report } from 'usp';
import * as core from 'usp/core';

const plugin: Plugin = (registry) =>
  registry.add('kernel', { role: 'weighting', name: 'flat', describe: 'Even', weight: () => 1 });

async function main(): Promise<void> {
  await run('catpat', ['shots.sgy', '-Oshots.sgy']);
  const report: Report = await miror({ input: 'shots.sgy', output: 'padded.sgy', size: 3 }, { plugins: [plugin] });
  if (report.counts.tracesAdded !== 4 * report.counts.records) throw new Error('miror should add four traces a record');
  // @ts-expect-error The size is a number.
  const refusal: unknown = await miror({ input: 'shots.sgy', size: 'three' }).catch((error: unknown) => error);
  if (!(refusal instanceof UspError)) throw new Error('a wrong option should reject with a UspError');
  const { data }: { data: Float32Array } = await core.miror({ data: [1, 2], shape: [1, 2, 1] }, { size: 2 });
  if (data.join() !== '2,1,2,1') throw new Error('usp/core should mirror an array');
  console.log('done');
}
void main();
`;

/** `project` is a folder in whose node_modules usp is installed. */
export function tryApi(sandbox: Sandbox, project: string): void {
  for (const name of ['use.cts', 'use.mts']) writeFileSync(join(project, name), PROGRAM);
  const compilerOptions = { strict: true, module: 'node16', target: 'es2022', lib: ['es2022'], types: [] };
  writeFileSync(join(project, 'tsconfig.json'), JSON.stringify({ compilerOptions, files: ['use.cts', 'use.mts'] }));
  const script = 'node "$TSC"; node use.cjs | grep done; node use.mjs | grep done';
  sandbox.bash(script, project, { TSC: resolve('node_modules/typescript/bin/tsc') });
}
