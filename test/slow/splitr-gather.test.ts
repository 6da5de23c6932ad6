import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { data, describeWithData, expectError, workspace } from '../support/run';
import { buildSegy, buildSu, buildUsp, readSegy, readSu, readUsp, sampleAt, withTrueCounts } from '../support/traces';

const { usp, ok, sh, path, scan } = workspace();
const read = (name) => readFileSync(path(name));
const write = (name, bytes) => writeFileSync(path(name), bytes);
const words = (line) => line.split(' ');

/** A file without its history, which a split and a join add to. */
const essence = {
  usp: (bytes) => Buffer.concat([readUsp(bytes).lineBytes.subarray(0, 1000), readUsp(bytes).traceBytes]),
  sgy: (bytes) => bytes.subarray(3200),
  su: (bytes) => bytes,
};
const tracesOf = { usp: (bytes) => readUsp(bytes).traces, sgy: (bytes) => readSegy(bytes).traces, su: readSu };

beforeAll(() => {
  const line = { MnLnIn: 3, MxLnIn: 9, MinVel: 1500, MaxVel: 4000, UnitSc: 0.001 };
  write('in.usp', buildUsp({ records: 7, traces: 3, samples: 1001, interval: 8, line, history: ['older'] }));
  write('in.sgy', buildSegy({ traces: 21, samples: 1001, interval: 8000, format: 1, cards: ['CLIENT'] }));
  write('in.su', buildSu({ traces: 21, samples: 1001, interval: 8000 }));
});

describe.each(['usp', 'sgy', 'su'])('%s', (type) => {
  test('records go to the parts in unbroken runs, and gather restores the file', () => {
    ok(words(`splitr -Nin.${type} -Oa.${type} -Ob.${type} -Oc.${type}`));
    const firstSamples = (name) => tracesOf[type](read(`${name}.${type}`)).map(({ samples }) => samples[0] / 1000);
    expect(['a', 'b', 'c'].map(firstSamples)).toEqual([
      [1, 2, 3, 4, 5, 6],
      [7, 8, 9, 10, 11, 12],
      [13, 14, 15, 16, 17, 18, 19, 20, 21],
    ]);
    const order = type === 'su' ? 'abc' : 'cab';
    expect(ok(['gather', ...[...order].map((name) => `-N${name}.${type}`), `-Oout.${type}`]).stderr).toBe('');
    expect(essence[type](read(`out.${type}`)).equals(essence[type](read(`in.${type}`)))).toBe(true);
  });

  test('-T gives 0 to 4000 ms and 4008 to 8000 ms, and gather restores the file in any order', () => {
    ok(words(`splitr -Nin.${type} -Oa.${type} -Ob.${type} -T`));
    const [top, bottom] = ['a', 'b'].map((name) => tracesOf[type](read(`${name}.${type}`)));
    expect(top[20].samples).toEqual(Array.from({ length: 501 }, (_, s) => sampleAt(20, s)));
    expect(bottom[20].samples).toEqual(Array.from({ length: 500 }, (_, s) => sampleAt(20, 501 + s)));
    expect(type === 'usp' ? readUsp(read('b.usp')).line.TmMsFS : bottom[20].at(109)).toBe(4008);
    expect(ok(words(`gather -Nb.${type} -Na.${type} -Oout.${type}`)).stderr).toBe('');
    expect(essence[type](read(`out.${type}`)).equals(essence[type](read(`in.${type}`)))).toBe(true);
  });

  // Larger than the pipes, gather's memory and its look-ahead, and with more pipes than Node has threads.
  test.each(['', '-T'])('splitr %s and gather run together on six named pipes', (flag) => {
    if (!existsSync(path(`big.${type}`))) {
      const grid = '-minli1 -maxli60 -mindi1 -maxdi160 -cellx25 -celly25 -tol9000 -dt4 -e4000';
      write('one.tdfn', '0TDFN    1    1\n9TDFN   0 15004000 3000\n');
      ok(words(`vi3d -None.tdfn -Obig.${type} ${grid}`));
    }
    const order = type === 'su' && !flag ? '1 2 3 4 5 6' : '6 2 4 1 5 3';
    const result = sh(`rm -f p?; mkfifo p1 p2 p3 p4 p5 p6
      cat big.${type} | usp splitr ${flag} -Op1 -Op2 -Op3 -Op4 -Op5 -Op6 &
      usp gather $(printf -- '-Np%s ' ${order}) -Oout.${type} && wait $!`);
    expect(result).toMatchObject({ status: 0, stderr: '' });
    const length = 9600 * (4000 + (type === 'usp' ? 260 : 240));
    expect(
      read(`out.${type}`)
        .subarray(-length)
        .equals(read(`big.${type}`).subarray(-length)),
    ).toBe(true);
  });
});

