// The viewer's server, without a browser. The page itself is tested in test/viewer.
import { once } from 'node:events';
import { copyFileSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import fc from 'fast-check';
import { packParcel, ParcelReader } from '../../src/viewer/shared/parcel';
import { data, describeWithData, expectError, ROOT, workspace } from '../support/run';
import { buildSegy } from '../support/traces';
import { viewers } from '../support/viewer';

const space = workspace();
const { path, usp, dir } = space;
const view = viewers(space);
const text = (name) => readFileSync(path(name), 'utf8');

/** Each sample says where it lies: in-line, cross-line and sample, two digits each. */
function writeCube(name, cells: number[][], more: (trace) => object = () => ({})) {
  const header = (trace) => ({ 189: cells[trace][0], 193: cells[trace][1], ...more(trace) });
  const value = (trace, sample) => 1e4 * cells[trace][0] + 100 * cells[trace][1] + sample;
  writeFileSync(path(name), buildSegy({ traces: cells.length, samples: 10, header, value }));
}
const numbers = (first, step, count) => Array.from({ length: count }, (_, nth) => first + nth * step);
const cellsOf = (lines, columns) => lines.flatMap((li) => columns.map((di) => [li, di]));

beforeAll(() => {
  writeCube('cube.sgy', cellsOf(numbers(10, 2, 4), numbers(21, 1, 5)));
  for (const name of ['picks.tdfn', 'salt.mxc', 'salt.cards']) copyFileSync(join(ROOT, 'samples', name), path(name));
});

describe('the guards', () => {
  let server;
  beforeAll(async () => (server = await view(['-N', 'picks.tdfn', '-O', 'guarded.tdfn', '--no-open'])));
  const status = async (target, options = {}) => (await server.send(target, options)).status;

  test('every request needs the token', async () => {
    expect(server.address.href).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\?token=[0-9a-f]{48}$/);
    for (const target of ['/', '/viewer.js', '/viewer.css', '/viewer-compute.js', '/regular.ttf', '/session']) {
      expect(await status(`${target}?token=${server.token}`)).toBe(200);
      for (const query of [
        '',
        '?token=',
        `?token=${'0'.repeat(48)}`,
        `?token=${server.token}0`,
        `?token=${'%C3%A9'.repeat(48)}`,
      ])
        expect(await status(target + query)).toBe(403);
    }
    expect(await status('/save', { method: 'POST', body: '{}' })).toBe(403);
    expect(existsSync(path('guarded.tdfn'))).toBe(false);
  });

  test('a foreign Host or Origin is refused, but the other port of a tunnel is not', async () => {
    const withHeaders = (headers) => status(`/?token=${server.token}`, { headers });
    for (const host of ['viewer.invalid', '127.0.0.1.viewer.invalid', 'localhost@viewer.invalid'])
      expect(await withHeaders({ host })).toBe(403);
    for (const origin of ['http://viewer.invalid', 'null', 'http://127.0.0.1:1'])
      expect(await withHeaders({ origin })).toBe(403);
    expect(await withHeaders({ host: 'localhost:9000', origin: 'http://localhost:9000' })).toBe(200);
  });

  test('no request names a file, and the page may load nothing from elsewhere', async () => {
    for (const target of ['/picks.tdfn', '/../bundle.js', '/resvg.wasm', '/constructor'])
      expect(await status(`${target}?token=${server.token}`)).toBe(404);
    const { headers } = await server.send(`/?token=${server.token}`);
    expect(headers['content-security-policy']).toMatch(/^default-src 'none'; script-src 'self' /);
    expect(headers['content-security-policy']).not.toMatch(/unsafe-inline|'unsafe-eval|\*|https?:/);
  });

  test('a body that is too long or is nonsense saves nothing', async () => {
    const post = (body, headers = {}) => server.send(`/save?token=${server.token}`, { method: 'POST', body, headers });
    const keepAlive = { connection: 'keep-alive' };
    for (const headers of [keepAlive, { ...keepAlive, 'transfer-encoding': 'chunked' }]) {
      const { status, bytes } = await post(Buffer.alloc(16_000_001, ' '), headers);
      expect([status, String(bytes)]).toEqual([413, 'A request may hold at most 16 MB.\n']);
    }
    for (const body of [
      '{',
      'null',
      '{"9999":{"times":[0],"velocities":[1]}}',
      '{"0":{"times":[5,5],"velocities":[1,1]}}',
    ])
      expect((await post(body)).status).toBe(400);
    const fraction = { 0: { times: [0.25], velocities: [1500.123456] } };
    await expect(server.ask('/save', {}, fraction)).rejects.toThrow(/cannot hold/);
    const late = { 0: { times: [12_000], velocities: [1500] } };
    await expect(server.ask('/save', {}, late)).rejects.toThrow(/12000[^@]*\nChange that pick[^@]*$/);
    expect(readdirSync(dir).filter((name) => name.includes('guarded'))).toEqual([]);
  });

  test('a port that is taken, and an output that is an input, are refused at once', () => {
    expectError(usp(['view', '-Ncube.sgy', '--port', server.address.port]), 1, /port \d+: it is in use/);
    expectError(usp(['view', '-Npicks.tdfn', '-Opicks.tdfn']), 2, /never overwritten/);
    expectError(usp(['view', '-Ncube.sgy', '-Ocube.png']), 2, /\.geojson/);
    expectError(usp(['view', '-Ncube.sgy', '--inline', '11']), 1, /no in-line 11/, /from 10 to 16 by 2/);
  });

  (process.platform === 'linux' ? test : test.skip)('a browser is opened only where there is a display', async () => {
    writeFileSync(path('browser'), '#!/bin/sh\necho "$1" >> opened\n', { mode: 0o755 });
    const BROWSER = path('browser');
    await view(['-Ncube.sgy'], { BROWSER });
    await view(['-Ncube.sgy', '--no-open'], { BROWSER, DISPLAY: 'pretended' });
    const { address, ask, child } = await view(['-Ncube.sgy'], { BROWSER, DISPLAY: 'pretended' });
    while (!existsSync(path('opened')) || text('opened') === '') await pause(20);
    expect(text('opened')).toBe(`${address}\n`);
    expect((await ask('/session')).traces.name).toBe('cube.sgy');
    child.kill('SIGINT');
    expect(await once(child, 'exit')).toEqual([null, 'SIGINT']);
  });
});

describe('cuts', () => {
  const lines = numbers(10, 2, 30);
  const columns = numbers(21, 1, 40);
  const full = cellsOf(lines, columns);
  // Neither of these two is among the headers by which a cube is judged regular.
  const swapped = full.with(41, full[42]).with(42, full[41]);
  test.each([
    ['by in-line', full],
    ['by falling cross-line', columns.toReversed().flatMap((di) => lines.map((li) => [li, di]))],
    ['with two traces swapped', swapped],
    ['with a hole', full.filter(([li, di]) => li !== 12 || di !== 23)],
  ])('a cube %s gives every value at its place', async (_, cells) => {
    writeCube('order.sgy', cells);
    const { ask } = await view(['-Norder.sgy']);
    const at = (li, di, sample) => (cells.some(([l, d]) => l === li && d === di) ? 1e4 * li + 100 * di + sample : NaN);
    const values = async (query) => [...(await ask('/cut', query)).values];
    const samples = numbers(0, 1, 10);
    expect(await values({ kind: 'inline', at: 12 })).toEqual(
      columns.flatMap((di) => samples.map((s) => at(12, di, s))),
    );
    expect(await values({ kind: 'crossline', at: 23 })).toEqual(
      lines.flatMap((li) => samples.map((s) => at(li, 23, s))),
    );
    expect(await values({ kind: 'slice', at: 12 })).toEqual(columns.flatMap((di) => lines.map((li) => at(li, di, 3))));
    const part = { left: 25, right: 30, columns: 3, top: 8, bottom: 12 };
    expect(await values({ kind: 'inline', at: 14, ...part })).toEqual([142502, 142503, 142702, 142703, 142902, 142903]);
  });

  test('a delayed trace, a coarser second file and a horizon keep their times', async () => {
    writeCube('late.sgy', cellsOf([10, 12], [21, 22, 25]), (trace) => ({ 109: trace === 1 ? 8 : 0 }));
    writeCube('coarse.sgy', cellsOf([10, 16], [21, 25]));
    writeFileSync(path('top.csv'), 'inline,crossline,time\n10,21,100\n10,25,140\n12,21,100\n12,25,140\n');
    const { ask } = await view(['-Nlate.sgy', '--overlay', 'coarse.sgy', '--horizon', 'top.csv']);
    const { down, values, overlay, horizons } = await ask('/cut', { kind: 'inline', at: 10 });
    expect(down).toEqual({ first: 0, step: 4, count: 12 });
    expect([...values.subarray(12, 16)]).toEqual([NaN, NaN, 102200, 102201]);
    expect([overlay[3], overlay[12 + 3], overlay[4 * 12 + 3]]).toEqual([102103, 102103, 102503]);
    expect([...horizons[0]]).toEqual([100, 110, NaN, NaN, 140]);
  });

  const overlaid = async (name, overlay, more = []) => {
    const server = await view(['-N', name, '--overlay', overlay, ...more]);
    const cut = await server.ask('/cut', { kind: 'inline', at: 10 });
    return { ...server, ...cut, tops: [...cut.overlay].filter((_, at) => at % cut.down.count === 0) };
  };

  test('a second file reaches half a cell beyond its edge, on a line and on a slice', async () => {
    writeCube('part.sgy', cellsOf([10, 16], [22, 25]));
    writeCube('wide.sgy', cellsOf([10, 12], numbers(20, 1, 8)));
    const { tops, ask } = await overlaid('wide.sgy', 'part.sgy');
    expect(tops).toEqual([NaN, 102200, 102200, 102200, 102500, 102500, 102500, NaN]);
    const { overlay } = await ask('/cut', { kind: 'slice', at: 4 });
    expect([...overlay.subarray(0, 4)]).toEqual([NaN, NaN, 102201, 102201]);
  });

  test('files with nothing in common but their count of traces lie trace for trace', async () => {
    writeCube('next.sgy', cellsOf(numbers(18, 2, 4), numbers(21, 1, 5)));
    expect((await overlaid('cube.sgy', 'next.sgy')).tops).toEqual(numbers(182100, 100, 5));
  });

  test('a second file that lies elsewhere, and a horizon in the other domain, open with a warning', async () => {
    const placed = (name, cells) =>
      writeCube(name, cells, (trace) => ({ 181: 4e5 + 25 * cells[trace][1], 185: 6e6 + 25 * cells[trace][0] }));
    placed('here.sgy', cellsOf([10, 11], [21, 22]));
    placed('there.sgy', cellsOf([80, 81], [21, 22]));
    writeFileSync(path('deep.csv'), 'inline,crossline,depth\n10,21,7\n10,22,8\n11,21,7\n11,22,8\n');
    const { tops, horizons, stderr } = await overlaid('here.sgy', 'there.sgy', [
      '--horizon',
      'deep.csv',
      '--sample-domain',
      'time',
    ]);
    expect([tops, [...horizons[0]]]).toEqual([
      [NaN, NaN],
      [7, 8],
    ]);
    expect(stderr()).toMatch(/there.sgy does not meet here.sgy/);
    expect(stderr()).toMatch(/deep.csv is in depth, but here.sgy is in time; it is drawn as it stands/);
  });
});

describe('saving', () => {
  test('picks are saved again and again in their own format, less the functions that are off', async () => {
    const cards = 'HANDVEL  10\n0 1500 1000 2000\nHANDVEL  20\n0 1500 1000 9000\nHANDVEL  30\n0 1500 1000 2200\n';
    writeFileSync(path('line.txt'), cards);
    const { ask } = await view(['-Nline.txt', '-Omended.txt', '-cellx25']);
    const listed = () =>
      space
        .ok(['vomit', '-Nmended.txt', '-focsv'])
        .text.split('\n')
        .filter((row) => /,1000,/.test(row));
    await ask('/save', {}, { 1: { times: [0, 1000], velocities: [1500, 2100] } });
    expect(text('mended.txt')).toMatch(/HANDVEL/);
    expect(listed().map((row) => row.split(',').at(-1))).toEqual(['2000', '2100', '2200']);
    await ask('/save', {}, { 1: { times: [0, 1000], velocities: [1500, 2100], off: true } });
    expect(listed().map((row) => row.split(',').at(-1))).toEqual(['2000', '2200']);
    expect(text('line.txt')).toBe(cards);
  });

  test('a table keeps its title, line names, other columns and line ends', async () => {
    const rows = [
      '# Survey 7',
      'line,cdp,time_s,velocity,picker,remark',
      'north,10,0.000,1500.0,ann,sea',
      'north,10,1.000,2000.0,ann,good',
      'south,10,0.000,1500.0,bob,sea',
      'south,10,1.000,2000.0,bob,weak',
      'south,10,2.000,2500.0,bob,deep',
      'south,20,0.000,1500.0,bob,sea',
      '',
    ];
    writeFileSync(path('named.csv'), rows.join('\r\n'));
    const { ask } = await view(['-Nnamed.csv', '-Okept.csv']);
    await ask('/save', {}, {});
    expect(text('kept.csv')).toBe(text('named.csv'));
    await ask('/save', {}, { 1: { times: [0, 500, 1000], velocities: [1500, 1800, 2100] } });
    const edited = rows.toSpliced(5, 2, 'south,10,0.500,1800.0,bob,', 'south,10,1.000,2100.0,bob,weak');
    expect(text('kept.csv')).toBe(edited.join('\r\n'));
    await expect(ask('/save', {}, { 0: { times: [-100], velocities: [1500] } })).rejects.toThrow(/not at -100/);
  });

  describeWithData('real picks', () => {
    const names = ['teapot.vel', 'canterbury.handvel', 'eastcoast.par', 'viking.par', 'manual-example.tdfn'];
    test.each(names)('%s changes only where it is edited', async (name) => {
      const { ask } = await view(['-N', data(`picks/${name}`), '-O', name]);
      const { functions } = (await ask('/session')).picks.picks;
      const { times, velocities } = functions[0];
      const before = readFileSync(data(`picks/${name}`), 'utf8')
        .trimEnd()
        .split('\n');
      const edits = { 0: { times, velocities: velocities.with(1, 1777) } };
      await ask('/save', {}, edits);
      const after = text(name).trimEnd().split('\n');
      expect(after.length).toBe(before.length);
      expect(after.filter((line, at) => line !== before[at])).toEqual([expect.stringContaining('1777')]);
      const shorter = { 0: { times: times.toSpliced(1, 1), velocities: velocities.toSpliced(1, 1) } };
      const last = functions.length - 1;
      const off = { [last]: { times: functions[last].times, velocities: functions[last].velocities, off: true } };
      for (const each of last > 0 ? [shorter, off] : [shorter]) {
        expect((await ask('/save', {}, each)).warning).toBeUndefined();
        expect((await ask('/saved')).content).toEqual(each);
      }
    });
  });

  test('a model that mxcvel would refuse is not saved', async () => {
    const { ask } = await view(['-Ounsound.geojson']);
    const model = (await ask('/session')).model.saved;
    model.features[0].properties.dvdz = -1;
    await expect(ask('/save', {}, model)).rejects.toThrow(/Surface: its gradient/);
    expect(existsSync(path('unsound.geojson'))).toBe(false);
  });

  test('an mxc model, saved untouched, gives the field that its cards gave', async () => {
    const { ask } = await view(['-Nsalt.mxc', '-Csalt.cards', '-Um', '-Osalt.geojson']);
    await ask('/save', {}, (await ask('/session')).model.saved);
    const field = (...args) => space.ok(['mxcvel', ...args, '--format', 'su']).stdout;
    expect(field('-Msalt.geojson').equals(field('-Msalt.mxc', '-Csalt.cards', '-Um'))).toBe(true);
  });
});

test('parcels come whole through any division of their bytes', () => {
  const parcel = fc.record(
    { text: fc.string(), values: fc.float32Array(), places: fc.float64Array() },
    { noNullPrototype: true },
  );
  fc.assert(
    fc.property(fc.array(parcel), fc.integer({ min: 1, max: 90 }), (parcels, size) => {
      const bytes = Buffer.concat(parcels.flatMap(packParcel));
      const reader = new ParcelReader();
      const got = numbers(0, size, Math.ceil(bytes.length / size)).flatMap((at) => [
        ...reader.add(bytes.subarray(at, at + size)),
      ]);
      const plain = ({ text, values, places }) => [text, [...values], [...places]];
      expect(got.map(plain)).toEqual(parcels.map(plain));
    }),
    { seed: 16, numRuns: 40 },
  );
});
