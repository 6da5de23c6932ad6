// Writes the man pages, the completion scripts, the option tables and the API reference.
// With --check it only says what is stale.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { parseArgs } from 'node:util';
import { bashCompletion, zshCompletion } from '../src/cli/completion/scripts';
import { createRegistry } from '../src/cli/plugins';
import { apiPage } from './reference/api';
import { commandPage, mainPage } from './reference/man';
import { fillTables, SHARED } from './reference/tables';
import { runScript } from './run-script';

const GENERATED_FOLDERS = ['docs/man', 'docs/completion'];

const pathsIn = (folder: string): string[] =>
  existsSync(folder) ? readdirSync(folder).map((name) => `${folder}/${name}`) : [];
const read = (path: string): string | undefined => (existsSync(path) ? readFileSync(path, 'utf8') : undefined);

/** What each file should hold, and the commands that no page has a table for. */
function generate(): { files: Map<string, string>; undocumented: string[] } {
  const registry = createRegistry();
  const commands = registry.all('command');
  const files = new Map<string, string>();
  const guides = new Map<string, string>();
  for (const path of pathsIn('docs').filter((each) => each.endsWith('.md'))) {
    const { text, names } = fillTables(path, readFileSync(path, 'utf8'), commands);
    files.set(path, text);
    for (const name of names) guides.set(name, path);
  }
  files.set('docs/api.md', apiPage(commands));
  files.set('docs/man/usp.1', mainPage(commands));
  for (const command of commands)
    files.set(`docs/man/usp-${command.name}.1`, commandPage(command, guides.get(command.name)));
  files.set('docs/completion/usp.bash', bashCompletion(registry));
  files.set('docs/completion/_usp', zshCompletion(registry));
  return { files, undocumented: [...registry.names('command'), SHARED].filter((name) => !guides.has(name)) };
}

runScript(() => {
  const { values } = parseArgs({ options: { check: { type: 'boolean' } } });
  const { files, undocumented } = generate();
  const stale = [...files].filter(([path, text]) => read(path) !== text);
  const left = GENERATED_FOLDERS.flatMap(pathsIn).filter((path) => !files.has(path));
  const faults = undocumented.map((name) => `no page in docs/ has "<!-- options: ${name} -->"`);
  if (values.check) {
    const paths = [...stale.map(([path]) => path), ...left];
    faults.push(...paths.map((path) => `${path} is stale; npm run reference mends it`));
  } else {
    for (const [path, text] of stale) {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, text);
      console.log(`wrote ${path}`);
    }
    for (const path of left) rmSync(path);
  }
  if (faults.length > 0) throw new Error(`the reference does not match the commands\n  ${faults.join('\n  ')}`);
  console.log('The man pages, completion scripts and option tables match the commands.');
});
