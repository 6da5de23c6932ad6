// Gathers with enough fold to be picked, and the shards of their picks.
import { writeFileSync } from 'node:fs';
import { MarineLine, marineSegy } from '../../../src/demo/samples/marine-line';
import type { Area } from '../area';
import { usp } from '../product';

const LINE = {
  shots: 8,
  channels: 8,
  groupInterval: 100,
  shotInterval: 50,
  sampleCount: 80,
  interval: 8,
  frequency: 15,
};
const QUICK = '--vmin=1400 --vmax=2400 --dv=50';

const area: Area = {
  async writeSeeds() {
    writeFileSync(
      'gathers.sgy',
      Buffer.concat([...marineSegy(new MarineLine({ ...LINE, noise: 0.2, waterDepth: [280, 290] }))]),
    );
    for (const part of [1, 2])
      await usp.run(
        'velan',
        `-Ngathers.sgy -Opicks${part}.csv --every=1 --supergather=1 --shard=${part}/2 ${QUICK}`.split(' '),
      );
  },
  targets: [
    {
      name: 'gathers',
      kind: 'bytes',
      seeds: ['gathers.sgy'],
      lines: [
        `velan -Nin -Oout ${QUICK} --statics`,
        `velan -Nin -Oout --every=2 --guide=1500 --spectra=out2 --plot=out.svg ${QUICK}`,
      ],
    },
    {
      name: 'shards of picks',
      kind: 'text',
      seeds: ['picks1.csv'],
      lines: ['gather -Nin -Npicks2.csv -Oout', 'gather -Nin -Oout --force --format=handvel'],
    },
    {
      name: "velan's flags",
      kind: 'flags',
      seeds: ['gathers.sgy'],
      lines: [
        `velan -Nin -Oout ${QUICK} --gate=40 --every=2 --supergather=3 --smooth=1 --guide=1500 --corridor=20 --agc=200`,
      ],
    },
  ],
};

export default area;
