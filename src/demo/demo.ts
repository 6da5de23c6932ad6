// What `usp demo` runs, in order, in a folder that holds the samples.
import { createHash } from 'node:crypto';
import { lstatSync, mkdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArguments } from '../cli/parse';
import { execute, type Run } from '../cli/run';
import { errorCode, fileError, UspError } from '../core/errors';
import { formatBytes } from '../core/numbers';
import { printable, shellQuote, shellWords } from '../core/text';
import { Files } from '../node/files';
import { SAMPLES } from './samples/samples';

interface Step {
  what: string;
  /** As a user would type it, after `usp`. */
  line: string;
  /** Every file that it writes, and what is in it. */
  makes: Readonly<Record<string, string>>;
}

const TOUR: readonly Step[] = [
  {
    what: 'Index the marine line',
    line:
      'maip2 -Nshots.sgy -Oindexed.usp -metric -recint25 -srcint50 -sp1101 -DSTN dstn.cards -WATR watr.cards -nohist ' +
      '--plot geometry.png',
    makes: {
      'indexed.usp': 'the shots with offsets, CDPs, shot points and water depths',
      'geometry.png': 'the stacking chart, fold and water depth',
    },
  },
  {
    what: 'Pad each shot with mirrored traces, as before a spatial filter',
    line: 'miror -Nindexed.usp -Opadded.usp -n9 -d1 --plot padded.png',
    makes: {
      'padded.usp': 'eight more traces at each end of every shot',
      'padded.png': 'a shot with the added traces marked',
    },
  },
  {
    what: 'Grid the velocity picks',
    line: 'vi3d -Npicks.tdfn -Ovelocity.sgy -tdfn -e4032 -dt32 --plot velocity.png',
    makes: { 'velocity.sgy': 'a velocity cube', 'velocity.png': 'a time slice with the control points' },
  },
  {
    what: 'Map the time at which the cube reaches 2500 m/s',
    line: 'mapextract -Nvelocity.sgy -Ov2500.usp -val2500 -dz32 --match cross --plot v2500.png',
    makes: { 'v2500.usp': 'a time map, shallowest over the anticline', 'v2500.png': 'that map' },
  },
  {
    what: 'Fill the salt model with velocities',
    line: 'mxcvel -Msalt.mxc -Csalt.cards -Um -Osalt.usp --plot salt.png',
    makes: { 'salt.usp': 'a depth section through the dome', 'salt.png': 'the section with its regions' },
  },
  {
    what: 'Find the top of the salt',
    line: 'mapextract -Nsalt.usp -Otop-salt.csv -val4478',
    makes: { 'top-salt.csv': 'its depth along the section, as a table' },
  },
  {
    what: 'Find its base, searching upward',
    line: 'mapextract -Nsalt.usp -Obase-salt.csv -val4478 -dir rev',
    makes: { 'base-salt.csv': 'the underside of the overhang, and the root' },
  },
  {
    what: "Place the folded line's shots by their log and navigation",
    line: 'maip2 -Nfolded.sgy --shots folded.csv --nav folded.p190 -Ofolded-line.sgy -nohist',
    makes: { 'folded-line.sgy': 'the shots with positions, offsets and CDPs' },
  },
  {
    what: 'Find their stacking velocities',
    line: 'velan -Nfolded-line.sgy -Ofolded-picks.csv --plot folded-picks.png',
    makes: {
      'folded-picks.csv': 'picks that keep off the multiples',
      'folded-picks.png': 'a gather before and after moveout, and its spectrum',
    },
  },
  {
    what: 'Stack them, with no sort first',
    line: 'stack -Nfolded-line.sgy --velocity folded-picks.csv -Ofolded-time.sgy',
    makes: { 'folded-time.sgy': 'the stack, in time' },
  },
  {
    what: 'Convert the stack to depth',
    line: 'depth -Nfolded-time.sgy --velocity folded-picks.csv -Ofolded-depth.sgy',
    makes: { 'folded-depth.sgy': 'the same section in metres' },
  },
  {
    what: 'Draw it',
    line: 'plot -Nfolded-depth.sgy -Ofolded-depth.png',
    makes: { 'folded-depth.png': 'the folds under the sloping sea bed' },
  },
];

// The demo's folder, and the list by which it knows its own files from anyone else's.

