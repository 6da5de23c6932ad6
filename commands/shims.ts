import { resolve } from 'node:path';
import { defineCommand } from '../src/cli/run';
import { UsageError, UspError } from '../src/core/errors';
import { printable, shellQuote } from '../src/core/text';
import { installShims, legacyShims, pathFolders, SHIM_KINDS } from '../src/legacy/shims';

const WINDOWS = process.platform === 'win32';

export default defineCommand({
  name: 'shims',
  summary: "Install the old programs' names as commands",
  description:
    'Writes a small script for maip2, vi3d, mxcvel, mapextract, miror and their companions into a folder. ' +
    'With that folder on PATH, old job scripts run unchanged. It overwrites nothing that it did not make; ' +
    'run it again after usp or Node has moved.',
  examples: [['usp shims ~/bin', 'From then on, maip2 is usp maip2']],
  options: {
    folder: { type: 'path', positional: true, required: true, value: 'DIR', describe: 'The folder to put them in' },
    kind: {
      type: 'text',
      choices: SHIM_KINDS,
      value: 'KIND',
      describe: 'Scripts for a POSIX shell, or .cmd files',
      defaultText: 'cmd on Windows, else sh',
    },
  },

  async run({ folder, kind = WINDOWS ? 'cmd' : 'sh' }, run) {
    if (folder === '') throw new UsageError('DIR is empty', { hint: 'Name a folder, or . for this one.' });
    const { installed, foreign } = installShims(folder, legacyShims(run.registry), kind);
    const full = resolve(folder);
    if (installed.length > 0) {
      await run.files.write(undefined, printable(`Installed in ${full}:\n  ${installed.join(' ')}\n`));
      const line = kind === 'cmd' ? `set "PATH=${full};%PATH%"` : `export PATH=${shellQuote(full)}:"$PATH"`;
      if (!pathFolders().some((each) => resolve(each) === full))
        run.note(`that folder is not on PATH; this puts it there:\n  ${line}`);
    }
    if (foreign.length > 0) {
      throw new UspError(`not overwritten, as usp did not make them or they were edited: ${foreign.join(', ')}`, {
        hint: 'Move them away and run this again, or name another folder.',
      });
    }
  },
});
