// usp/core, as built: run where there is nothing of Node, and held to the command line's results.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { sample } from '../support/jobs';
import { data, describeWithData, ROOT, workspace } from '../support/run';
import { readUsp } from '../support/traces';

const { ok, dir } = workspace();
const loaded = { exports: {} };
const BROWSER = { TextDecoder, TextEncoder, atob, btoa, setTimeout, performance, SharedArrayBuffer: undefined };
runInNewContext(readFileSync(join(ROOT, 'dist/core.js'), 'utf8'), { module: loaded, ...BROWSER });
const core = loaded.exports as typeof import('../../src/library');

const bytes = (name) => Uint8Array.from(readFileSync(sample(name)));
const text = (name) => readFileSync(sample(name), 'utf8');
const plain = (value) => JSON.parse(JSON.stringify(value));
const samplesOf = (words) => readUsp(ok([...words, '--format=usp']).stdout).traces.flatMap(({ samples }) => samples);
const same = (found, wanted) =>
  expect(Buffer.from(Float32Array.from(found).buffer).equals(Buffer.from(Float32Array.from(wanted).buffer))).toBe(true);
const streamOf = (whole: Uint8Array, size = 1000) =>
  ReadableStream.from(
    Array.from({ length: Math.ceil(whole.length / size) }, (_, n) => whole.subarray(n * size, (n + 1) * size)),
  );
function collector() {
  const state = { parts: [] as Uint8Array[], end: 'open' };
  const output = new WritableStream({
    write: (part) => void state.parts.push(part),
    close: () => void (state.end = 'closed'),
    abort: () => void (state.end = 'aborted'),
  });
  return { state, output };
}

const SOURCES = readdirSync(join(ROOT, 'src/library')).map((name) =>
  readFileSync(join(ROOT, 'src/library', name), 'utf8'),
);
const EXAMPLES = [...SOURCES.join('').matchAll(/@example\n((?: \* [^@].*\n)+)/g)];
test.each(EXAMPLES.map(([, lines]) => lines.replace(/^ \* /gm, '')))('example %#', async (example) => {
  const checked = example.replace(
    /^(.*); \/\/ (.*)$/gm,
    'expect([$1].flatMap((v) => (v.length ? Array.from(v) : v))).toEqual([$2]);',
  );
  expect(checked).toContain('expect(');
  await new Function('expect', ...Object.keys(core), `return (async () => {${checked}})()`)(
    expect,
    ...Object.values(core),
  );
});

test('both forms of the entry load by its name', () => {
  const script = `import('usp/core').then((esm) => console.log(typeof esm.vi3d, typeof require('usp/core').miror))`;
  expect(execFileSync(process.execPath, ['-e', script], { cwd: ROOT, encoding: 'utf8' })).toBe('function function\n');
});

describe('the results are those of the commands', () => {
  test('maip2, from a stream to a stream', async () => {
    const { state, output } = collector();
    const line = { metric: true, groupInterval: 25, sourceInterval: 50, distanceCards: text('dstn.cards') };
    await core.maip2(streamOf(bytes('shots.sgy')), { ...line, format: 'usp', output });
    const flags = [
      '-metric',
      '-recint25',
      '-srcint50',
      '-DSTN',
      sample('dstn.cards'),
      '--format=usp',
      '--byte-order=big',
    ];
    const wanted = readUsp(ok(['maip2', '-N', sample('shots.sgy'), ...flags]).stdout);
    expect(readUsp(Buffer.concat(state.parts)).traceBytes.equals(wanted.traceBytes)).toBe(true);
    expect(state.end).toBe('closed');
  });

  test('vi3d, then mapextract and vomit on its arrays', async () => {
    const cube = await core.vi3d(text('picks.tdfn'), { length: 4000, outputInterval: 400, liStep: 20, diStep: 20 });
    const flags = ['vi3d', '-N', sample('picks.tdfn'), '-e4000', '-dt400', '-dli20', '-ddi20'];
    same(cube.data, samplesOf(flags));
    expect(plain(cube.axis)).toEqual({ count: 10, start: 0, step: 400, domain: 'time', unit: 'ms' });
    expect(cube.shape).toEqual([cube.grid.li.count, cube.grid.di.count, 10]);
    ok([...flags, '-Ocube.usp']);
    const surface = await core.mapextract(cube, { value: 2500, match: 'cross' });
    same(surface.values, samplesOf(['mapextract', '-Ncube.usp', '-val2500', '--match=cross']));
    expect(plain(surface)).toMatchObject({ domain: 'time', unit: 'ms', grid: plain(cube.grid) });
    const depths = await core.vomit(cube, { outputType: 'int', outputDomain: 'depth', outputInterval: 100 });
    same(depths.data, samplesOf(['vomit', '-Ncube.usp', '-voutint', '-soutdepth', '-osi100']));
    expect(plain([depths.quantity, depths.axis.domain])).toEqual([{ kind: 'velocity', type: 'int' }, 'depth']);
  });

  test('mxcvel, as arrays and as bytes', async () => {
    const wanted = samplesOf(['mxcvel', '-M', sample('salt.mxc'), '-C', sample('salt.cards'), '-Um']);
    const options = { cards: text('salt.cards'), units: 'm' } as const;
    same((await core.mxcvel(text('salt.mxc'), options)).data, wanted);
    const file = readUsp(Buffer.from((await core.mxcvel(bytes('salt.mxc'), { ...options, format: 'usp' })).bytes));
    same(
      file.traces.flatMap(({ samples }) => samples),
      wanted,
    );
    expect(file.line.MaxVel).toBe(4478);
  });

  test('miror, which the command can then undo', async () => {
    const padded = await core.miror(bytes('shots.sgy'), { size: 4, format: 'segy' });
    const restored = ok(['miror', '-R'], Buffer.from(padded.bytes)).stdout;
    expect(restored.subarray(3600).equals(readFileSync(sample('shots.sgy')).subarray(3600))).toBe(true);
  });
});

