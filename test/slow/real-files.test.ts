// Every value here is from the README that comes with the files.
import { readFileSync } from 'node:fs';
import { data, describeWithData, expectError, workspace } from '../support/run';
import { readSegy, readSu, readUsp, withTrueCounts } from '../support/traces';

const { ok, usp, sh, scan, path } = workspace();

const F3 = {
  shape: [23, 18, 75],
  sum: 48166349,
  words: { LinInd: { min: 111, max: 133 }, DphInd: { min: 875, max: 892 } },
};
const VIKING = { shape: [4, 120, 600], sum: 5296741.12, interval: 4 };
const FILES = {
  'usp/viking-raw.usp': { ...VIKING, words: { RecNum: { min: 3, max: 6 } } },
  'usp/f3.usp': { ...F3, interval: 4 },
  'usp/f3-pipe.usp': { ...F3, interval: 4 },
  'usp/marmousi.usp': { shape: [1, 384, 122], interval: 24 },
  'segy/viking.sgy': VIKING,
  'segy/viking-raw.sgy': VIKING,
  'segy/f3.sgy': F3,
  'segy/f3-lsb.sgy': F3,
  'segy/Format1msb.sgy': F3,
  'segy/Format2lsb.sgy': F3,
  'segy/Format5msb.sgy': F3,
  'segy/Format8msb.sgy': { ...F3, sum: 1624711 },
  'segy/f3-ragged.sgy': { ...F3, live: 239, sum: 27593559, interval: 4 },
  'segy/volve-velocity.sgy': { shape: [18, 52, 226] },
  'segy/shot-gather.sgy': { records: 4, live: 61, sum: 8987.5 },
  'segy/multi-text.sgy': { shape: [1, 1, 1] },
  'segy/stanzas-unknown-count.sgy': { live: 6, samples: 4 },
  'segy/delay-scalar.sgy': { samples: 251, start: 1000 },
  'segy/ibm-little-endian.sgy': { live: 1 },
  'segy/junk-in-rev2-words.sgy': { live: 1 },
  'su/gom-gather.su': { shape: [1, 92, 1751], words: { DstSgn: { min: -15993, max: -68 } } },
  'su/su-named-as.segy': { live: 10, samples: 512 },
  'su/zero-interval.su': { live: 600, samples: 250, interval: 0.01 },
};

function check(found, { shape = undefined, sum = undefined, live = undefined, ...rest }) {
  if (shape) expect([found.records, found.tracesPerRecord.max, found.samples]).toEqual(shape);
  if (sum) expect(found.amplitude.sumOfAbsolutes).toBeCloseTo(sum, 2);
  if (live) expect(found.traces - found.deadTraces).toBe(live);
  expect(found).toMatchObject(rest);
}

