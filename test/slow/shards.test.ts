import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { expectSameFile, jobsOn, sample } from '../support/jobs';
import { moovCard } from '../support/marine';
import { data, describeWithData, expectError, workspace } from '../support/run';
import { buildSegy, readUsp } from '../support/traces';

const { ok, usp, path, scan } = workspace();
const jobs = jobsOn(sample('shots.sgy'), 'cube.sgy');
beforeAll(() => ok([...jobs.vi3d, '-Ocube.sgy']));

/** Gives their names, last first. */
function shardsOf(job, count, type, name = 'part') {
  return Array.from({ length: count }, (_, nth) => {
    ok([...job, `--shard=${count - nth}/${count}`, `-O${name}${count - nth}.${type}`]);
    return `${name}${count - nth}.${type}`;
  });
}

function expectLikeOneRun(job, count, type) {
  ok([...job, `-Osingle.${type}`]);
  const shards = shardsOf(job, count, type);
  ok(['gather', ...shards, `-Ojoined.${type}`]);
  expectSameFile(path(`joined.${type}`), path(`single.${type}`));
  return shards;
}

test.each(
  Object.keys(jobs).flatMap((name) => [
    [name, 'usp'],
    [name, 'sgy'],
  ]),
)('%s in three %s shards is one run', (name, type) => {
  const shards = expectLikeOneRun(jobs[name], 3, type);
  const counts = [...shards, `single.${type}`].map((file) => scan(file).traces);
  expect(counts[0] + counts[1] + counts[2]).toBe(counts[3]);
  expect(Math.min(...counts)).toBeGreaterThan(0);
});

test('the join may write SU', () => {
  ok([...jobs.miror, '-Osingle.su']);
  ok(['gather', ...shardsOf(jobs.miror, 2, 'sgy'), '-Ojoined.su']);
  expectSameFile(path('joined.su'), path('single.su'));
});

test.each(['usp', 'sgy'])('maip2 places a %s shard after the drops and moveups before it', (type) => {
  const cells = Array.from({ length: 40 }, (_, n) => n).filter((n) => n !== 9);
  const header = (n) => ({ 9: 1 + Math.floor(cells[n] / 4), 13: 1 + (cells[n] % 4) });
  writeFileSync(path('ragged.sgy'), buildSegy({ traces: 39, header }));
  const cards = [
    moovCard(2, 4, '', '', 5),
    moovCard(6, 6, '', 50, 6),
    moovCard(7, 8, '', '', 9),
    moovCard(9, 9, 110, '', 7),
  ];
  writeFileSync(path('moov'), cards.join('\n'));
  const job = 'maip2 -Nragged.sgy -metric -recint25 -srcint25 -dist1100 -dist2175 -sp1101 -MOOVmoov -nohist'.split(' ');
  expectLikeOneRun(job, 4, type);
  if (type !== 'usp') return;
  const labels = readUsp(readFileSync(path('joined.usp'))).traces.map(({ words }) => words.SoPtNm);
  expect([...new Set(labels.filter(Boolean))]).toEqual([101, 102, 103, 105, 106, 107, 110]);
});

test('a shard reads no trace of another', () => {
  ok(['convert', '-N', sample('shots.sgy'), '-Oshots.usp']);
  const bytes = readFileSync(path('shots.usp'));
  const stride = readUsp(bytes).traceBytes.length / 768;
  // A wrong length word in the second quarter stops any run that reads that trace.
  bytes.writeUInt32BE(1, bytes.length - 500 * stride);
  writeFileSync(path('shots.usp'), bytes);
  const statuses = [1, 2, 3, 4].map((k) => usp(['miror', '-Nshots.usp', '-n3', `--shard=${k}/4`]).status);
  expect(statuses).toEqual([0, 1, 0, 0]);
});

describe('the join refuses', () => {
  let [third, second, first] = [];
  beforeAll(() => void ([third, second, first] = shardsOf(jobs.miror, 3, 'sgy')));
  const join = (...shards) => usp(['gather', ...shards, '-Onever.sgy']);

  test('a missing shard', () => expectError(join(first, third), 1, /shard 2 of 3 is missing/));

  test('a repeated one', () => {
    copyFileSync(path(first), path('copy.sgy'));
    expectError(join(first, second, third, 'copy.sgy'), 1, /shard 1\b/, 'copy.sgy');
  });

  test.each([
    ['other flags', [...jobs.miror, '-d1', '--shard=2/3']],
    ['another count', [...jobs.miror, '--shard=2/4']],
    ['another input', ['miror', '-Ncube.sgy', '-n5', '-rs2', '--shard=2/3']],
    ['no job', jobs.miror],
  ])('one of %s', (_, job) => {
    ok([...job, '-Oforeign.sgy']);
    expectError(join(first, 'foreign.sgy', third), 1, 'foreign.sgy');
  });

  test('one that has lost whole traces', () => {
    const bytes = readFileSync(path(second));
    writeFileSync(path('short.sgy'), bytes.subarray(0, -56 * (240 + 4 * bytes.readUInt16BE(3220))));
    expectError(join(first, 'short.sgy', third), 1, 'short.sgy');
  });
});

test.each([
  ['--shard=0/3 -Ox.usp', /--shard/],
  ['--shard=4/3 -Ox.usp', /--shard/],
  ['--shard=1/99 -Ox.usp', /99/],
  ['--shard=1/2 -Ox.su', /history/],
])('%s is refused', (flags, pattern) => expectError(usp([...jobs.miror, ...flags.split(' ')]), 2, pattern));

describeWithData('real files', () => {
  test.each([
    [
      'maip2',
      'segy/viking-raw.sgy',
      '-metric -mode -recint25 -srcint25 -dist1-3237 -dist2-262 -sp1101 --coords -nohist',
    ],
    ['mapextract', 'segy/f3-ragged.sgy', '-val2000 --match=ge'],
    ['miror', 'segy/shot-gather.sgy', '-n2'],
  ])('%s on %s', (name, file, flags) => {
    for (const type of ['usp', 'sgy']) expectLikeOneRun([name, '-N', data(file), ...flags.split(' ')], 3, type);
  });
});
