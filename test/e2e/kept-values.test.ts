// Words that time, place or explain a trace must reach the next program, or be named.
import { readFileSync, writeFileSync } from 'node:fs';
import { expectError, workspace } from '../support/run';
import { buildSegy, buildSu, buildUsp, readSegy, readSu, readUsp } from '../support/traces';

const { ok, usp, sh, path } = workspace();
const to = (format, input, ...args) => ok(['convert', '--format', format, ...args], input);
const file = (name) => readFileSync(path(name));
const column = (traces, byte, type?) => traces.map(({ at }) => at(byte, type));
const listed = (input, ...args) =>
  ok(['scan', '--csv', ...args], input)
    .text.trim()
    .split('\n')
    .slice(1)
    .map((row) => row.split(',').slice(2).join());

describe('delays', () => {
  const delayed = buildSegy({ traces: 4, header: (n) => ({ 9: 1 + (n >> 1), 13: 1 + (n % 2), 109: n < 2 ? 0 : 500 }) });

  test('go to SU and back', () => {
    const su = to('su', delayed);
    expect([su.stderr, column(readSu(su.stdout), 109)]).toEqual(['', [0, 0, 500, 500]]);
    expect(column(readSegy(to('segy', su.stdout).stdout).traces, 109)).toEqual([0, 0, 500, 500]);
  });

  test('give a range of records its own start in USP, which names any that differ', () => {
    const second = ok(['miror', '-rs2', '-n2', '--format', 'usp'], delayed);
    expect([second.stderr, readUsp(second.stdout).line.TmMsFS]).toEqual(['', 500]);
    expect(to('usp', delayed).stderr).toMatch(/loses the delays.*500 at trace 3/);
  });

  test.each([[[]], [['-T']]])('survive splitr %s and gather', (flags) => {
    expect(ok(['splitr', '-Oa.su', '-Ob.su', ...flags], delayed).stderr).toBe('');
    expect(column(readSu(file('b.su')), 109)).toEqual(flags.length ? [12, 12, 512, 512] : [500, 500]);
    expect(column(readSu(ok(['gather', 'a.su', 'b.su']).stdout), 109)).toEqual([0, 0, 500, 500]);
  });
});

describe('the time scalar', () => {
  test('rescales the other times when a window needs it', () => {
    ok(
      ['splitr', '-T', '-Oa.sgy', '-Ob.sgy'],
      buildSegy({ samples: 6, interval: 500, header: () => ({ 103: 18, 113: 250 }) }),
    );
    const [{ at }] = readSegy(file('b.sgy')).traces;
    expect([215, 109, 103, 113].map((byte) => at(byte))).toEqual([-10, 15, 180, 2500]);
  });

  test('is applied on the way to SU and USP', () => {
    const scaled = buildSegy({ header: () => ({ 103: 180, 109: 1000, 113: 2500, 215: -10 }) });
    const [{ at }] = readSu(to('su', scaled).stdout);
    expect([103, 109, 113].map((byte) => at(byte))).toEqual([18, 100, 250]);
    expect(readUsp(to('usp', scaled).stdout).traces[0].words.ToStAp).toBe(18);
  });
});

