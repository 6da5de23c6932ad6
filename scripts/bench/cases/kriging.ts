// Kriging against SciPy's spline: its speed on made-up picks, and its error on withheld traces of two real models.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { compare, type Cases, type Row } from '../compare';
import { writeControls, writePicks } from '../inputs';
import { once, python, usp, type Contender } from '../measure';

const DATA = process.env.USP_BENCH_DATA ?? resolve(__dirname, '../../../../shared/data');

const grid = (lines: number): string => `-minli1 -maxli${lines} -mindi1 -maxdi600 -cellx25 -celly25`;

/** The most that each method's error may be, over the peer's. */
const TARGETS: Readonly<Record<string, number>> = {
  'Volve, --kernel kriging': 1.02,
  'Volve, --kernel kriging --horizon': 0.87,
  'Volve, --kernel kriging --align': 1,
  'Marmousi, --kernel linear --align': 0.9,
};

const geometricMean = (values: number[]): number =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

function errorRows(survey: string, model: string, against: string, draws: number): Row[] {
  const [program, ...words] = python('accuracy.py', survey.toLowerCase()).words;
  const seed = process.env.USP_BENCH_SEED ?? '1';
  const printed = execFileSync(program, [...words, model, String(draws), seed, ...usp('').words.slice(0, 2)]);
  const { peer, ...methods } = JSON.parse(String(printed)) as Record<string, number[]>;
  return Object.entries(methods).map(([flags, errors]) => {
    const work = `${survey}, ${flags.replace(' horizon.csv', '')}`;
    const [seconds, theirSeconds] = [errors, peer].map(geometricMean);
    return { work, unit: 'm/s', seconds, against, theirSeconds, target: TARGETS[work] };
  });
}

const cases: Cases = {
  kriging({ scale, turns }) {
    const lines = Math.ceil(600 * scale);
    writePicks('picks', Math.ceil(900 * scale), lines);
    once(usp('vomit -Npicks.usp -vinint -voutrms', 'curved.usp'));
    const many = 1000 * Math.ceil(100 * scale);
    writeControls('many', many);
    writeControls('few', many / 10);
    const krige = (name: string, output: string): Contender =>
      usp(`vi3d -N${name} ${grid(lines)} --kernel kriging`, output);
    const validate = (name: string): Contender =>
      usp(`vi3d -N${name}.sgy ${grid(600)} --cross-validate`, 'misfits.csv');
    const scipy = python('spline.py', `curved.usp peer.f32 ${lines} 600`, 'peer.f32');
    // These are slow, and vary little.
    const few = Math.min(turns, 3);
    return [
      // The two methods differ by a few per cent between controls that are this rough.
      ...compare(
        'vi3d, kriging',
        krige('curved.usp', 'out.usp'),
        [['SciPy', scipy, 1 / 5]],
        few,
        'samples out.usp peer.f32 0.1 0.01',
      ),
      ...compare(
        `vi3d, kriging ${many} controls`,
        krige('many.sgy', '/dev/null'),
        [['a tenth of them', krige('few.sgy', '/dev/null'), 12]],
        few,
      ),
      ...compare(
        `vi3d, --cross-validate on ${many} controls`,
        validate('many'),
        [['a tenth of them', validate('few'), 12]],
        few,
      ),
    ];
  },

  accuracy({ scale }) {
    const [volve, marmousi] = ['segy/volve-velocity.sgy', 'usp/marmousi.usp'].map((name) => join(DATA, name));
    if (!existsSync(volve) || !existsSync(marmousi)) {
      console.error(`accuracy is skipped: USP_BENCH_DATA names no folder that holds the Volve and Marmousi models`);
      return [];
    }
    const draws = Math.ceil(20 * scale);
    once({ words: [...usp('convert -Omarmousi.sgy').words, '-N', marmousi] });
    return [
      ...errorRows('Volve', volve, "SciPy's spline", draws),
      ...errorRows('Marmousi', 'marmousi.sgy', 'linear interpolation', draws),
    ];
  },
};

export default cases;
