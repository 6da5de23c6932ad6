// Puts the bundle and its assets into a Node runtime, with pkg's single-executable mode.
import { execFileSync } from 'node:child_process';
import { chmodSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, dirname, join, resolve } from 'node:path';
import { ASSETS, PAGE_ASSETS } from '../build/assets';
import { bundle } from '../build/bundle';
import { writeCodeCaches } from '../build/code-cache';
import { PARTS } from '../build/parts';
import { runtimePath } from './runtime';
import { hostTarget, isHost, type Target } from './targets';

type Sea = (main: string, options: object) => Promise<void>;

/** pkg's command line would download its runtimes; this function takes the path of one. */
const sea = (createRequire(__filename)('@yao-pkg/pkg/lib-es5/sea.js') as { default: Sea }).default;
const PKG_PLATFORMS = { linux: 'linux', darwin: 'macos', win32: 'win' };
const WORK = resolve('.build/package');

async function withEnvironment(changes: Readonly<Record<string, string>>, work: () => Promise<void>): Promise<void> {
  const before = Object.keys(changes).map((name) => [name, process.env[name]] as const);
  Object.assign(process.env, changes);
  try {
    await work();
  } finally {
    for (const [name, value] of before) {
      if (value === undefined) delete process.env[name];
      else process.env[name] = value;
    }
  }
}

/** Returns the paths of the files that the binary should now hold. */
export async function buildBinary(target: Target, output: string): Promise<string[]> {
  rmSync(WORK, { recursive: true, force: true });
  mkdirSync(WORK, { recursive: true });
  const main = join(WORK, 'main.js');
  const contents = "import { bundle } from './src/loader'; void bundle.main(process.argv.slice(2));";
  await bundle({ stdin: { contents, resolveDir: '.' }, outfile: main });

  const assets: Record<string, string> = { 'bundle.js': resolve('dist/bundle.js') };
  for (const name of Object.keys({ ...ASSETS, ...PAGE_ASSETS, ...PARTS })) assets[name] = resolve('dist/assets', name);
  // A code cache from another platform can crash V8, so a cross-built binary goes without.
  if (isHost(target)) Object.assign(assets, writeCodeCaches(runtimePath(target), WORK));

  // pkg needs codesign only to take Node's signature off, which postject does anyway.
  if (process.platform !== 'darwin') writeFileSync(join(WORK, 'codesign'), '#!/bin/sh\n', { mode: 0o755 });
  // pkg prepares the payload with the `node` on PATH, which must be of the target's version.
  const builder = dirname(runtimePath({ ...hostTarget(), version: target.version }));
  const environment = {
    PATH: [builder, WORK, process.env.PATH].join(delimiter),
    // It runs `npx postject` in the temporary folder, which must therefore be under our node_modules' parent.
    TMPDIR: WORK,
    TEMP: WORK,
    npm_config_yes: 'false',
  };
  const { arch, version, platform } = target;
  const targets = [{ nodeRange: `node${version}`, platform: PKG_PLATFORMS[platform], arch, output: resolve(output) }];
  await withEnvironment(environment, () =>
    sea(main, { nodePath: runtimePath(target), targets, seaConfig: { assets } }),
  );
  chmodSync(output, 0o755);
  if (platform === 'darwin' && process.platform === 'darwin') execFileSync('codesign', ['--sign', '-', output]);
  return [main, ...Object.values(assets)];
}
