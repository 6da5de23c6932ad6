// The server: the page's own files, and a fixed set of questions. No request can name a file.
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { errorCode, UspError } from '../../core/errors';
import { readAsset } from '../../node/self';
import { packParcel } from '../shared/parcel';
import type { Answer } from '../shared/protocol';
import { isAnotherUsers, newToken, refusalOf } from './guard';
import { RequestWork } from './request-work';

export interface Question {
  query: URLSearchParams;
  /** The JSON of a POST. */
  body: unknown;
  task: RequestWork;
}

/** By method and path, such as `GET /cut`. */
export type Routes = Record<string, (question: Question) => unknown>;

const BODY_MEGABYTES = 16;

const HEADERS = {
  'Content-Security-Policy':
    "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self'; font-src 'self'; img-src 'self'; " +
    "connect-src 'self'; worker-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  'Cache-Control': 'no-store',
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Referrer-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
};

const ASSET_TYPES: ReadonlyMap<string, string> = new Map([
  ['viewer.js', 'text/javascript; charset=utf-8'],
  ['viewer-compute.js', 'text/javascript; charset=utf-8'],
  ['viewer.css', 'text/css; charset=utf-8'],
  ['viewer.svg', 'image/svg+xml'],
  ['regular.ttf', 'font/ttf'],
  ['semibold.ttf', 'font/ttf'],
]);

const pageFor = (token: string): string => `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>usp view</title>
<link rel="icon" href="/viewer.svg?token=${token}">
<link rel="stylesheet" href="/viewer.css?token=${token}">
<script defer src="/viewer.js?token=${token}"></script>
<body></body>
</html>
`;

function send(response: ServerResponse, status: number, type: string, content: string | Uint8Array): void {
  response.writeHead(status, { ...HEADERS, 'Content-Type': type }).end(content);
}

function refuse(response: ServerResponse, status: number, why: string): void {
  send(response, status, 'text/plain; charset=utf-8', `${why}\n`);
}

/** Undefined as soon as it is known to be too long. The rest is dropped as it comes, so that the sender hears why. */
function readBody(request: IncomingMessage): Promise<string | undefined> {
  const limit = BODY_MEGABYTES * 1e6;
  if (Number(request.headers['content-length']) > limit) return Promise.resolve(undefined);
  return new Promise((resolve, reject) => {
    const pieces: Buffer[] = [];
    let length = 0;
    request.on('data', (piece: Buffer) => {
      length += piece.length;
      if (length <= limit) pieces.push(piece);
      else resolve(undefined);
    });
    request.on('end', () => resolve(Buffer.concat(pieces).toString()));
    request.on('error', reject);
  });
}

export interface ServerSettings {
  /** 0 takes a free one. */
  port: number;
  ownUserOnly: boolean;
  /** An error in the user's words. */
  explain(error: unknown): string;
}

async function answer(
  response: ServerResponse,
  work: (task: RequestWork) => unknown,
  { explain }: ServerSettings,
): Promise<void> {
  const write = (part: Answer<unknown>): void => {
    if (!response.headersSent)
      response.writeHead('fault' in part ? 400 : 200, { ...HEADERS, 'Content-Type': 'application/octet-stream' });
    for (const bytes of packParcel(part)) response.write(bytes);
  };
  const task = new RequestWork((stage, share) => write({ stage, share }));
  response.on('close', () => (task.cancelled = true));
  try {
    write({ result: (await work(task)) ?? {} });
  } catch (error) {
    write({ fault: explain(error) });
  }
  response.end();
}

function portError(error: unknown, port: number): unknown {
  const code = errorCode(error);
  if (code === undefined) return error;
  const why = code === 'EADDRINUSE' ? 'it is in use' : code === 'EACCES' ? 'permission denied' : code;
  return new UspError(`cannot listen on port ${port}: ${why}`, {
    hint: 'Choose another with @{port}, or leave that out to get a free one.',
  });
}

export async function listen(routes: Routes, settings: ServerSettings): Promise<{ server: Server; address: URL }> {
  const token = newToken();
  const handle = async (request: IncomingMessage, response: ServerResponse): Promise<void> => {
    const [path, ...rest] = (request.url ?? '').split('?');
    const query = new URLSearchParams(rest.join('?'));
    const refusal = refusalOf(request, query, token);
    if (refusal) return refuse(response, 403, refusal);
    const text = await readBody(request);
    if (text === undefined) return refuse(response, 413, `A request may hold at most ${BODY_MEGABYTES} MB.`);
    const key = `${request.method} ${path}`;
    if (key === 'GET /') return send(response, 200, 'text/html; charset=utf-8', pageFor(token));
    const asset = key.replace('GET /', '');
    const type = ASSET_TYPES.get(asset);
    if (type) return send(response, 200, type, readAsset(asset));
    if (!Object.hasOwn(routes, key)) return refuse(response, 404, 'There is no such page.');
    let body: unknown;
    try {
      body = request.method === 'POST' ? JSON.parse(text) : undefined;
    } catch {
      return refuse(response, 400, 'The request is not JSON.');
    }
    await answer(response, (task) => routes[key]({ query, body, task }), settings);
  };
  const server = createServer((request, response) => void handle(request, response).catch(() => response.destroy()));
  if (settings.ownUserOnly) server.on('connection', (socket) => isAnotherUsers(socket) && socket.destroy());
  await new Promise<void>((resolve, reject) => {
    server.once('error', (error) => reject(portError(error, settings.port)));
    server.listen(settings.port, '127.0.0.1', resolve);
  });
  return { server, address: new URL(`http://127.0.0.1:${(server.address() as AddressInfo).port}/?token=${token}`) };
}
