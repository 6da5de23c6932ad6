import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import { Gridder } from '../geophysics/gridding/gridder';
import { WEIGHTING_KERNELS } from '../kernels/weights/weightings';
import type { Piece, WorkerSetup } from './grid-thread';

const port = parentPort as MessagePort;
const { job, weighting, kernel, form } = workerData as WorkerSetup;
const gridder = new Gridder({ ...job, weighting: { ...weighting, kernel: WEIGHTING_KERNELS[kernel] } }, form);

port.on('message', (piece: Piece) => {
  const tally = gridder.fill(piece.first, piece.count, new Uint8Array(piece.buffer));
  port.postMessage({ ...piece, tally }, [piece.buffer]);
});
port.postMessage(undefined);
