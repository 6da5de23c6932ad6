// tie: its blind error on Volve and on a known earth, and its speed against a plain copy.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { mean, median } from 'd3-array';
import type { TiePoint } from '../../../src/services/misties';
import { compare, type Cases, type Row } from '../compare';
import { dd, once, usp } from '../measure';
import { wellRows, wellTable, writeModel } from '../wells-data';

const DATA = process.env.USP_BENCH_DATA ?? resolve(__dirname, '../../../../shared/data');
const IN_DEPTH = '--velocity-domain depth --velocity-type int';

/** `most` has the largest RMS and median size that may remain, in metres. */
function errorRows(survey: string, flags: string, below: number, most: [rms: number, median: number]): Row[] {
  once(usp(`tie ${flags} ${IN_DEPTH} --report tie.json`, 'out.sgy'));
  const { results } = JSON.parse(readFileSync('tie.json', 'utf8')) as { results: { points: TiePoint[] } };
  const points = results.points.filter(({ blind, depth = 0 }) => blind && depth > below);
  const measures: [name: string, of: (errors: number[]) => number][] = [
    ['RMS', (errors) => Math.sqrt(mean(errors, (error) => error ** 2) ?? NaN)],
    ['median', (errors) => median(errors, Math.abs) ?? NaN],
  ];
  return measures.map(([name, of], nth) => {
    const [blind, before] = (['blind', 'before'] as const).map((stage) =>
      of(points.map((point) => point[stage]?.depth ?? NaN)),
    );
    const work = `tie, ${survey}, blind ${name}`;
    return { work, unit: 'm', seconds: blind, against: 'untied', theirSeconds: before, target: most[nth] / before };
  });
}

const cases: Cases = {
  wells({ scale, turns }) {
    writeFileSync('wells.csv', wellTable(wellRows(12, [600, 1100, 1700, 2300, 2900])));
    writeModel('small.sgy', 26, 25);
    writeModel('model.sgy', Math.ceil(450 * Math.sqrt(scale)), 5);
    const [cube, tops] = ['segy/volve-velocity.sgy', 'wells/volve-tops.dat'].map((name) => join(DATA, name));
    const ours = usp(`tie -Nmodel.sgy ${IN_DEPTH} --wells wells.csv`, 'out.sgy');
    return [
      ...errorRows('a known earth', '-Nsmall.sgy --wells wells.csv', 0, [10, 5]),
      ...(existsSync(tops) ? errorRows('Volve below 2000 m', `-N${cube} --wells ${tops}`, 2000, [22, 10]) : []),
      ...compare('tie, 12 wells', ours, [['dd', dd('model.sgy')]], turns),
    ];
  },
};

export default cases;