describe('line numbers', () => {
  const header = (n) => ({ 5: 10 + Math.floor(n / 3), 21: 20 + (n % 3) });
  const cells = ['10,20', '10,21', '10,22', '11,20', '11,21', '11,22'];

  test.each([
    [['First inline: 11  Last inline: 13', 'Inline number      : bytes 5-8', 'Xline number       : bytes 21-24']],
    [['*** BYTE LOCATION OF KEY HEADERS ***', 'INLINE: 5, XLINE: 21,']],
    [['BYTES 5-8: IN-LINE    BYTES 21-24: CROSS-LINE']],
  ])('are read where the text says: %s', (cards) => {
    expect(listed(buildSegy({ cards, header }), '-W', 'LinInd,DphInd')).toEqual(cells);
  });

  test('in bytes that nothing names get a warning', () => {
    expect(to('segy', buildSegy({ header })).stderr).toContain('--map LinInd=5,DphInd=21');
  });

  test('that we move are found again by our own text', () => {
    const cube = buildUsp({ header: (r, t) => ({ LinInd: 10 + r, DphInd: 20 + t }) });
    expect(listed(to('segy', cube, '--map', 'iline=221,xline=225').stdout, '-W', 'iline,xline')).toEqual(cells);
  });

  test('go by SU names and bytes, and coordinates may be IBM floats', () => {
    const input = buildSegy({ traces: 1, header: () => ({ 21: 7, 25: 3, 181: 0x456f5408 }) });
    expect(listed(input, '--map', 'CDPBCX=181:ibm', '-W', 'cdp,25,CDPBCX')).toEqual(['7,3,456000.5']);
  });

  test('of a stack whose shot points repeat make one line, also for the undo', () => {
    const padded = ok(['miror', '-n2'], buildSegy({ header: (n) => ({ 17: 50 + (n >> 1), 21: 100 + n }) })).stdout;
    expect(column(readSegy(padded).traces, 21)).toEqual([101, 100, 101, 102, 103, 104, 105, 104]);
    expect(column(readSegy(ok(['miror', '-R'], padded).stdout).traces, 21)).toEqual([100, 101, 102, 103, 104, 105]);
  });
});

describe('a model', () => {
  const model = (grid, output) => {
    const corners = ['-100 0', '200 0', '200 200', '-100 200'];
    writeFileSync(
      path('box.geojson'),
      JSON.stringify({
        type: 'Polygon',
        coordinates: [[...corners, corners[0]].map((xz) => xz.split(' ').map(Number))],
      }),
    );
    writeFileSync(path('box.cards'), `${grid}\nVELO 1\n1 0 0 2000\n`);
    return ok(['mxcvel', '-Mbox.geojson', '-Cbox.cards', '-Um', `-O${output}`]);
  };

  test('has one coordinate scalar', () => {
    model('0 4 12.5 0 5 25 0', 'm.sgy');
    const { traces, text, at } = readSegy(file('m.sgy'));
    expect([71, 181, 89].map((byte) => column(traces, byte))).toEqual([
      [-10, -10, -10, -10],
      [0, 125, 250, 375],
      [1, 1, 1, 1],
    ]);
    expect(text).toMatch(/interval velocity in m\/s.*IEEE.*depth, step 25 m.*CDP x 181-184/);
    expect(at(3229)).toBe(4);
  });

  test('is depth data in SU, with its first x', () => {
    expect(model('-25 3 25 0 5 25 0', 'm.su').stderr).not.toContain('warning');
    const [{ at }] = readSu(file('m.su'));
    expect([at(29), at(181, 'f32'), at(189, 'f32'), at(193, 'f32')]).toEqual([130, 25, 25, -25]);
    expect(listed(file('m.su'), '-W', 'CDPBCX')).toEqual(['-25', '0', '25']);
  });

  test.each([0.0125, 0.00125])('keeps a step of %d through every format', (step) => {
    model(`0 2 25 0 5 ${step} 0`, 'km.usp');
    const [{ at }] = readSu(to('su', to('segy', file('km.usp')).stdout).stdout);
    expect([at(29), at(181, 'f32')]).toEqual([130, Math.fround(step)]);
  });
});

