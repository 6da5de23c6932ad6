import { closeSync, ftruncateSync, mkdirSync, openSync, readFileSync, writeFileSync, writeSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expectError, workspace } from '../support/run';
import { buildSegy, buildSu, buildUsp, put, readSu, readUsp } from '../support/traces';

const { ok, usp, scan, path } = workspace();

/** The same bytes from a file and from a pipe. */
function bothWays(bytes, ...args) {
  writeFileSync(path('in'), bytes);
  return [usp(['convert', '-Nin', '-Oout.usp', ...args]), usp(['convert', '-Oout.usp', ...args], bytes)];
}
function refused(bytes, ...patterns) {
  for (const result of bothWays(bytes)) expectError(result, 1, ...patterns);
}
function salvaged(bytes) {
  for (const result of bothWays(bytes, '--salvage')) expect(result.status).toBe(0);
  const { line, traces } = readUsp(readFileSync(path('out.usp')));
  expect(traces).toHaveLength(line.NumRec * line.NumTrc);
  return traces.filter(({ words }) => words.StaCor !== 30000).length;
}

// With long traces a pipe outruns its look-ahead, and the fault is met in mid-stream.
describe.each([5, 60000])('%i samples a trace', (samples) => {
  const files = {
    usp: [buildUsp({ records: 8, samples }), 260 + 4 * samples],
    segy: [buildSegy({ traces: 24, samples }), 240 + 4 * samples],
    su: [buildSu({ traces: 24, samples }), 240 + 4 * samples],
  } as const;

  test.each(Object.entries(files))('%s that ends inside a trace', (_, [whole, stride]) => {
    const cut = whole.subarray(0, whole.length - stride - 10);
    refused(cut, `trace 23: 22 whole traces, then ${stride - 10} of ${stride} bytes`, '--salvage');
    expect(salvaged(cut)).toBe(22);
  });

  test.each(Object.entries(files))('%s with bytes added', (_, [whole, stride]) => {
    const at = whole.length - 3 * stride;
    const drifting = Buffer.concat([whole.subarray(0, at), Buffer.alloc(118, 1), whole.subarray(at)]);
    refused(drifting, 'trace 22', `${stride} were expected`, '21 whole traces');
    expect(salvaged(drifting)).toBe(21);
  });

  test('traces that change length', () => {
    const varying = Buffer.concat([files.su[0], buildSu({ samples: samples + 7 })]);
    refused(
      varying,
      `trace 25 claims ${268 + 4 * samples} bytes, but ${240 + 4 * samples} were expected`,
      '24 whole traces',
    );
    expect(salvaged(varying)).toBe(24);
  });

  test('USP with fewer traces than its header says', () => {
    const short = buildUsp({ records: 8, samples, line: { NumRec: 10 } });
    refused(short, 'promises 30 traces', '24 whole traces', '--salvage');
    expect(salvaged(short)).toBe(24);
  });

  test('USP with more traces than its header says', () => {
    for (const result of bothWays(buildUsp({ records: 8, samples, line: { NumRec: 7 } }))) {
      expect([result.status, result.stderr]).toEqual([
        0,
        expect.stringContaining('promises 21 traces, but it holds 24'),
      ]);
      expect(readUsp(readFileSync(path('out.usp'))).line.NumRec).toBe(8);
    }
  });

  test('gzip is read, unless it is cut short', () => {
    const packed = gzipSync(files.segy[0], { level: 1 });
    for (const result of bothWays(packed)) expect(result.status).toBe(0);
    expect(readUsp(readFileSync(path('out.usp'))).traces[23].samples[4]).toBe(24004);
    refused(packed.subarray(0, -20), 'gzip');
  });
});

test('what is no trace file says so', () => {
  refused(Buffer.alloc(0), 'it is empty');
  refused(Buffer.from('0TDFN 1859 3115\n'.repeat(900)), 'it is a text file');
  refused(Buffer.from('\ufeff' + ' '.repeat(90000), 'utf16le'), 'it is a text file');
  refused(
    Buffer.from(Array.from({ length: 9000 }, (_, n) => (n * n * 31 + n) % 251)),
    'not a trace file',
    '--input-format',
  );
  refused(buildSegy().subarray(0, 3600), 'no traces');
  refused(buildUsp({ history: ['a'.repeat(500)] }).subarray(0, 1200), 'ends inside the line header');
  mkdirSync(path('folder'));
  expectError(usp(['scan', '-Nfolder']), 1, 'it is a folder');
  expectError(usp(['scan', '-Nmissing']), 1, 'missing: cannot open it: no such file');
});

test('absurd sizes get a clear answer', () => {
  refused(buildUsp({ line: { NumSmp: 2e9 } }), 'NumSmp is 2000000000', '--samples 5');
  refused(buildUsp({ line: { NumTrc: 2e9, NumRec: 2e9 } }), 'promises', '6 whole traces');
  refused(
    buildSegy({ binary: { 3501: 2, 3269: 2e9, 3221: 0 }, header: () => ({ 115: 0 }) }),
    '2000000000 samples',
    '--samples',
  );
  refused(buildSegy({ binary: { 3225: 4 } }), 'sample code at byte 3225 is 4', '--sample-format');
  expectError(usp(['scan', '--samples', '2e9'], buildSu()), 2, 'at most 2000000');
});

test('offsets past 4 GiB', () => {
  // Sparse: only the length words and the last record are written.
  const [records, samples] = [1200, 1_000_000];
  const stride = 260 + 4 * samples;
  const one = buildUsp({ records: 1, traces: 1, samples, line: { NumRec: records }, value: (_, s) => s });
  const fd = openSync(path('huge.usp'), 'w');
  writeSync(fd, one, 0, 1008 + 260);
  put(one, 1008 + 4 + 210, 'i16', records);
  writeSync(fd, one, 1008, stride, 1008 + (records - 1) * stride);
  ftruncateSync(fd, 1008 + records * stride);
  closeSync(fd);
  ok(['miror', '-Nhuge.usp', '-rs1200', '-n1', '-Olast.usp']);
  expect(scan('last.usp')).toMatchObject({
    traces: 1,
    amplitude: { max: samples - 1 },
    words: { RecNum: { min: records } },
  });
});

test('an SU trace that has lost its sample count gets it back, since it may come first', () => {
  const input = buildSu({ header: (n) => ({ 9: 1, 13: n + 1, 115: n === 2 ? 0 : 5 }) });
  const traces = readSu(ok(['miror', '-n3'], input).stdout);
  expect(traces.map((trace) => [trace.at(13), trace.at(115)]).slice(0, 3)).toEqual([3, 2, 1].map((n) => [n, 5]));
});

test.each(['constructor', '__proto__', 'toString'])('%s is a name like any other', (name) => {
  const lines = ['--record-key NAME', '--map NAME=9', '--map LinInd=9:NAME', '--format NAME', '--NAME'];
  for (const line of lines) expectError(usp(['convert', ...line.replace('NAME', name).split(' ')], buildSu()), 2);
  for (const line of [[name], ['catpat', name], ['scan', '-W', name]]) expectError(usp(line, buildSu()), 2);
});
