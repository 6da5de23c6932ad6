// What it costs to have a file on the disk before it replaces an earlier one.
import { compare, type Cases } from '../compare';
import { writeShots } from '../inputs';
import { once, usp, type Contender } from '../measure';

const cases: Cases = {
  flush({ scale, turns }) {
    writeShots('shots', scale);
    // Each run must find an earlier file, so the output is not removed between them.
    const replacing = (line: string): Contender => ({ ...usp(`convert -Nshots.sgy ${line}`), output: undefined });
    const contenders = [replacing('-Oflushed.sgy'), replacing('-Ounflushed.sgy --no-flush')];
    contenders.forEach(once);
    return compare('convert, over an earlier file', contenders[0], [['--no-flush', contenders[1]]], Math.min(turns, 5));
  },
};

export default cases;
