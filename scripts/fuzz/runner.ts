// Runs cases in one process, in its current folder, and tells its parent of each before it starts.
import { copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync, writeSync } from 'node:fs';
import { longName } from '../../src/core/parameters';
import type { Registry } from '../../src/core/registry';
import { seededRandom } from '../../src/demo/samples/shapes';
import { readJob } from './jobs';
import { mutateBytes, mutateText, mutateWords, oneOf } from './mutate';
import { usp } from './product';
import type { Target } from './area';
import { AREAS, TARGETS } from './targets';

export interface Assignment {
  seed: number;
  first: number;
  end: number;
  step: number;
  targets: string[];
}

/** One line of JSON on descriptor 3. */
export type News =
  { case: number; target: string; words: string[] } | { outcome: 'accepted' | 'refused' } | { fault: string };

const MAX_MEMORY = 512 * 2 ** 20;

const tell = (news: News): void => void writeSync(3, `${JSON.stringify(news)}\n`);

function flagsOf(registry: Registry, name: string): string[] {
  return Object.entries(registry.get('command', name).options)
    .filter(([, { type }]) => type !== 'path' && type !== 'paths')
    .flatMap(([key, { legacy = [] }]) => [`--${longName(key)}`, ...legacy.map((flag) => `-${flag}`)]);
}

/** Throws whatever a user should never see. */
async function judge([name, ...words]: string[], before: ReadonlySet<string>): Promise<'accepted' | 'refused'> {
  if (name === 'startjob') return readJob(words[0]);
  const result = await usp.run(name, words).catch((error: unknown) => {
    if (!(error instanceof usp.UspError) || /undefined|\[object /.test(`${error.message} ${error.hint ?? ''}`))
      throw error;
  });
  const made = readdirSync('.').filter((file) => !before.has(file));
  try {
    if (made.some((file) => !result || file.startsWith('.'))) throw new Error(`it left ${made.join(', ')} behind`);
    if (process.memoryUsage.rss() > MAX_MEMORY) throw new Error('it used over 512 MB');
    for (const { name: file, format, traces, samples } of result?.outputs ?? []) {
      if (file === 'standard output') continue;
      const [read] = (await usp.run('scan', [`-N${file}`, `--input-format=${format}`, '-O/dev/null'])).inputs;
      if (read.traces !== traces || read.samples !== samples)
        throw new Error('its output reads back with another shape');
    }
  } finally {
    for (const file of made) rmSync(file);
  }
  return result ? 'accepted' : 'refused';
}

/** A line that no sound seed satisfies would be refused every time, and so would test nothing. */
async function checkLines({ seeds, lines }: Target, before: ReadonlySet<string>): Promise<void> {
  for (const line of lines) {
    let accepted = false;
    for (const seed of seeds) {
      copyFileSync(seed, 'in');
      accepted ||= (await judge(line.split(' '), before)) === 'accepted';
    }
    if (!accepted) throw new Error(`no seed of ${seeds.join(', ')} passes ${line}`);
  }
}

async function runCases({ seed, first, end, step, targets }: Assignment): Promise<void> {
  for (const area of AREAS) await area.writeSeeds();
  let registry!: Registry;
  await usp.run('scan', ['-Nraw.sgy', '-O/dev/null'], { plugins: [(given) => (registry = given)] });
  const chosen = TARGETS.filter(({ name }) => targets.includes(name));
  const before = new Set([...readdirSync('.'), 'in']);
  if (first < step) for (const target of chosen) await checkLines(target, before);
  for (let index = first; index < end; index += step) {
    // Close seeds start alike, so the first few draws are dropped.
    const random = seededRandom(1 + ((seed * 1_000_003 + index) % (2 ** 31 - 2)));
    for (let i = 0; i < 4; i++) random();
    const { name, kind, seeds, lines, hot } = chosen[index % chosen.length];
    let bytes: Buffer = readFileSync(oneOf(random, seeds));
    let words = oneOf(random, lines).split(' ');
    if (kind === 'bytes') bytes = mutateBytes(random, bytes, hot?.(bytes) ?? []);
    else if (kind === 'text') bytes = mutateText(random, String(bytes));
    else words = [...words.slice(0, 3), ...mutateWords(random, words.slice(3), flagsOf(registry, words[0]))];
    writeFileSync('in', bytes);
    tell({ case: index, target: name, words });
    tell({ outcome: await judge(words, before) });
  }
}

runCases(JSON.parse(process.argv[2]) as Assignment).catch((error: unknown) => {
  tell({ fault: error instanceof Error ? (error.stack ?? error.message) : String(error) });
  process.exit(1);
});
