// Where the companions and miror meet FreeUSP's own ways, and what the messages owe their reader.
import { writeFileSync } from 'node:fs';
import { shellWords } from '../../src/core/text';
import { expectError, workspace } from '../support/run';
import { buildSegy, buildUsp, readSegy, readUsp, sampleAt } from '../support/traces';

const { usp, ok, path } = workspace();
const run = (line, input?) => ok(line.split(' '), input);

test.each([
  ['vomit -force', '-force'],
  ['vomit -vmax6000', '-vmax'],
  ['gentrp -s8 -CF', '-CF'],
  ['scan -i2', '-i'],
  ['splitr -Oa -Ob -rm', '-rm'],
  ['gather -Fnames', '-F'],
])('%s is named as a flag that we lack', (line, flag) => {
  expectError(usp(line.split(' ')), 2, `${flag} is a flag of FreeUSP's ${line.split(' ')[0]} that usp lacks`);
});

test('the history reads back as the same command', () => {
  const raw = buildUsp({ header: () => ({}) });
  const first = readUsp(run('maip2 -metric -recint25 -srcint25 -dist1 3237 -dist2 -5 -sp1101 -nohist', raw).stdout);
  const line = first.history.join('');
  expect(line).toMatch(/ -dist1 3237 -dist2 -5 .* -sp1 101 /);
  expect(readUsp(ok(shellWords(line), raw).stdout).traceBytes.equals(first.traceBytes)).toBe(true);
});

test('repeats of one fault are counted', () => {
  const cards = Array.from({ length: 30 }, (_, n) => `HANDVEL ${n + 1}\n200 1500 100 1600\n`).join('');
  const { stderr } = usp(['vomit'], cards);
  expect(stderr.match(/\^+/g)).toHaveLength(5);
  expect(stderr).toMatch(/25 more like .*, on lines 12, 14, /);
});

test('repeats of one warning are counted', () => {
  const command = `{ name: 'nag', summary: '', description: '', examples: [], options: {},
    async run(_, run) { for (let n = 1; n <= 40; n++) run.warn('trace ' + n + ' is odd'); } }`;
  writeFileSync(path('nag.js'), `module.exports = (registry) => registry.add('command', ${command});`);
  expect(run('nag --plugin nag.js').stderr.trim().split('\n').slice(4)).toEqual([
    'usp nag: warning: trace 5 is odd',
    'usp nag: warning: 35 more like this one: trace 1 is odd',
  ]);
});

describe('gentrp on a blocky model', () => {
  const value = (_, at) => (at < 9 ? 1500 : 4478);
  const model = (line) => buildUsp({ records: 1, traces: 1, samples: 21, interval: 10, line, value });
  const samples = (flags, line = {}) => readUsp(run(`gentrp ${flags}`, model(line)).stdout).traces[0].samples;

  test('-L is not filtered', () => expect(samples('-s40 -L')).toEqual([1500, 1500, 1500, 4478, 4478, 4478]));

  test('velocities do not overshoot by default', () => {
    expect(samples('-s5 -L', { VelTyp: 2 }).slice(15, 20)).toEqual([1500, 1500, 2989, 4478, 4478]);
    // 4478 fills the layer from 80 to 90 ms, so a value between the two would lose depth.
    expect(samples('-s5', { VelTyp: 2 }).slice(15, 20)).toEqual([1500, 1500, 4478, 4478, 4478]);
    expect(Math.max(...samples('-s5'))).toBeGreaterThan(4500);
  });
});

test('scan lists sample values', () => {
  const { text } = run('scan --csv -rs2 -ne1 -W TrcNum --values 2 --value-step 3', buildUsp({ traces: 3 }));
  expect(text).toBe(`record,trace,TrcNum,sample1,sample4\n2,1,1,${sampleAt(3, 0)},${sampleAt(3, 3)}\n`);
});

test.each([
  ['-md0', [0, 2, 1, 2, 1, 5, 4, 3, 4, 5, 4, 3, 8, 7, 6, 7, 8, 9, 8, 7]],
  ['-md1', [0, 2, 1, 2, 5, 4, 3, 4, 5, 8, 7, 6, 7, 8, 9]],
])('miror %s pads gathers of any fold as far as it can, and -R undoes it', (mode, order) => {
  const cdps = [1, 2, 2, 3, 3, 3, 4, 4, 4, 4];
  const line = buildSegy({ traces: cdps.length, header: (n) => ({ 21: cdps[n], 37: 100 + 25 * n }) });
  const padded = run(`miror -n3 ${mode}`, line).stdout;
  expect(readSegy(padded).traces.map(({ samples }) => samples[0])).toEqual(order.map((n) => sampleAt(n, 0)));
  expect(readSegy(run('miror -R', padded).stdout).traceBytes.equals(readSegy(line).traceBytes)).toBe(true);
});
