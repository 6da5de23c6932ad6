// One row of the benchmark: usp against a peer.
import { python, race, runBy, type Contender } from './measure';

export interface Row {
  work: string;
  /** Given where the figures are errors in this unit, and not times. */
  unit?: string;
  seconds: number;
  megabytes?: number;
  against: string;
  theirSeconds: number;
  /** Our time over theirs must not pass this. */
  target?: number;
  /** Where the peer is usp itself. */
  theirMegabytes?: number;
  /** Beside another build, whose best time differs from ours by chance more than by design. */
  medianRatio?: number;
}

interface Settings {
  scale: number;
  turns: number;
}

/** Set to the usp.js of another build, that takes the place of every peer. */
export const rival: { program?: string } = {};

export type Peer = [name: string, contender: Contender, target?: number];

export function compare(work: string, ours: Contender, peers: Peer[], turns: number, agreement?: string): Row[] {
  if (rival.program) {
    const [own, theirs] = race([ours, runBy(rival.program, ours)], turns);
    return [
      {
        work,
        ...own,
        against: 'the other build',
        theirSeconds: theirs.seconds,
        theirMegabytes: theirs.megabytes,
        medianRatio: theirs.pairedRatio,
        target: 1.05,
      },
    ];
  }
  const contenders = [ours, ...peers.map(([, contender]) => contender)];
  const [own, ...others] = race(contenders, turns, agreement ? python('agree.py', agreement) : undefined);
  return peers.map(([against, , target], i) => ({ work, ...own, against, theirSeconds: others[i].seconds, target }));
}

export type Cases = Readonly<Record<string, (settings: Settings) => Row[]>>;
