import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { EVENTS, gathers, PICKS, recorded, SHOTS } from '../support/gathers';
import { ROOT, workspace } from '../support/run';
import { readSu } from '../support/traces';

const { ok, sh, path } = workspace();
const [TIMES, VELOCITIES] = [0, 1].map((column) => EVENTS.map((pick) => pick[column]));
const samples = (name) => readSu(readFileSync(path(name))).map((trace) => trace.samples);

function expectAlike(script, ours, from, to, tolerance) {
  expect(sh(script)).toMatchObject({ status: 0 });
  const [own, theirs] = [samples(ours), samples('peer.su')].map((traces) =>
    traces.flatMap((trace) => trace.slice(from, to)),
  );
  expect(own).toHaveLength(theirs.length);
  expect(Math.max(...own.map((value, at) => Math.abs(value - theirs[at])))).toBeLessThan(tolerance);
}

beforeAll(() => {
  const value = (n, s) => recorded(SHOTS[n], s) + 0.3 * Math.sin(0.4 * s + n);
  writeFileSync(path('shots.su'), gathers(SHOTS, { su: true, value }));
  writeFileSync(path('picks.csv'), PICKS);
  ok(['sort', '-Nshots.su', '--by=cdp,offset', '-Osorted.su']);
  ok(['nmo', '-Nsorted.su', '--velocity=picks.csv', '-Oflat.su']);
  ok(['stack', '-Nshots.su', '--velocity=picks.csv', '-Ostack.su']);
});

test("the stack is NumPy's, through the mutes", () => {
  const script = `/usr/bin/python3 -B ${ROOT}/scripts/bench/peers/stack.py stack shots.su peer.su ${TIMES} ${VELOCITIES}`;
  expectAlike(script, 'stack.su', 4, 235, 0.005);
});

// It must be built in the machine's own byte order.
const describeWithSu = spawnSync('sh', ['-c', 'command -v susort']).status === 0 ? describe : describe.skip;

describeWithSu('Seismic Unix', () => {
  const sunmo = `sunmo tnmo=${TIMES.map((time) => time / 1000)} vnmo=${VELOCITIES} sscale=0 lmute=6 < sorted.su`;

  test('sorts alike', () => {
    expect(sh('susort cdp offset < shots.su > peer.su').status).toBe(0);
    // It numbers the traces anew in their first eight bytes.
    const traces = (name) => readSu(readFileSync(path(name))).map(({ bytes }) => bytes.subarray(8));
    expect(traces('sorted.su')).toEqual(traces('peer.su'));
  });

  test('corrects alike, below the mute', () => expectAlike(`${sunmo} > peer.su`, 'flat.su', 60, 235, 0.01));

  test('stacks alike', () => {
    expectAlike('sustack < flat.su > peer.su', 'stack.su', 0, 250, 1e-6);
    expectAlike(`${sunmo} | sustack > peer.su`, 'stack.su', 60, 235, 0.01);
  });
});
