import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expectError, ROOT, workspace } from '../support/run';
import { buildUsp, readUsp, sampleAt } from '../support/traces';

const { usp, ok, sh, path } = workspace();
const PLUGIN = join(ROOT, 'samples/plugin.js');
const listed = (...args) => JSON.parse(ok(['plugins', '--json', ...args]).text);
const added = (items) => items.filter(({ source }) => source !== 'built in').map(({ kind, name }) => `${kind} ${name}`);
const kernel = (name) =>
  `(registry) => registry.add('kernel', { role: 'weighting', name: '${name}', describe: '', weight: () => 1 })`;

describe('the sample plugin', () => {
  test('adds one of each kind, before or after the command', () => {
    const all = ['command peak', 'codec mini', 'parser wells', 'kernel gaussian', 'property peak'];
    expect(added(listed('--plugin', PLUGIN))).toEqual(all);
    expect(ok([`--plugin=${PLUGIN}`, 'plugins']).text).toMatch(/^kernel +gaussian +A bell.*plugin\.js\)$/m);
  });

  test('its parser and kernel grid two wells', () => {
    const grid = ['-minli1', '-maxli1', '-mindi1', '-maxdi4', '-cellx100', '-celly100', '-tol600', '-e2000', '-dt1000'];
    const { stdout } = ok(
      ['vi3d', '--plugin', PLUGIN, '--kernel=gaussian', ...grid],
      'WELL 1 1 1500 100\nWELL 1 4 2500 0\n',
    );
    // DI 2 is 100 from one well and 200 from the other.
    const [near, far] = [Math.exp(-4.5 / 36), Math.exp(-4.5 / 9)];
    const { samples } = readUsp(stdout).traces[1];
    expect(samples[0]).toBeCloseTo((1500 * near + 2500 * far) / (near + far), 1);
    expect(samples[1]).toBeCloseTo((1600 * near + 2500 * far) / (near + far), 1);
    expectError(usp(['vi3d', '--plugin', PLUGIN, ...grid], 'WELL 1 1 1500 100\nWELL 1 x\n'), 1, /:2:1: a WELL card/);
  });

  test('its property maps the peak', () => {
    const input = buildUsp({ records: 1, traces: 2, samples: 5, value: (trace, at) => (at === trace + 2 ? 9 : 1) });
    const { stdout } = ok(['mapextract', '--plugin', PLUGIN, '--match=peak', '-val5', '-dz10'], input);
    expect(readUsp(stdout).traces[0].samples).toEqual([20, 30]);
  });

  test('its codec is written by extension and found by content, and its command reads it', () => {
    ok(['convert', '--plugin', PLUGIN, '-Oa.mini'], buildUsp({ records: 2, traces: 3, samples: 5 }));
    const mini = readFileSync(path('a.mini'));
    expect([mini.length, mini.readInt32LE(12 + 3 * 24), mini.readFloatLE(16)]).toEqual([
      12 + 6 * 24,
      2,
      sampleAt(0, 0),
    ]);
    const { line, traces } = readUsp(ok(['miror', '--plugin', PLUGIN, '-n2', '--format=usp'], mini).stdout);
    expect([line.NumRec, line.NumTrc, traces[0].samples[4]]).toEqual([2, 5, sampleAt(1, 4)]);
    expect(ok(['--plugin', PLUGIN, 'peak'], mini).text).toBe(`${sampleAt(5, 4)}\n`);
    expect(ok(['--plugin', PLUGIN, 'peak', '-h']).text).toMatch('Check a file for spikes');
  });
});

describe('loading', () => {
  test('USP_PLUGINS lists CommonJS and ES modules, and a file named twice loads once', () => {
    writeFileSync(path('one.cjs'), `module.exports = ${kernel('one')};`);
    writeFileSync(path('two.mjs'), `export default ${kernel('two')};`);
    const { text } = sh('USP_PLUGINS=one.cjs:two.mjs usp plugins --json --plugin ./one.cjs');
    expect(added(JSON.parse(text))).toEqual(['kernel one', 'kernel two']);
  });

  test.each([
    ['tdfn', `vi3d -N${ROOT}/samples/picks.tdfn -e100 -dt20`],
    ['watr', `maip2 -N${ROOT}/samples/shots.sgy -noindx -WATR${ROOT}/samples/watr.cards`],
    ['mxc', `mxcvel -M${ROOT}/samples/salt.mxc -C${ROOT}/samples/salt.cards -Um`],
  ])('a parser that is as sure as %s reads the file in its place', (builtIn, job) => {
    const plugin = `module.exports = (registry, usp) => {
      const { family, detect } = registry.get('parser', '${builtIn}');
      const parse = () => { throw new usp.UspError('the plugin was asked'); };
      registry.add('parser', { name: 'mine', describe: '', family, detect, parse });
    };`;
    writeFileSync(path('as-sure.js'), plugin);
    expectError(usp([...job.split(' '), '--plugin', 'as-sure.js', '-Otaken.usp']), 1, /the plugin was asked/);
  });

  test('nothing is loaded unasked', () => {
    mkdirSync(path('plugins'));
    for (const name of ['plugin.js', 'usp.config.js', 'plugins/a.js'])
      writeFileSync(path(name), `module.exports = ${kernel('stray')};`);
    expect(added(listed())).toEqual([]);
  });

  test.each([
    ['module.exports = {};', /does not export a function/],
    ['module.exports = (', /cannot load the plugin/],
    ['module.exports = async (registry) => { await null; };', /must not be async/],
    [`module.exports = ${kernel('shepard')};`, /kernel named shepard is already registered/],
    ["module.exports = (r) => r.add('codec', { name: 'x' });", /codec x lacks describe, extensions/],
    [
      "module.exports = (r) => r.add('kernel', { name: 'x', describe: '', role: 'weighting' });",
      /kernel x lacks weight/,
    ],
    ["module.exports = (r) => r.add('filter', { name: 'x' });", /"filter" is not a kind/],
  ])('%s', (source, message) => {
    writeFileSync(path('bad.js'), source);
    expectError(usp(['plugins', '--plugin', 'bad.js']), 2, 'bad.js', message);
  });

  test('a missing file is named', () => {
    expectError(usp(['plugins', '--plugin', 'gone.js']), 1, /gone\.js: cannot load the plugin: no such file/);
  });
});

