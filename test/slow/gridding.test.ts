// Linear interpolation, kriging, horizons and alignment, against plain calculations.
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { data, describeWithData, expectError, ROOT, workspace } from '../support/run';
import { readSegy, readUsp } from '../support/traces';

const { vi3d, vomit }: typeof import('../../src/library') = createRequire(__filename)(join(ROOT, 'dist/core.js'));
const { ok, usp, path } = workspace();

/** Park and Miller's generator. */
const seeded = (seed) => () => (seed = (48271 * seed) % 2147483647) / 2147483647;
const range = (count) => Array.from({ length: count }, (_, n) => n);
const rms = (values) => Math.sqrt(values.reduce((sum, value) => sum + value * value, 0) / values.length);
const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

function scatter(count, side, seed) {
  const random = seeded(seed);
  const cells = new Set<number>();
  while (cells.size < count) cells.add(Math.floor(random() * side * side));
  return [...cells].map((cell) => [1 + Math.floor(cell / side), 1 + (cell % side)]);
}

const flat = (places, field) =>
  places.map(([li, di]) => ({ li, di, times: [0], velocities: [Math.fround(field(li, di))] }));
const hills = (li, di) => 2500 + 300 * Math.sin(li / 9) * Math.cos(di / 11);

/** One sample on `side` × `side` cells of 25 by 25. */
async function gridded(functions, side, options) {
  const grid = { minLi: 1, maxLi: side, minDi: 1, maxDi: side, cellX: 25, cellY: 25, length: 4, outputInterval: 4 };
  const cube = await vi3d({ functions }, { ...grid, kernel: 'kriging', ...options });
  return { ...cube, at: (li, di) => cube.data[(li - 1) * side + di - 1] };
}

/** Gauss–Jordan elimination with pivoting, on rows that end in their right-hand side. */
function solve(rows) {
  rows.forEach((_, n) => {
    const pivot = rows.slice(n).reduce((a, b) => (Math.abs(b[n]) > Math.abs(a[n]) ? b : a));
    rows[rows.indexOf(pivot)] = rows[n];
    rows[n] = pivot.map((value) => value / pivot[n]);
    rows.forEach((row, m) => m !== n && (rows[m] = row.map((value, k) => value - row[n] * rows[n][k])));
  });
  return rows.map((row) => row.at(-1));
}

/** Ordinary kriging's system, as in Cressie (1993), with the covariance that the run reports. */
function kriged(functions, { model, range: length, nugget }, li, di) {
  const shape = { exponential: () => 1, 'Matérn 3/2': (r) => 1 + r, 'Matérn 5/2': (r) => 1 + r + (r * r) / 3 }[model];
  const covariance = (a, b) => {
    const r = (25 * Math.hypot(a.li - b.li, a.di - b.di)) / length;
    return shape(r) * Math.exp(-r);
  };
  const weights = solve([
    ...functions.map((a) => [
      ...functions.map((b) => covariance(a, b) + (a === b ? nugget : 0)),
      1,
      covariance(a, { li, di }),
    ]),
    [...functions.map(() => 1), 0, 1],
  ]);
  return functions.reduce((sum, { velocities }, n) => sum + weights[n] * velocities[0], 0);
}

describe('linear', () => {
  test('gives a plane back inside the controls, and holds the nearest edge outside', async () => {
    const plane = (li, di) => 2000 + 7 * li - 3 * di;
    const corners = [5, 25].flatMap((li) => [5, 25].map((di) => [li, di]));
    const inner = scatter(12, 19, 3).map(([li, di]) => [li + 5, di + 5]);
    const { at } = await gridded(flat([...corners, ...inner], plane), 30, { kernel: 'linear' });
    const held = (line) => Math.max(5, Math.min(25, line + 1));
    expect(
      largest(range(30).flatMap((l) => range(30).map((d) => at(l + 1, d + 1) - plane(held(l), held(d))))),
    ).toBeLessThan(0.01);
  });

  test('goes between neighbours on a line', async () => {
    const functions = flat(
      [2, 4, 8].map((di) => [1, di]),
      (_, di) => ({ 2: 1500, 4: 2500, 8: 2100 })[di],
    );
    const { data: line } = await gridded(functions, 9, { kernel: 'linear', maxLi: 1 });
    expect([...line]).toEqual([1500, 1500, 2000, 2500, 2400, 2300, 2200, 2100, 2100]);
  });
});

