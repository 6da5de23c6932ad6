// pkg hides a failed injection and leaves a plain `node`, so every binary is examined.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { VERSION } from '../../src/core/version';
import type { Target } from './targets';

/** Node looks for a payload only when this ends in 1. */
const FUSE = 'NODE_SEA_FUSE_fce680ab2cc467b6e072b8b5df1996b2:';
const RESOURCE = 'NODE_SEA_BLOB';

interface Format {
  name: string;
  magic: Buffer;
  machine(file: Buffer): number;
  machines: Record<Target['arch'], number>;
  /** Whether the payload is filed under the name by which Node looks it up. */
  namesPayload(file: Buffer): boolean;
}

const machoName = (name: string): string => name.padEnd(16, '\0');

const FORMATS: Record<Target['platform'], Format> = {
  linux: {
    name: 'ELF',
    magic: Buffer.from('\x7fELF'),
    machine: (file) => file.readUInt16LE(18),
    machines: { x64: 62, arm64: 183 },
    // A note's type and padded name, then the payload's own magic number.
    namesPayload: (file) => file.includes(`\0\0\0\0${RESOURCE}\0\0\0\x20\xda\x43\x01`, 0, 'latin1'),
  },
  darwin: {
    name: 'Mach-O',
    magic: Buffer.from('cffaedfe', 'hex'),
    machine: (file) => file.readUInt32LE(4),
    machines: { x64: 0x01000007, arm64: 0x0100000c },
    // A section and its segment, among the load commands.
    namesPayload: (file) =>
      file.subarray(0, 32 + file.readUInt32LE(20)).includes(machoName(`__${RESOURCE}`) + machoName('NODE_SEA')),
  },
  win32: {
    name: 'PE',
    magic: Buffer.from('MZ'),
    machine: (file) => file.readUInt16LE(file.readUInt32LE(60) + 4),
    machines: { x64: 0x8664, arm64: 0xaa64 },
    // A resource's name is UTF-16, after its length.
    namesPayload: (file) => file.includes(Buffer.from(String.fromCharCode(RESOURCE.length) + RESOURCE, 'utf16le')),
  },
};

/** All that can be told without running it. `contents` are the paths of the files that it must hold. */
export function inspectBinary(path: string, { platform, arch }: Target, contents: readonly string[]): void {
  const file = readFileSync(path);
  const { name, magic, machine, machines, namesPayload } = FORMATS[platform];
  const refuse = (why: string): Error => new Error(`${path} is not usp: ${why}`);
  if (!file.subarray(0, magic.length).equals(magic) || machine(file) !== machines[arch])
    throw refuse(`it is not an ${arch} program in the ${name} format`);
  if (!file.includes(`${FUSE}1`)) throw refuse('it is still a plain node, so postject failed or was not found');
  if (!namesPayload(file)) throw refuse(`it has no ${RESOURCE} resource`);
  const missing = contents.find((each) => !file.includes(readFileSync(each)));
  if (missing) throw refuse(`it lacks ${basename(missing)}`);
}

/** Runs it with nothing on PATH. */
export function tryBinary(path: string): void {
  const output = (argument: string): string => {
    const env = { ...process.env, PATH: '', USP_PLUGINS: undefined };
    const { status, stdout, stderr, error } = spawnSync(path, [argument], { env, encoding: 'utf8' });
    if (status !== 0) throw new Error(`${path} ${argument} failed\n${error?.message ?? stdout + stderr}`);
    return stdout.trim();
  };
  const version = output('--version');
  if (version !== VERSION) throw new Error(`${path} is not usp ${VERSION}: its version is ${version}`);
  output('selftest');
}