describe('what the next program needs', () => {
  test('a coarse time step is in seconds in SU, and warned of in SEG-Y', () => {
    const su = to('su', buildUsp({ interval: 100 })).stdout;
    expect(readSu(su)[0].at(181, 'f32')).toBe(Math.fround(0.1));
    expect(readUsp(to('usp', su).stdout).line).toMatchObject({ SmpInt: 100, Dz1000: 0 });
    expect(to('segy', buildUsp({ interval: 64 })).stderr).toMatch(/segyio.*32.*gentrp/);
  });

  test.each([{ binary: { 3221: 500 } }, { header: () => ({ 115: 0 }) }])('a wrong count is mended: %j', (fault) => {
    const bytes = to('segy', buildSegy({ samples: 45, ...fault })).stdout;
    expect([bytes.readUInt16BE(3220), ...new Set(column(readSegy(bytes).traces, 115))]).toEqual([45, 45]);
  });

  test('USP_SU_BYTE_ORDER chooses the order of SU', () => {
    writeFileSync(path('in.su'), buildSu());
    expect(sh('USP_SU_BYTE_ORDER=big usp convert -Nin.su').stdout.readUInt16BE(114)).toBe(5);
  });

  test('revision 2.1 has two words at 3507', () => {
    const input = buildSegy({ binary: { 3501: 2, 3502: 1, 3507: 4 } });
    const { stdout } = to('segy', input, '--byte-order', 'little');
    expect([stdout.readInt16LE(3506), stdout.readInt16LE(3508)]).toEqual([0, 4]);
  });

  test('a name that promises another format is refused', () => {
    expectError(usp(['miror', '-n2', '-Om.nc'], buildSu()), 2, '.nc', '--format');
    ok(['miror', '-n2', '-Om.dat'], buildSu());
  });

  test('an inherited card goes when it stops being true', () => {
    const input = buildSegy({ samples: 20, cards: ['CLIENT ACME 4', 'SAMPLE INTERVAL 4 MS'] });
    const { text } = readSegy(ok(['gentrp', '-s2'], input).stdout);
    expect(text).toMatch(/CLIENT ACME 4.*step 2/);
    expect(text).not.toContain('INTERVAL 4');
    expect(readSegy(to('segy', input).stdout).text).toContain('INTERVAL 4');
  });
});

describe('values with no place', () => {
  test('are named on the way to USP, and the coordinate unit comes back', () => {
    const binary = { 3201: 77, 3205: 1234, 3209: 5, 3257: 2 };
    const result = to('usp', buildSegy({ binary, header: (n) => ({ 29: 1 + n, 89: 2 }) }));
    for (const name of ['trace codes', 'coordinate unit', 'polarity', 'job', 'line number', 'reel'])
      expect(result.stderr).toContain(name);
    expect(readSegy(to('segy', result.stdout).stdout).traces[0].at(89)).toBe(2);
  });

  test("are named when a cube's line numbers cover them in SU", () => {
    const cube = buildSegy({
      traces: 4,
      header: (n) => ({ 9: 95 + n, 21: 10005 + n, 189: 10 + (n >> 1), 193: 5 + (n % 2) }),
    });
    expect(to('su', cube).stderr).toMatch(/at byte 21[^]*at byte 9|at byte 9[^]*at byte 21/);
  });

  test('TrcNum counts from 1 after an undo into USP', () => {
    const restored = ok(['miror', '-R', '--format', 'usp'], ok(['miror', '-n3'], buildSegy()).stdout);
    expect(readUsp(restored.stdout).traces.map(({ words }) => words.TrcNum)).toEqual([1, 2, 3, 1, 2, 3]);
  });
});

describe('odd inputs', () => {
  test('a sample code of the wrong width is named', () => {
    expectError(usp(['scan'], buildSegy({ samples: 200, binary: { 3225: 6 } })), 1, 'code 6', '--sample-format');
  });

  test('a blocky IEEE model labelled IBM is warned of, and a true one is not', () => {
    const value = (_, s) => [1500, 2000, 2500, 4500, 4500][s];
    expect(ok(['scan'], buildSegy({ value, binary: { 3225: 1 } })).stderr).toContain('--sample-format ieee');
    expect(ok(['scan'], buildSegy({ value, format: 1 })).stderr).toBe('');
  });

  test('USP with no samples is read', () => {
    const { traces } = readUsp(ok(['miror', '-n2'], buildUsp({ records: 1, samples: 0 })).stdout);
    expect(traces.map(({ words }) => words.TrcNum)).toEqual([2, 1, 2, 3, 2]);
  });

  test('USP with a count after each block is read', () => {
    const plain = buildUsp();
    const blocks = [];
    for (let at = 0; at < plain.length; at += 4 + plain.readInt32BE(at))
      blocks.push(plain.subarray(at, at + 4 + plain.readInt32BE(at)), plain.subarray(at, at + 4));
    expect(readUsp(to('usp', Buffer.concat(blocks), '--byte-order', 'big').stdout).traceBytes).toEqual(
      readUsp(plain).traceBytes,
    );
  });
});
