import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { mc3d, scattered, tdfn, velocityAt } from '../support/picks';
import { expectError, workspace } from '../support/run';
import { buildSu, buildUsp, readSegy, readSu, readUsp } from '../support/traces';

const { usp, ok, path, sh } = workspace();
const args = (line) => ['vomit', ...line.split(' ').filter(Boolean)];
const vomit = (line, input?) => ok(args(line), input);
const traces = (line, input?) => readUsp(vomit(line, input).stdout);
const whole = (samples) => samples.map(Math.round);

/** 1 s at 2000 m/s over 1 s at 4000 m/s. */
const TWO_LAYERS = `il,xl,time,vel\n7,30,1000,2000\n7,30,2000,${Math.sqrt(1e7)}\n`;
const functions = scattered(5, 20);

describe('picks to traces', () => {
  test("the manual's call gives a trace for each function, linear between picks", () => {
    writeFileSync(path('vel.vds3d'), mc3d(1, 20, 1, 20, 1, 1, 900, 40, 12.5) + tdfn(functions));
    const { line, traces: all, history } = traces('-Nvel.vds3d -fivds3d -fousp -osi6 -nsamp1375');
    expect(line).toMatchObject({ NumSmp: 1375, SmpInt: 6, VelTyp: 0, T_Unit: 1, Dz1000: 0, UnitFl: 1 });
    expect(line).toMatchObject({ MnLnIn: Math.min(...functions.map(({ li }) => li)), ILClIn: 12.5, CLClIn: 40 });
    expect([line.NumRec * line.NumTrc, history[0]]).toEqual([5, 'vomit']);
    functions.forEach(({ li, di, picks }, n) => {
      expect(all[n].words).toMatchObject({ LinInd: li, DphInd: di, RecNum: li, TrcNum: di });
      for (const sample of [0, 100, 333, 1374])
        expect(all[n].samples[sample]).toBeCloseTo(velocityAt(picks, 6 * sample), 2);
    });
  });

  test.each(['usp', 'segy', 'su'])('vi3d grids its %s as it does the cards', (format) => {
    const grid = '-minli1 -maxli20 -mindi1 -maxdi20 -cellx25 -celly25 -tol300 --format usp';
    const piped = sh(`usp vomit -Nvel.vds3d -fo${format} -osi500 -nsamp8 | usp vi3d ${grid}`);
    const direct = readUsp(ok(`vi3d -Nvel.vds3d -e4000 -dt500 ${grid}`.split(' ')).stdout).traces;
    readUsp(piped.stdout).traces.forEach(({ samples }, n) => expect(samples[5]).toBeCloseTo(direct[n].samples[5], 1));
    expect(piped.status).toBe(0);
  });

  test('a depth model says what it is, in each format', () => {
    const flags = '-vout int -sout depth -osi 500';
    const wanted = [2000, 2000, 2000, 4000, 4000, 4000, 4000];
    const { line, traces: all } = traces(`${flags} --length-unit ft`, TWO_LAYERS);
    expect(line).toMatchObject({ VelTyp: 2, Dz1000: 500000, SmpInt: 500, UnitFl: 0 });
    expect(whole(all[0].samples)).toEqual(wanted);
    const [su] = readSu(vomit(`${flags} -fo su`, TWO_LAYERS).stdout);
    expect([su.at(9), su.at(21), whole(su.samples)]).toEqual([7, 30, wanted]);
    vomit('-vout int -sout depth -osi50 -Omodel.sgy', TWO_LAYERS);
    const [segy] = readSegy(readFileSync(path('model.sgy'))).traces;
    expect([segy.at(189), segy.at(193), segy.samples.length]).toEqual([7, 30, 61]);
    // The headers alone tell the way back.
    expect(vomit('-Nmodel.sgy -vout avg -sout time -osi1000 -fo csv').text).toBe(
      'inline,crossline,time_ms,vavg_m_s\n7,30,0,2000\n7,30,1000,2000\n7,30,2000,3000\n',
    );
  });

  test('gammas keep their values and their mark, and cannot be converted', () => {
    const cards = `G\n${tdfn([{ li: 1, di: 2, picks: [[0, 980]] }])}`;
    const { stdout } = vomit('-osi4 -nsamp1', cards);
    expect([readUsp(stdout).line.T_Unit, readUsp(stdout).traces[0].samples]).toEqual([1000, [980]]);
    expect(vomit('-fovds3d', stdout).text).toBe(cards);
    expectError(usp(args('-vout int'), stdout), 1, /gammas/);
  });
});