test('a grid gives the traces their places, and comes back', async () => {
  const world = { x0: 456000, xPerLi: 15, xPerDi: 20, y0: 6780000, yPerLi: 20, yPerDi: -15 };
  const grid = { li: { first: 10, step: 2, count: 2 }, di: { first: 5, step: 1, count: 3 }, world, crs: 'EPSG:23031' };
  const cube = { data: new Float64Array(12).fill(1), shape: [2, 3, 2], axis: { step: 12.5, unit: 'm' }, grid } as const;
  const back = await core.convert((await core.convert(cube, { format: 'segy' })).bytes);
  expect([...back.headers.CDPBCX]).toEqual([456250, 456270, 456290, 456280, 456300, 456320]);
  expect(plain(back)).toMatchObject({
    axis: { step: 12.5, domain: 'depth', unit: 'm' },
    grid: { li: grid.li, di: grid.di, crs: grid.crs },
  });
  for (const [name, value] of Object.entries(world)) expect(back.grid.world[name]).toBeCloseTo(value, 5);
  expect(back.grid.cellX).toBeCloseTo(25, 6);
});

describe('errors', () => {
  const traces = { data: [1, 2, 3, 4], shape: [1, 4, 1] };
  test.each([
    [() => core.miror(traces, { size: 9 }), 'UsageError', 'USP_USAGE', /`size` is 9/],
    [() => core.miror(traces, { sise: 2 } as never), 'UsageError', 'USP_USAGE', /no option "sise"/],
    [() => core.miror({ ...traces, shape: [5, 1] }), 'UsageError', 'USP_USAGE', /needs 5 values, but its data hold 4/],
    [() => core.vi3d('HANDVEL 1\n0 1500\n', {}), 'UsageError', 'USP_USAGE', /`radius`.* must be given/],
    [() => core.vomit('HANDVEL 1\n100 1500 50 1600\n'), 'CardError', 'USP_CARDS', /input:2:10/],
    [() => core.convert(new Uint8Array(9)), 'UspError', 'USP_DATA', /not a trace file/],
  ])('name parameters and not flags: %#', async (call, name, code, message) => {
    const error = await (call() as Promise<never>).catch((thrown) => thrown);
    expect([error.name, error.code, 'cause' in error]).toEqual([name, code, true]);
    expect(error.message).toMatch(message);
    expect(`${error.message} ${error.hint}`).not.toMatch(/ --?[a-zA-Z]|@\{/);
  });

  test('a signal stops a run that is stuck on its input, and aborts the output', async () => {
    const { state, output } = collector();
    const signal = AbortSignal.timeout(20);
    const error = await core
      .miror(new ReadableStream(), { format: 'su', output }, { signal })
      .catch((thrown) => thrown);
    await new Promise(setImmediate);
    expect([error.name, error.code, error.cause, state.end]).toEqual([
      'AbortError',
      'USP_ABORTED',
      signal.reason,
      'aborted',
    ]);
  });

  test('in the Node entry, a signal leaves no file, and a system error is the cause', () => {
    const before = readdirSync(dir);
    const script = `const usp = require(${JSON.stringify(join(ROOT, 'dist'))}), stop = new AbortController();
      const job = { input: ${JSON.stringify(sample('picks.tdfn'))}, output: 'big.usp', length: 4000, outputInterval: 1 };
      const show = (error) => console.log(error.name, error.code, error.cause.code ?? error.cause);
      usp.vi3d(job, { signal: stop.signal, host: { progress: () => () => stop.abort('enough') } }).catch(show)
        .then(() => usp.miror({ input: 'absent' }).catch(show));`;
    const printed = execFileSync(process.execPath, ['-e', script], { cwd: dir, encoding: 'utf8' });
    expect(printed).toBe('AbortError USP_ABORTED enough\nUspError USP_FILE ENOENT\n');
    expect(readdirSync(dir)).toEqual(before);
  });
});

describeWithData('real files', () => {
  test('the Volve map lies on its survey', async () => {
    const surface = await core.mapextract(readFileSync(data('segy/volve-velocity.sgy')), { value: 3500, match: 'ge' });
    expect([surface.grid.li.count, surface.grid.di.count, surface.grid.li.step, surface.domain]).toEqual([
      18,
      52,
      4,
      undefined,
    ]);
    expect(surface.values.reduce((sum, value) => sum + value, 0)).toBe(2399440);
    expect(surface.grid.cellX).toBeCloseTo(12.5, 1);
  });
});
