// The modules that the build writes; src/generated.d.ts gives their types.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { bundle } from './bundle';
import { packedEpsg } from './epsg';

export const ASSEMBLY_COMPILER = 'node_modules/assemblyscript/bin/asc.js';

function find(folder: string, pattern: RegExp): string[] {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .map((path) => `${folder}/${path.replaceAll('\\', '/')}`)
    .filter((path) => pattern.test(path))
    .sort();
}

function compileAssembly(path: string): string {
  const flags = ['-O3', '--enable', 'simd', '--runtime', 'stub', '--importMemory', '--noAssert'];
  const digest = createHash('sha256').update(readFileSync(path)).update(flags.join()).digest('hex');
  const compiled = `.build/${digest.slice(0, 16)}.wasm`;
  if (!existsSync(compiled)) {
    execFileSync(process.execPath, [ASSEMBLY_COMPILER, path, '-o', compiled, ...flags], { stdio: 'inherit' });
  }
  return readFileSync(compiled, 'base64');
}

/** A plugin that adds items of one kind is loaded only when a run asks for that kind. */
function whenNeeded(path: string, plugin: string): string {
  const kinds = new Set(readFileSync(path, 'utf8').match(/(?<=registry\.add\(\s*)'\w+'/g));
  return kinds.size === 1 ? `(registry) => registry.deferAll(${[...kinds][0]}, () => ${plugin}(registry))` : plugin;
}

/**
 * Every commands/NAME.ts is a command, and every plugin.ts under src/ a built-in plugin. NAME.as.ts is compiled to
 * WebAssembly and NAME.task.ts bundled to a thread's script, and both are kept as text.
 */
export async function writeGenerated(): Promise<void> {
  const write = (module: string, name: string, value: string): void =>
    writeFileSync(`.build/${module}.js`, `exports.${name} = ${value};\n`);
  const load = (path: string): string => `require('../${path}').default`;
  const commands = find('commands', /^commands\/[^/]+\.ts$/).map(
    (path) => `'${basename(path, '.ts')}': () => ${load(path)}`,
  );
  write('builtins', 'commands', `{${commands.join(',\n')}}`);
  // A folder's plugin comes before those of its subfolders, since the first codec is the default.
  const plugins = find('src', /\/plugin\.ts$/).sort((a, b) => (dirname(a) < dirname(b) ? -1 : 1));
  write('plugins', 'plugins', `() => [${plugins.map((path) => whenNeeded(path, load(path))).join(',\n')}]`);
  const wasm = find('src', /\.as\.ts$/).map((path) => [basename(path, '.as.ts'), compileAssembly(path)]);
  write('wasm', 'wasm', JSON.stringify(Object.fromEntries(wasm)));
  write('epsg', 'epsg', JSON.stringify(packedEpsg()));
  const workers: Record<string, string> = {};
  for (const path of find('src', /\.task\.ts$/)) {
    const contents = `import { serve } from './src/node/serve'; import task from './${path}'; serve(task);`;
    const { outputFiles = [] } = await bundle({ stdin: { contents, resolveDir: '.' }, write: false });
    workers[basename(path, '.task.ts')] = outputFiles[0].text;
  }
  write('workers', 'workers', JSON.stringify(workers));
}