describeWithData('files written by other software', () => {
  test.each(Object.entries(FILES))('%s from a path and a pipe, and through the other two formats', (file, expected) => {
    const original = scan(data(file));
    check(original, expected);
    // One file has a field trace number of 67610, which USP cannot hold.
    const wrap = file === 'su/su-named-as.segy' ? '--overflow wrap' : '';
    const [first, second] = ['usp', 'segy', 'su'].filter((format) => format !== original.format);
    const result = sh(
      `cat ${data(file)} | usp scan --json -Opiped.json && usp convert -N${data(file)} --format ${first} ${wrap} | ` +
        `usp convert --format ${second} | usp convert --format ${original.format} | usp scan --json`,
    );
    expect(result.status).toBe(0);
    expect({ ...JSON.parse(readFileSync(path('piped.json'), 'utf8')), file: original.file }).toEqual(original);
    const back = JSON.parse(result.text);
    check(back, expected);
    const { amplitude, samples, interval, start, records } = original;
    expect(back).toMatchObject({
      amplitude: { sumOfAbsolutes: amplitude.sumOfAbsolutes },
      samples,
      interval,
      start,
      records,
    });
  });

  test.each(['ibm-little-endian', 'junk-in-rev2-words'])('%s has the samples of its .npy', (name) => {
    const npy = readFileSync(data(`segy/${name}.npy`)).subarray(80);
    const su = ok(['convert', '-N', data(`segy/${name}.sgy`), '--format', 'su']).stdout;
    expect(su.subarray(240)).toEqual(npy);
  });

  test("SEG-Y becomes the samples and words that BP's library gave", () => {
    for (const [ours, theirs, words] of [
      ['segy/viking-raw.sgy', 'usp/viking-raw.usp', ['RecNum', 'TrcNum', 'PrRcNm', 'PrTrNm', 'FoldNm']],
      ['segy/f3.sgy', 'usp/f3.usp', ['RecNum', 'TrcNum', 'LinInd', 'DphInd']],
    ] as const) {
      const view = ({ traces }) =>
        traces.map((trace) => [words.map((word) => trace.words[word]), trace.samples.join()]);
      expect(view(readUsp(ok(['convert', '-N', data(ours), '--format', 'usp']).stdout))).toEqual(
        view(readUsp(readFileSync(data(theirs)))),
      );
    }
  });

  test("a file becomes on a pipe what BP's library put there", () => {
    const theirs = readUsp(readFileSync(data('usp/f3-pipe.usp')));
    const ours = readUsp(ok(['convert', '-N', data('usp/f3.usp')]).stdout);
    expect(ours.little).toBe(true);
    expect(ours.lineBytes.subarray(0, 1000)).toEqual(theirs.lineBytes.subarray(0, 1000));
    expect(ours.traceBytes.equals(theirs.traceBytes)).toBe(true);
    expect(ours.history.slice(53, 54)).toEqual(['convert']);
  });

  test.each(Object.keys(FILES).filter((file) => file !== 'usp/f3-pipe.usp'))(
    '%s into its own format keeps every trace byte but a wrong count',
    (file) => {
      ok(['convert', '-N', data(file), '-Osame']);
      const given = readFileSync(data(file));
      const before = file.startsWith('segy') ? withTrueCounts(given) : given;
      const after = readFileSync(path('same'));
      const headerOf = (bytes) =>
        file.startsWith('usp') ? 4 + bytes.readInt32BE(0) : file.startsWith('segy') ? 3200 : 0;
      expect(after.subarray(headerOf(after)).equals(before.subarray(headerOf(before)))).toBe(true);
    },
  );

  test('SEG-Y and SU share their first 180 bytes, whether or not USP has a word for them', () => {
    const segy = readSegy(readFileSync(data('segy/viking.sgy'))).traces;
    const su = readSu(ok(['convert', '-N', data('segy/viking.sgy'), '--format', 'su']).stdout);
    for (const byte of [1, 5, 9, 13, 17, 21, 25, 37, 41, 45, 73, 81, 89, 113]) {
      expect(su.map((trace) => trace.at(byte))).toEqual(segy.map((trace) => trace.at(byte)));
    }
    expect(su[0].at(115)).toBe(600);
  });

  test('the holes of a ragged cube become dead traces in their cells', () => {
    const { traces } = readUsp(ok(['convert', '-N', data('segy/f3-ragged.sgy'), '--format', 'usp']).stdout);
    const whole = readUsp(readFileSync(data('usp/f3.usp'))).traces;
    expect(traces.map(({ words }) => [words.LinInd, words.DphInd])).toEqual(
      whole.map(({ words }) => [words.LinInd, words.DphInd]),
    );
    const live = (_, n) => traces[n].words.StaCor !== 30000;
    expect(traces.filter(live).map(({ samples }) => samples)).toEqual(whole.filter(live).map(({ samples }) => samples));
  });

  test('truncated.sgy is refused, and salvaged on request', () => {
    // Its two extended text headers end at byte 10000, so (10836 − 10000) / 256 is 3 traces and 68 bytes.
    const file = data('segy/truncated.sgy');
    for (const result of [usp(['scan', '-N', file]), usp(['scan'], readFileSync(file))]) {
      expectError(result, 1, '3 whole traces, then 68 of 256 bytes', '--salvage');
    }
    expect(scan(file, '--salvage').traces).toBe(3);
  });
});