describe('picks to picks', () => {
  test('the extension chooses the format, and a tour of all four changes nothing', () => {
    const cards = tdfn(functions.map((picked) => ({ ...picked, li: 1, di: 20 * picked.li + picked.di })));
    writeFileSync(path('a.tdfn'), cards);
    const tour = 'usp vomit -Na.tdfn -Ob.handvel && usp vomit -Nb.handvel -Oc.par && usp vomit -Nc.par -Od.tsv';
    expect(sh(`${tour} && usp vomit -fovds3d < d.tsv`).text).toBe(cards);
    const starts = ['b.handvel', 'c.par', 'd.tsv'].map((name) => readFileSync(path(name), 'latin1').slice(0, 4));
    expect(starts).toEqual(['HAND', 'cdp=', 'cdp\t']);
  });

  test('two functions at one place are not mixed in a table', () => {
    const twice = 'HANDVEL 5\n1000 2000\nHANDVEL 6\n1000 2100\nHANDVEL 5\n1500 2200\n';
    expectError(usp(args('-fo csv'), twice), 1, /function at LI 1, DI 5 is given twice/);
    expect(vomit('-fo vds3d', twice).text.match(/^0TDFN/gm)).toHaveLength(3);
  });

  test("with no format named it keeps the input's, and says what that cannot record", () => {
    const { text, stderr } = vomit('-vin int -vout avg -sout depth', 'HANDVEL 5\n1000 2000 2000 4000\n');
    expect(text).toBe('HANDVEL 5\n1000    2000    3000    3000\n');
    expect(stderr).toMatch(/read it with -vin avg.*read it with -sin depth/s);
  });

  test('every impossible function is named with its layer, and nothing is written', () => {
    const result = usp(
      args('-vout int -Obad.csv'),
      'HANDVEL 5\n1000 3000 1100 2000\nHANDVEL 6\n100 1500 900 4000 1000 3000\n',
    );
    expectError(result, 1, /LI 1, DI 5: layer 2 \(1000 to 1100 ms\)/, /DI 6: layer 3 .*must stay above 3794.7/);
    expect(existsSync(path('bad.csv'))).toBe(false);
  });

  test('a time that TDFN cannot hold is refused', () => {
    expectError(
      usp(args('-Olong.tdfn'), 'cdp=1 tnmo=0,12.28 vnmo=1500,3000'),
      1,
      /time 12280 does not fit its 4 columns/,
    );
    expect(existsSync(path('long.tdfn'))).toBe(false);
  });
});

