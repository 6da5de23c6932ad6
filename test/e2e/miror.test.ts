import { readFileSync, writeFileSync } from 'node:fs';
import { data, describeWithData, expectError, workspace } from '../support/run';
import { buildSegy, buildSu, buildUsp, readSegy, readSu, readUsp, withTrueCounts } from '../support/traces';

const { ok, usp, sh, path } = workspace();
const read = (name) => readFileSync(path(name));

const DISTANCES = [100, 125, 150, 175, 200, 250, 300, 350];
const line = (options = {}) =>
  buildUsp({
    records: 3,
    traces: 8,
    header: (r, t) => ({ RecNum: r + 1, TrcNum: t + 1, DstSgn: DISTANCES[t], DstUsg: DISTANCES[t] }),
    ...options,
  });
const column = (file, word) => file.traces.slice(0, file.line.NumTrc).map(({ words }) => words[word]);
const miror = (args, input = line()) => readUsp(ok(['miror', ...args], input).stdout);

test("-n5 gives the manual's sequence at the front, and its mirror image at the back", () => {
  const out = miror(['-n5']);
  expect(column(out, 'TrcNum')).toEqual([5, 4, 3, 2, 1, 2, 3, 4, 5, 6, 7, 8, 7, 6, 5, 4]);
  expect([out.line.NumTrc, out.line.NumRec]).toEqual([16, 3]);
  expect(out.traces[0].bytes).toEqual(out.traces[8].bytes);
  expect(out.history).toEqual(['miror', ' -n5 -md0 -d0']);
});

test('the default is half a record, and -md1 mirrors the front only', () => {
  expect(column(miror(['-md1']), 'TrcNum')).toEqual([4, 3, 2, 1, 2, 3, 4, 5, 6, 7, 8]);
});

test("-d1 continues the distances by each end's own increment", () => {
  const out = miror(['-n6', '-d1']);
  expect(column(out, 'DstSgn')).toEqual([-25, 0, 25, 50, 75, ...DISTANCES, 400, 450, 500, 550, 600]);
  expect(column(out, 'DstUsg').slice(0, 3)).toEqual([25, 0, 25]);
});

test.each([
  ['a pipe', []],
  ['a file', ['-Nline.usp']],
])('-rs and -re choose records by position from %s', (_, args) => {
  // Longer than a pipe's look-ahead, so that the pipe is really read as one.
  const input = line({ records: 6, samples: 30000 });
  writeFileSync(path('line.usp'), input);
  const out = miror(['-rs4', '-re5', '-n2', ...args], args.length ? Buffer.alloc(0) : input);
  expect(out.line.NumRec).toBe(2);
  expect(out.traces.map(({ words }) => words.RecNum)).toEqual([...Array(10).fill(4), ...Array(10).fill(5)]);
});

test('wrong calls are refused', () => {
  expectError(usp(['miror', '-n9'], line()), 2, '-n is 9', 'only 8 traces');
  expectError(usp(['miror', '-rs4'], line()), 2, 'holds 3 records');
  expectError(usp(['miror', '-rs3', '-re2'], line()), 2, '-re 2 is before -rs 3');
  expectError(usp(['miror', '-md2'], line()), 2, '-md must be at most 1');
  expectError(usp(['miror', '-R'], line()), 1, 'no miror run');
});

test.each([
  [['miror -n3 -md1'], [3, 4, 5, 6, 7, 8, 9, 10]],
  [
    ['miror', ' -n 2', 'filt', ' -n7'],
    [2, 3, 4, 5, 6, 7, 8, 9],
  ],
  // The default made 10 traces from 6.
  [['/usr/local/usp/bin/miror -Nin -Oout'], [3, 4, 5, 6, 7, 8]],
  [
    ['miror', ' -n2', 'miror', ' -n3', 'miror', ' -R'],
    [2, 3, 4, 5, 6, 7, 8, 9],
  ],
])('-R reads the history %j', (history, kept) => {
  const out = miror(['-R'], buildUsp({ history, traces: 10 }));
  expect(column(out, 'TrcNum')).toEqual(kept);
});

test('SU has no history, so -R takes -n and -md', () => {
  const su = buildSu({ traces: 12, header: (n) => ({ 9: 1 + Math.floor(n / 6), 13: 1 + (n % 6) }) });
  const padded = ok(['miror', '-n3', '-md1'], su).stdout;
  expect(
    readSu(padded)
      .slice(0, 8)
      .map((trace) => trace.at(13)),
  ).toEqual([3, 2, 1, 2, 3, 4, 5, 6]);
  expect(ok(['miror', '-R', '-n3', '-md1'], padded).stdout).toEqual(su);
});

test('nested runs are undone when the SEG-Y text header has no blank line', () => {
  const full = buildSegy({
    traces: 12,
    cards: Array(40).fill('TAKEN'),
    header: (n) => ({ 9: 1 + Math.floor(n / 6), 13: 1 + (n % 6) }),
  });
  writeFileSync(path('full.sgy'), full);
  expect(sh('usp miror -Nfull.sgy -n3 | usp miror -n7 -md1 | usp miror -R | usp miror -R -Oback.sgy').status).toBe(0);
  expect(readSegy(read('back.sgy')).traceBytes).toEqual(full.subarray(3600));
  expect(read('back.sgy').subarray(0, 3200)).toEqual(full.subarray(0, 3200));
});

test('a record larger than the memory set aside for it is mirrored too', () => {
  writeFileSync(path('wide.usp'), buildUsp({ records: 1, traces: 40, samples: 250_000, value: (n) => n }));
  expect(sh('usp miror -Nwide.usp -n40 | usp miror -R -Owide-back.usp').status).toBe(0);
  const [before, after] = [read('wide.usp'), read('wide-back.usp')];
  expect(after.subarray(4 + after.readInt32BE(0)).equals(before.subarray(1008))).toBe(true);
});

describeWithData('real files', () => {
  test.each([
    ['usp/f3.usp', readUsp, (bytes) => bytes],
    ['segy/viking.sgy', readSegy, withTrueCounts],
  ])('%s comes back byte for byte, also when nested', (file, reader, mended) => {
    const original = reader(mended(readFileSync(data(file)))).traceBytes;
    for (const stages of ['', '-d1 -n4 | usp miror -md1 | usp miror -R']) {
      expect(sh(`usp miror -N${data(file)} ${stages} | usp miror -R > back`).status).toBe(0);
      expect(reader(read('back')).traceBytes.equals(original)).toBe(true);
    }
  });
});

// Long traces are written from where they were read, unless their records are larger than a batch.
test.each([
  ['many records to a batch', 300, 4, 3],
  ['more pieces than one system call takes', 3, 700, 690],
  ['records larger than a batch', 3, 1000, 5],
])('long traces keep their order with %s', (_, records, traces, size) => {
  const input = buildUsp({ records, traces, samples: 512, value: (n) => n });
  writeFileSync(path('long.usp'), input);
  const up = Array.from({ length: traces }, (_, n) => n);
  const order = [...up.slice(1, size).reverse(), ...up, ...up.slice(-size, -1).reverse()];
  const wanted = Array.from({ length: records }, (_, record) => order.map((n) => record * traces + n)).flat();
  const { stdout } = ok(['miror', '-Nlong.usp', `-n${size}`]);
  expect(readUsp(stdout).traces.map(({ samples }) => samples[511])).toEqual(wanted);
  writeFileSync(path('padded.usp'), stdout);
  ok(['miror', '-Npadded.usp', '-R', '-Oback.usp']);
  expect(readUsp(read('back.usp')).traceBytes.equals(readUsp(input).traceBytes)).toBe(true);
});