describe('pipes', () => {
  test('one part may be standard output and input', () => {
    expect(sh('mkfifo q; usp splitr -Nin.usp -T -O- -Oq | usp gather -Nq -N- -Oout.usp').status).toBe(0);
    expect(essence.usp(read('out.usp')).equals(essence.usp(read('in.usp')))).toBe(true);
  });

  test('a reader may take the pipes of a record split one after another', () => {
    expect(sh('mkfifo r s; usp splitr -Nin.su -Or -Os & cat r s > out.su; wait $!').status).toBe(0);
    expect(read('out.su').equals(read('in.su'))).toBe(true);
  });

  test('programs may stand between the two, and the parts still find their order', () => {
    const result = sh(`mkfifo t u; usp splitr -Nin.usp -Ot -Ou &
      usp gather -N <(usp miror -Nu -n2) -N <(usp miror -Nt -n2) | usp miror -R -Oout.usp`);
    expect(result.status).toBe(0);
    expect(readUsp(read('out.usp')).traceBytes.equals(readUsp(read('in.usp')).traceBytes)).toBe(true);
  });

  test('a split that fails half way stops the gather too', () => {
    const result = sh(`mkfifo v w; head -c 6000000 big.usp | usp splitr -Ov -Ow & usp gather -Nv -Nw -Onever.usp`);
    expectError(result, 1, /splitr: .*ends inside trace/, /gather: w: it is empty/);
    expect(existsSync(path('never.usp'))).toBe(false);
  });
});

describe('samples and headers', () => {
  test.each([
    ['int32 USP with padding', 'usp', buildUsp({ format: 2, padding: 8, value: (t, s) => 2 ** 30 + 7 * t + s })],
    ['USP without length words', 'usp', buildUsp({ format: 1, counts: false })],
    ['little-endian int16 SEG-Y', 'sgy', buildSegy({ format: 3, little: true })],
    ['64-bit SEG-Y', 'sgy', buildSegy({ format: 6, value: (t, s) => t + s / 3 })],
    ['SU at 0.25 ms', 'su', buildSu({ interval: 250 })],
  ])('%s comes back from a time split bit for bit', (_, type, bytes) => {
    write(`odd.${type}`, bytes);
    ok(words(`splitr -Nodd.${type} -T -Oa.${type} -Ob.${type} -Oc.${type}`));
    ok(words(`gather c.${type} a.${type} b.${type} -Oout.${type}`));
    const length = bytes.length - { usp: 1008, sgy: 3200, su: 0 }[type];
    expect(read(`out.${type}`).subarray(-length).equals(bytes.subarray(-length))).toBe(true);
  });

  test.each(['', ' -T'])('parts of different formats and byte orders join%s', (flag) => {
    ok(words(`splitr -Nin.usp -Oa.usp -Ob.sgy -Oc.usp${flag}`));
    ok(words('convert -Nc.usp -Od.usp --byte-order little'));
    ok(words('gather d.usp b.sgy a.usp -Oout.usp'));
    const summary = (name) => readUsp(read(name)).traces.map((t) => [t.words.RecNum, t.words.TrcNum, t.samples.join()]);
    expect(summary('out.usp')).toEqual(summary('in.usp'));
  });

  test('one record is shared out by traces, and is one record again', () => {
    write('section.usp', buildUsp({ records: 1, traces: 7 }));
    expect(ok(words('splitr -Nsection.usp -Oa.usp -Ob.usp')).stderr).toMatch(/one record/);
    ok(words('gather b.usp a.usp -Oout.usp'));
    expect(readUsp(read('out.usp')).line).toMatchObject({ NumRec: 1, NumTrc: 7 });
  });

  test('the history gains both runs, and the whole is no longer a part', () => {
    ok(words('splitr -Nin.usp -Oa.usp -Ob.usp'));
    ok(words('gather -Na.usp -Nb.usp -Oout.usp'));
    expect(readUsp(read('out.usp')).history.join('')).toBe(
      'oldersplitr -Nin.usp -Oa.usp -Ob.usp' + 'gather -Na.usp -Nb.usp -Oout.usp',
    );
  });

  test('other files are joined as given, with their ranges widened', () => {
    write('x.usp', buildUsp({ records: 1, line: { MnLnIn: 5, MxLnIn: 6, WatVel: 1500 }, value: () => 1 }));
    write('y.usp', buildUsp({ records: 2, line: { MnLnIn: -2, MxLnIn: 0, WatVel: 1480 }, value: () => 2 }));
    expect(ok(words('gather -Nx.usp -Ny.usp -Oout.usp')).stderr).toMatch(/differ in WatVel/);
    const { line, traces } = readUsp(read('out.usp'));
    expect(line).toMatchObject({ NumRec: 3, MnLnIn: -2, MxLnIn: 6, WatVel: 1500 });
    expect(traces.map(({ samples }) => samples[0]).join('')).toBe('111222222');
  });

  test('-T joins windows that all claim to start at 0', () => {
    write('x.usp', buildUsp({ samples: 3, value: () => 1 }));
    write('y.usp', buildUsp({ samples: 2, value: () => 2 }));
    expectError(usp(words('gather -Nx.usp -Ny.usp -Oout.usp')), 1, /2 samples at 4 from 0/, /-T/);
    ok(words('gather -Nx.usp -Ny.usp -Oout.usp -T'));
    expect(readUsp(read('out.usp')).traces[5].samples).toEqual([1, 1, 1, 2, 2]);
  });
});