describe('trace input', () => {
  const rms = (trace, sample) => Math.sqrt(sample <= 2 ? 4e6 : (4e6 * 2 + (3000 + trace) ** 2 * (sample - 2)) / sample);
  const cube = (more = {}) =>
    buildUsp({
      interval: 500,
      value: rms,
      line: { MinVel: 2000, MaxVel: 2550, UnitFl: 1, Dx1000: 25000 },
      header: (record, trace) => ({
        LinInd: 10 + record,
        DphInd: 20 + trace,
        CDPBCX: 777,
        StaCor: trace === 1 ? 30000 : 0,
      }),
      ...more,
    });

  test('Dix on a pipe keeps the headers and the dead traces', () => {
    const { line, traces: all } = traces('-vout int', cube());
    expect(line).toMatchObject({ NumRec: 2, NumTrc: 3, VelTyp: 2, MaxVel: 0, UnitFl: 1, Dx1000: 25000, SmpInt: 500 });
    expect(all[5].words).toMatchObject({ LinInd: 11, DphInd: 22, CDPBCX: 777 });
    expect(whole(all[5].samples)).toEqual([2000, 2000, 2000, 3005, 3005]);
    expect([all[4].words.StaCor, all[4].samples]).toEqual([30000, [0, 0, 0, 0, 0]]);
  });

  test('to depth and back, by way of more traces than a batch holds', () => {
    writeFileSync(
      path('long.usp'),
      buildUsp({ records: 3, traces: 300, samples: 3, interval: 500, value: (n) => 2000 + n }),
    );
    const { stdout } = sh(
      'usp vomit -Nlong.usp -sout depth -osi1 | tee deep.usp | usp vomit -sout time -osi500 -nsamp3',
    );
    expect(readUsp(readFileSync(path('deep.usp'))).line).toMatchObject({ NumSmp: 1451, Dz1000: 1000 });
    const { line, traces: all } = readUsp(stdout);
    expect(line).toMatchObject({ NumRec: 3, NumTrc: 300, Dz1000: 0, SmpInt: 500 });
    expect(all.map(({ samples }) => Math.round(samples[2]))).toEqual(all.map((_, n) => 2000 + n));
  });

  test('with nothing to convert, any samples pass as they are and -vin labels them', () => {
    const input = cube({ value: (_, sample) => [NaN, -1, 0, 1.5, Infinity][sample] });
    const { line, traces: all } = traces('-vin avg', input);
    expect([line.VelTyp, line.MaxVel, all[0].samples]).toEqual([1, 2550, [NaN, -1, 0, 1.5, Infinity]]);
    expectError(usp(args('-vout int'), input), 1, 'trace 1, the function at LI 10, DI 20: sample 1 is NaN');
  });

  test('zeros are gaps, and a first sample after 0 counts', () => {
    const input = cube({ line: { TmMsFS: 500 }, value: (trace, sample) => (sample < 3 ? rms(trace, sample + 1) : 0) });
    const { stdout, stderr } = vomit('-vout int', input);
    expect(whole(readUsp(stdout).traces[0].samples)).toEqual([2000, 2000, 3000, 3000, 3000]);
    expect([readUsp(stdout).line.TmMsFS, stderr]).toEqual([500, expect.stringMatching(/zeros and nulls, in 4 traces/)]);
  });

  test('a 2D line becomes picks by CDP', () => {
    const line = buildSu({
      traces: 2,
      samples: 2,
      value: (n, s) => 1474.11 + 100 * n + s,
      header: (n) => ({ 21: 50 * n }),
    });
    expect(vomit('-fo par', line).text).toBe(
      'tnmo=0,0.004\nvnmo=1474.11,1475.11\ntnmo=0,0.004\nvnmo=1574.11,1575.11\ncdp=0,50\n',
    );
  });

  test('an impossible layer names the trace', () => {
    const input = cube({ value: (trace, sample) => (trace === 3 && sample === 2 ? 1000 : 2000) });
    expectError(usp(args('-vout int -Onone.usp'), input), 1, /trace 4, the function at LI 11, DI 20: layer 2 \(500 to/);
    expect(existsSync(path('none.usp'))).toBe(false);
  });

  test('a change of domain needs -osi', () => expectError(usp(args('-sout depth'), cube()), 2, /needs -osi/));
});

test.each([
  ['-fousp', /needs -osi/],
  ['-fo handvle', /Did you mean handvel/],
  ['-fo csv --format su', /different formats/],
  ['-vout fast', /rms, avg, int/],
  ['-osi0.001 -sin time --time-unit s', /-osi is in ms, not seconds/],
])('%s is a wrong call', (line, message) => expectError(usp(args(line), TWO_LAYERS), 2, message));

test('-fi is held against the content', () => {
  expectError(usp(args('-fivds3d'), TWO_LAYERS), 1, /not vds3d.*-fi table/s);
  expectError(usp(args('-fiusp'), TWO_LAYERS), 1, /text/);
  expectError(usp(args('-fihandvel'), buildUsp()), 1, /not a text file/);
});
