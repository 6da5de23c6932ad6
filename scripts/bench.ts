// Races usp against its peers on data that it makes itself. docs/performance.md has the method.
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir, totalmem } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { rival, type Cases, type Row } from './bench/compare';
import { modulesIn } from './modules-in';
import { runScript } from './run-script';

const CASES: Cases = Object.assign({}, ...modulesIn<Cases>(join(__dirname, 'bench/cases'))) as Cases;

function format(row: Row): string {
  const { work, unit = 's', seconds, megabytes, against, theirSeconds, theirMegabytes, medianRatio, target } = row;
  const ratio = seconds / theirSeconds;
  const memory = megabytes
    ? `${megabytes.toFixed(0)} MB${theirMegabytes ? ` (against ${theirMegabytes.toFixed(0)})` : ''}`
    : '';
  const verdict =
    target === undefined ? 'none' : `${+target.toFixed(2)}${(medianRatio ?? ratio) <= target ? '' : ', **missed**'}`;
  const cells = [
    work,
    `${seconds.toFixed(2)} ${unit}`,
    memory,
    against,
    `${theirSeconds.toFixed(2)} ${unit}`,
    ratio.toFixed(2) + (medianRatio ? ` (median ${medianRatio.toFixed(2)})` : ''),
    verdict,
  ];
  return `| ${cells.join(' | ')} |`;
}

runScript(() => {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      scale: { type: 'string', default: '1' },
      turns: { type: 'string', default: '11' },
      beside: { type: 'string' },
    },
  });
  const settings = { scale: Number(values.scale), turns: Number(values.turns) };
  if (!(settings.scale >= 0.01)) throw new Error('--scale must be at least 0.01');
  if (!(Number.isInteger(settings.turns) && settings.turns >= 1)) throw new Error('--turns must be 1, 2, 3 …');
  rival.program = values.beside && resolve(values.beside);
  const all = Object.keys(CASES);
  if (positionals.some((name) => !all.includes(name))) throw new Error(`the cases are ${all.join(', ')}`);

  const machine = [
    `${availableParallelism()} cores of ${cpus()[0].model.trim()}`,
    `${Math.round(totalmem() / 2 ** 30)} GiB`,
  ];
  console.log(`${machine.join(', ')}, Node ${process.versions.node}\n`);
  console.log(
    '| Work | Time or error | Peak memory | Against | Its own | Ratio | Target |\n|---|--:|--:|---|--:|--:|---|',
  );
  for (const name of positionals.length > 0 ? positionals : all) {
    const folder = mkdtempSync(join(tmpdir(), 'usp-bench-'));
    process.chdir(folder);
    try {
      for (const row of CASES[name](settings)) console.log(format(row));
    } finally {
      process.chdir(tmpdir());
      rmSync(folder, { recursive: true });
    }
  }
});