describe('wrong calls', () => {
  beforeAll(() => {
    ok(words('splitr -Nin.usp -T -Ot1.usp -Ot2.usp -Ot3.usp'));
    ok(words('splitr -Nin.usp -Or1.usp -Or2.usp'));
    write('short.usp', buildUsp({ records: 1 }));
    write('six.usp', buildUsp());
    write('wide.usp', buildUsp({ traces: 4 }));
    write('other.usp', buildUsp({ header: (record, trace) => ({ RecNum: 9 + record, TrcNum: trace + 1 }) }));
  });

  test.each([
    ['splitr -Nin.usp -Ono.usp', 2, /only one -O/],
    ['splitr -Nin.usp -Ono.usp -Ono.usp', 2, /two outputs go to no.usp/],
    ['splitr -Nin.usp -Ono.usp -Oin.usp', 2, /both an input and an output/],
    ['splitr -Nin.usp -Ono.usp -Oabsent/b.usp', 1, /no such file or folder/],
    ['splitr -Nsix.usp -Ono.usp -O2 -O3', 2, /2 records, too few for 3 parts/],
    ['splitr -Nsix.usp -T -Ono.usp -O2 -O3 -O4 -O5 -O6', 2, /5 samples, too few for 6 parts/],
    ['gather -Ono.usp', 2, /nothing to join/],
    ['gather t1.usp t3.usp -Ono.usp', 1, /part 2 of 3 is missing/],
    ['gather r1.usp r2.usp r1.usp -Ono.usp', 1, /part 1\/2 is repeated/],
    ['gather t1.usp r2.usp t2.usp t3.usp -Ono.usp', 1, /r2.usp: it is a foreign part/],
    ['gather r1.usp r2.usp -T -Ono.usp', 2, /split by records/],
    ['gather r1.usp r2.usp -Or2.usp', 2, /both an input and an output/],
    ['gather six.usp wide.usp -Ono.usp', 1, /records hold 4 traces/],
    ['gather six.usp short.usp -T -Ono.usp', 1, /short.usp: it ends after 3 traces/],
    ['gather six.usp other.usp -T -Ono.usp', 1, /trace 1 has RecNum 9, but 1/],
  ])('%s', (line, status, pattern) => {
    expectError(usp(words(line)), status, pattern);
    expect(existsSync(path('no.usp'))).toBe(false);
  });

  test('--force joins what is there, and says what is not', () => {
    expect(ok(words('gather t2.usp t1.usp --force -Oout.usp')).stderr).toMatch(/warning: part 3 of 3 is missing/);
    expect(readUsp(read('out.usp')).line.NumSmp).toBe(668);
  });
});

describeWithData('files from other software', () => {
  test.each([
    ['usp/f3.usp', 'usp'],
    ['usp/marmousi.usp', 'usp'],
    ['segy/volve-velocity.sgy', 'sgy'],
    ['su/gom-gather.su', 'su'],
    ['su/zero-interval.su', 'su'],
  ])('%s comes back from both splits', (name, type) => {
    for (const flags of [[], ['-T']]) {
      ok(['splitr', '-N', data(name), ...words(`-Oa.${type} -Ob.${type} -Oc.${type}`), ...flags]);
      ok(words(`gather a.${type} b.${type} c.${type} -Oout.${type}`));
      expect(essence[type](read(`out.${type}`)).equals(essence[type](readFileSync(data(name))))).toBe(true);
    }
  });

  test('records of unequal length stay whole', () => {
    ok(['splitr', '-N', data('segy/shot-gather.sgy'), ...words('-Oa.sgy -Ob.sgy -Oc.sgy -Od.sgy')]);
    const shots = (name) => new Set(readSegy(read(`${name}.sgy`)).traces.map((trace) => trace.at(9))).size;
    expect([...'abcd'].map(shots)).toEqual([1, 1, 1, 1]);
    ok(words('gather d.sgy c.sgy b.sgy a.sgy -Oout.sgy'));
    expect(
      essence.sgy(read('out.sgy')).equals(essence.sgy(withTrueCounts(readFileSync(data('segy/shot-gather.sgy'))))),
    ).toBe(true);
  });

  test('the parts of a ragged cube are placed in USP as the whole cube would be', () => {
    ok(['splitr', '-N', data('segy/f3-ragged.sgy'), ...words('-Oa.sgy -Ob.sgy -Oc.sgy')]);
    ok(words('gather a.sgy b.sgy c.sgy -Oout.usp'));
    ok(['convert', '-N', data('segy/f3-ragged.sgy'), '-Owhole.usp']);
    expect(scan('out.usp')).toMatchObject({ records: 23 });
    expect(essence.usp(read('out.usp')).equals(essence.usp(read('whole.usp')))).toBe(true);
  });
});
