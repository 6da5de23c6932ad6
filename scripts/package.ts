// Builds standalone binaries and their archives in release/.
import { copyFileSync, existsSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { VERSION } from '../src/core/version';
import { archiveName, furnish, writeArchive, writeChecksums } from './package/archive';
import { buildBinary } from './package/binary';
import { chooseTargets, executableName, isHost, TARGETS, type Target } from './package/targets';
import { inspectBinary, tryBinary } from './package/verify';
import { runScript } from './run-script';

const RELEASE = 'release';
const USAGE = `npm run package -- [--target ${TARGETS.map(({ name }) => name).join('|')}|all]...`;

const folderName = ({ name }: Target): string => `usp-${VERSION}-${name}`;

async function release(target: Target): Promise<void> {
  const folder = join(RELEASE, folderName(target));
  const binary = join(folder, 'bin', executableName(target, 'usp'));
  const ready = isHost(target) ? join(RELEASE, executableName(target, 'usp')) : undefined;
  // An earlier result must not outlive a build that fails.
  for (const path of [folder, archiveName(folder, target), ready ?? []].flat())
    rmSync(path, { recursive: true, force: true });
  try {
    inspectBinary(binary, target, await buildBinary(target, binary));
    if (ready) tryBinary(resolve(binary));
    furnish(folder, target);
    console.log(`${writeArchive(folder, target)}: ${ready ? 'passed its selftest' : 'inspected, but not run'}`);
    if (ready) copyFileSync(binary, ready);
    if (ready) console.log(`${ready}: the same binary, ready to run`);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
  if (target.platform === 'darwin' && process.platform !== 'darwin')
    console.log('  It is unsigned; docs/install.md says how to sign it on a Mac.');
}

runScript(async () => {
  const { values, positionals } = parseArgs({
    options: { target: { type: 'string', short: 't', multiple: true }, help: { type: 'boolean', short: 'h' } },
    allowPositionals: true,
  });
  if (values.help) return console.log(`Usage: ${USAGE}\nWithout --target, it builds for this machine.`);
  // Without the two dashes, npm takes --target for itself and leaves it in the environment.
  const taken = [process.env.npm_config_target ?? []].flat().filter((name) => /^(linux|macos|windows|all)/i.test(name));
  const targets = chooseTargets([...(values.target ?? []), ...positionals, ...taken]);
  rmSync(join(RELEASE, 'SHA256SUMS'), { force: true });
  for (const target of targets) await release(target);
  const archives = TARGETS.map((target) => archiveName(folderName(target), target));
  writeChecksums(
    RELEASE,
    archives.filter((name) => existsSync(join(RELEASE, name))),
  );
});