const LIST = '.usp-demo';
const TITLE = '# The files that usp demo made here, and may replace.';
/** Nothing that the demo makes is this large, so a larger file need not be read. */
const LARGEST_BYTES = 2 ** 26;

/** Undefined if there is no such file, and empty if it cannot be one of the demo's. */
function contentOf(path: string): Buffer | undefined {
  try {
    const stats = lstatSync(path, { throwIfNoEntry: false });
    return stats && (stats.isFile() && stats.size <= LARGEST_BYTES ? readFileSync(path) : Buffer.alloc(0));
  } catch (error) {
    throw fileError(error, 'read it', path);
  }
}

const entry = (name: string, content: Buffer): string =>
  `${createHash('sha256').update(content).digest('hex')}  ${name}`;

class DemoFolder {
  readonly #entries: Set<string>;

  /** Refuses, before anything is written, if one of these files is there and is not as the demo left it. */
  constructor(
    private readonly path: string,
    names: readonly string[],
  ) {
    try {
      mkdirSync(path, { recursive: true });
    } catch (error) {
      if (errorCode(error) !== 'EEXIST') throw fileError(error, 'create it', path);
      throw new UspError('it is a file, not a folder', { where: path, hint: 'Name a new folder.' });
    }
    const [title, ...entries] = contentOf(join(path, LIST))?.toString().trimEnd().split('\n') ?? [TITLE];
    this.#entries = new Set(entries);
    const foreign = names.filter((name) => {
      const content = contentOf(join(path, name));
      return content && !this.#entries.has(entry(name, content));
    });
    if (title !== TITLE) foreign.push(LIST);
    if (foreign.length === 0) return;
    throw new UspError(
      `the demo would overwrite what it did not make, or what has changed since: ${foreign.join(', ')}`,
      {
        where: path,
        hint: 'Name a new folder, or move those files away.',
      },
    );
  }

  async write(name: string, content: Buffer | string): Promise<void> {
    const files = new Files();
    try {
      await files.write(join(this.path, name), content);
      await files.commit();
    } finally {
      files.close();
    }
  }

  /** Notes a file as the demo's own, and gives its size. */
  async claim(name: string): Promise<number> {
    const content = contentOf(join(this.path, name)) ?? Buffer.alloc(0);
    for (const old of this.#entries) if (old.endsWith(`  ${name}`)) this.#entries.delete(old);
    this.#entries.add(entry(name, content));
    await this.write(LIST, `${[TITLE, ...this.#entries].join('\n')}\n`);
    return content.length;
  }
}

const FILES = [...SAMPLES.map(({ name }) => name), ...TOUR.flatMap(({ makes }) => Object.keys(makes))];

const NAME_WIDTH = Math.max(...FILES.map(({ length }) => length));

/** Runs it in the folder, so that the line that was shown is the line that runs and goes into the history. */
async function runLine(line: string, folder: string, run: Run): Promise<void> {
  const [name, ...words] = shellWords(line);
  const command = run.registry.get('command', name);
  const before = process.cwd();
  process.chdir(folder);
  try {
    await execute(command, parseArguments(words, command.options) ?? {}, run.registry, run);
  } finally {
    process.chdir(before);
  }
}

/** Writes the samples into a folder, and takes the tour there. */
export async function runDemo(path: string, run: Run): Promise<void> {
  const folder = new DemoFolder(path, FILES);
  const screen = await run.files.create(undefined, 'text');
  const say = (text: string): Promise<void> => screen.write(Buffer.from(`${printable(text)}\n`));
  const listed = async (name: string, what: string): Promise<string> =>
    `  ${name.padEnd(NAME_WIDTH)}  ${formatBytes(await folder.claim(name)).padStart(9)}  ${what}`;

  await say(`The samples\n  $ cd ${shellQuote(path.startsWith('-') ? resolve(path) : path)}`);
  for (const { name, what, make } of SAMPLES) {
    await folder.write(name, make());
    await say(await listed(name, what));
  }
  for (const { what, line, makes } of TOUR) {
    await say(`\n${what}\n  $ usp ${line}`);
    await runLine(line, path, run);
    // All are claimed before any is shown, as the reader of the listing may have gone.
    const made: string[] = [];
    for (const [name, holds] of Object.entries(makes)) made.push(await listed(name, holds));
    await say(made.join('\n'));
  }
  await say('\nusp scan -N FILE shows what a trace file holds, and usp COMMAND -h explains a command.');
}