describe('the API', () => {
  const script = (body) => {
    writeFileSync(path('script.cjs'), `const usp = require(${JSON.stringify(ROOT)});\n(async () => { ${body} })();`);
    const { text, stderr } = sh('node script.cjs');
    expect(stderr).toBe('');
    return JSON.parse(text);
  };

  test('runs the five operations in silence, and gives their reports', () => {
    const sample = (name) => JSON.stringify(join(ROOT, 'samples', name));
    const reports = script(`console.log(JSON.stringify([
      await usp.maip2({ input: ${sample('shots.sgy')}, output: 'line.usp', metric: true, groupInterval: 25, sourceInterval: 50, firstDistance: 150, lastDistance: 1325 }),
      await usp.miror({ input: 'line.usp', output: 'padded.su', size: 5 }),
      await usp.vi3d({ input: ${sample('picks.tdfn')}, output: 'cube.usp', length: 400, outputInterval: 100 }),
      await usp.mxcvel({ model: ${sample('salt.mxc')}, cardFile: ${sample('salt.cards')}, output: 'salt.usp' }),
      await usp.mapextract({ input: 'salt.usp', output: 'top.usp', value: 4478 }),
    ]))`);
    const shapes = reports.map(({ outputs: [{ format, traces, samples }] }) => [format, traces, samples]);
    expect(shapes).toEqual([
      ['usp', 16 * 48, 400],
      ['su', 16 * 56, 400],
      ['usp', 81 * 121, 4],
      ['usp', 641, 401],
      ['usp', 1, 641],
    ]);
  });

  test('runs side by side, takes words and plugin functions, and rejects with a UspError', () => {
    writeFileSync(path('in.usp'), buildUsp({ records: 2, traces: 3, samples: 5 }));
    const [sizes, ...errors] = script(`
      const failure = (promise) => promise.catch((error) => [error instanceof usp.UspError, error.exitCode, error.message]);
      const plugins = [require(${JSON.stringify(PLUGIN)})];
      const runs = [2, 3].map((n) => usp.run('miror', ['-Nin.usp', '-On' + n + '.mini', '-n' + n], { plugins }));
      console.log(JSON.stringify([
        (await Promise.all(runs)).map(({ outputs }) => outputs[0].traces),
        await failure(usp.miror({ input: 'gone.usp', output: 'x.usp' })),
        await failure(usp.miror({ input: 'in.usp', sise: 3 })),
        await failure(usp.miror({ input: 'in.usp', remove: 'yes' })),
      ]));`);
    expect(sizes).toEqual([10, 14]);
    expect(errors).toEqual([
      [true, 1, expect.stringMatching(/^gone.usp: cannot open it/)],
      [true, 2, 'there is no option "sise"'],
      [true, 2, '-R must be true or false'],
    ]);
  });
});

test('the example in docs/plugins.md works', () => {
  const [, plugin] = /```js\n(.*?)```/s.exec(readFileSync(join(ROOT, 'docs/plugins.md'), 'utf8'));
  writeFileSync(path('cone.js'), plugin);
  expect(added(listed('--plugin=cone.js'))).toEqual(['kernel cone']);
});

test('the programs in docs/library.md print what it shows', () => {
  const examples = [
    ...readFileSync(join(ROOT, 'docs/library.md'), 'utf8').matchAll(/```js\n(.*?)```\s+```text\n(.*?)```/gs),
  ];
  expect(examples).toHaveLength(2);
  sh(`mkdir node_modules; ln -s '${ROOT}' node_modules/usp; ln -s '${ROOT}/samples' .`);
  for (const [, program, printed] of examples) {
    writeFileSync(path('program.js'), program);
    expect(sh('node program.js').text).toBe(printed);
  }
});