describe('kriging', () => {
  const frame = [1, 40].flatMap((li) => [1, 40].map((di) => [li, di]));

  test.each([undefined, 2])('equals a direct solve, with a noise of %s', async (noise) => {
    const functions = flat([...frame, ...scatter(14, 38, 5).map(([li, di]) => [li + 1, di + 1])], hills);
    const { at, report } = await gridded(functions, 40, { noise });
    const covariance = report.results.covariance as never;
    expect(report.notes.join()).toMatch(noise ? /kriging chose.*smooths/ : /kriging chose.*honours/);
    for (const [li, di] of scatter(25, 40, 8)) expect(at(li, di)).toBeCloseTo(kriged(functions, covariance, li, di), 1);
  });

  test('in patches honours every control, follows a smooth field and has no seams', async () => {
    const functions = flat(scatter(400, 100, 11), hills);
    const { at } = await gridded(functions, 100, {});
    expect(functions.map(({ li, di }) => at(li, di))).toEqual(functions.map(({ velocities }) => velocities[0]));
    const error = (li, di) => at(li, di) - hills(li, di);
    const inner = range(80).flatMap((l) => range(80).map((d) => [l + 10, d + 10]));
    expect(rms(inner.map(([li, di]) => error(li, di)))).toBeLessThan(2);
    // A step between patches would show in the second differences, where the field's own reach 3.7.
    const bends = inner.flatMap(([li, di]) => [
      error(li - 1, di) - 2 * error(li, di) + error(li + 1, di),
      error(li, di - 1) - 2 * error(li, di) + error(li, di + 1),
    ]);
    expect(largest(bends)).toBeLessThan(1);
  });

  test('takes repeated controls as their mean, survives a row of them, and stays plausible far away', async () => {
    const row = flat(
      range(8).map((n) => [3 + n, 3 + n]),
      (li) => 1500 + 100 * li,
    );
    const { at, data: cube } = await gridded([...row, { ...row[2], velocities: [2100] }], 200, {});
    expect([at(4, 4), at(5, 5)]).toEqual([1900, 2050]);
    expect(cube.every((value) => value >= 0.95 * 1800 && value <= 1.05 * 2500 + 0.01)).toBe(true);
  });

  test('with noise auto comes closer to the field than its noisy controls are', async () => {
    const random = seeded(2);
    const functions = flat(scatter(300, 50, 4), (li, di) => hills(li, di) + 170 * (random() - 0.5));
    const { at } = await gridded(functions, 50, { noise: 'auto' });
    const own = rms(functions.map(({ li, di, velocities }) => velocities[0] - hills(li, di)));
    expect(rms(functions.map(({ li, di }) => at(li, di) - hills(li, di)))).toBeLessThan(0.55 * own);
  });
});

describe('a dipping interface', () => {
  const depthAt = (di) => 200 + 8 * di;
  const trace = (di) => range(200).map((n) => 2500 + 1000 * Math.tanh((4 * n - depthAt(di)) / 12));
  const functions = range(7).map((n) => ({
    di: 1 + 8 * n,
    times: range(200).map((i) => 4 * i),
    velocities: trace(1 + 8 * n),
  }));
  const truth = range(49).flatMap((n) => trace(n + 1));
  const horizon = (values) => ({
    grid: { li: { first: 1, step: 1, count: 1 }, di: { first: 1, step: 1, count: 49 } },
    values: Float32Array.from(values),
  });
  const TRUE = range(49).map((n) => depthAt(n + 1));
  const run = async (options, given = functions) => {
    const { data: line, report } = await vi3d(
      { functions: given },
      { kernel: 'linear', length: 800, outputInterval: 4, ...options },
    );
    return { error: rms(truth.map((value, n) => line[n] - value)), report };
  };

  test('is smeared without help, and kept by its horizon or by alignment', async () => {
    const plain = (await run({})).error;
    expect(plain).toBeGreaterThan(100);
    expect((await run({ horizon: horizon(TRUE) })).error).toBeLessThan(plain / 10);
    expect((await run({ align: true })).error).toBeLessThan(plain / 4);
  });

  test('is kept across a hole in the horizon, and a crossing or a wrong domain is named', async () => {
    const holed = await run({ horizon: horizon(TRUE.map((value, n) => (n > 10 && n < 14 ? NaN : value))) });
    expect([holed.error < 15, holed.report.notes.join()]).toEqual([true, expect.stringMatching('has holes')]);
    const crossed = await run({ horizon: [horizon(TRUE), horizon(TRUE.map(() => 450))] });
    expect(crossed.report.warnings.join()).toMatch('crosses');
    await expect(run({ horizon: { ...horizon(TRUE), domain: 'depth' } })).rejects.toThrow(/in depth.*in time/);
  });

  test('that does not dip is not warped', async () => {
    const level = functions.map(({ di, times }) => ({ di, times, velocities: trace(20).map((value) => value + di) }));
    expect((await run({ align: true }, level)).report.notes.join()).toMatch('no gain');
  });
});

describe('from the command line', () => {
  const rows = scatter(150, 60, 6).flatMap(([li, di]) =>
    [0, 1].map((n) => [li, di, n * (400 + 5 * di), hills(li, di) + 900 * n]),
  );
  const GRID = '-Npicks.csv -cellx25 -celly25 -e800 -dt4'.split(' ');
  beforeAll(() => writeFileSync(path('picks.csv'), `il,xl,time,vel\n${rows.join('\n')}\n`));

  test.each(['--kernel=kriging', '--kernel=linear --align'])(
    '%s gives the same bytes in threads and shards',
    (flags) => {
      const traces = (more) => {
        ok(['vi3d', ...GRID, ...flags.split(' '), more, '-Oout.usp']);
        return readUsp(readFileSync(path('out.usp'))).traceBytes;
      };
      const single = traces('--threads=1');
      expect(traces('--threads=3').equals(single)).toBe(true);
      expect(Buffer.concat([traces('--shard=1/2'), traces('--shard=2/2')]).equals(single)).toBe(true);
    },
  );

  test('--cross-validate ranks kriging above the weightings on a smooth field', () => {
    const { stderr } = ok(['vi3d', ...GRID, '--cross-validate']);
    const ranked = stderr.split('the best first:')[1].match(/(?<=--kernel )\w+/g);
    expect([ranked[0], ...new Set(ranked.toSorted())]).toEqual([
      'kriging',
      'cosine',
      'inverse',
      'kriging',
      'linear',
      'shepard',
    ]);
  });

  test('--uncertainty needs kriging', () =>
    expectError(usp(['vi3d', ...GRID, '--kernel=linear', '--uncertainty=e.usp', '-Oo.usp']), 2, '--kernel kriging'));
});

describeWithData('real models', () => {
  const withheldError = async (model, chosen, placeOf, step, options) => {
    const times = model[0].map((_, n) => step * n);
    const functions = chosen.map((n) => ({ ...placeOf(n), times, velocities: model[n] }));
    const { data: cube } = await vi3d({ functions }, { length: step * times.length, outputInterval: step, ...options });
    return rms(
      model.flatMap((trace, n) =>
        chosen.includes(n) ? [] : trace.map((value, i) => cube[n * times.length + i] - value),
      ),
    );
  };
  const volve = () => readSegy(readFileSync(data('segy/volve-velocity.sgy'))).traces.map(({ samples }) => samples);

  test('alignment beats linear interpolation on Marmousi by a tenth', async () => {
    const model = readUsp(readFileSync(data('usp/marmousi.usp'))).traces.map(({ samples }) => samples);
    const error = (align) =>
      withheldError(
        model,
        range(24).map((n) => 5 + 16 * n),
        (n) => ({ di: n + 1 }),
        24,
        { kernel: 'linear', minDi: 1, maxDi: 384, align },
      );
    expect(await error(true)).toBeLessThan(0.9 * (await error(false)));
  });

  test('kriging has at most 0.7 of the error of the default weighting on Volve', async () => {
    const placeOf = (n) => ({ li: 1 + Math.floor(n / 52), di: 1 + (n % 52) });
    const chosen = scatter(60, 30, 9).map(([a, b]) => 30 * (a - 1) + b + 17);
    const grid = { minLi: 1, maxLi: 18, minDi: 1, maxDi: 52, cellX: 50, cellY: 50 };
    const error = (method) => withheldError(volve(), chosen, placeOf, 20, { ...grid, ...method });
    expect(await error({ kernel: 'kriging' })).toBeLessThan(0.7 * (await error({ radius: 'auto' })));
  });

  test("smooth Dix has at most 0.7 of plain Dix's error on Volve, with picks every 100 ms and 1% noise", async () => {
    const random = seeded(21);
    const normal = () => Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());
    const times = range(30).map((n) => 100 * (n + 1));
    // Σ v² t down to a time, through samples 20 m thick.
    const squaresTo = (trace, time) =>
      trace.reduce(
        ([left, sum], v) => [Math.max(0, left - 40000 / v), sum + v * v * Math.min(left, 40000 / v)],
        [time, 0],
      )[1];
    const traces = volve().filter((_, n) => n % 9 === 0);
    const truth = traces.flatMap((trace) =>
      times.map((t) => Math.sqrt((squaresTo(trace, t) - squaresTo(trace, t - 100)) / 100)),
    );
    const functions = traces.map((trace, di) => ({
      di,
      times,
      velocities: times.map((t) => Math.sqrt(squaresTo(trace, t) / t) * (1 + 0.01 * normal())),
    }));
    const error = async (options) => {
      const found = await vomit({ functions }, { outputType: 'int', ...options });
      return rms(found.functions.flatMap(({ velocities }) => velocities).map((value, n) => value - truth[n]));
    };
    const [smooth, plain] = [await error({ dix: 'smooth' }), await error({ clip: '1,99999' })];
    expect(smooth / plain).toBeLessThan(0.7);
  });
});
