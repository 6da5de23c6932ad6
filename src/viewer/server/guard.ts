// Who may talk to the server.
import { randomBytes, timingSafeEqual } from 'node:crypto';
import { readFileSync } from 'node:fs';
import type { IncomingMessage } from 'node:http';
import type { Socket } from 'node:net';

export const newToken = (): string => randomBytes(24).toString('hex');

/** Any port will do, since `ssh -L` may give the page another. A name that an attacker can rebind will not. */
const OWN_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d{1,5})?$/i;

/** Why a request is refused, if it is. */
export function refusalOf({ headers }: IncomingMessage, query: URLSearchParams, token: string): string | undefined {
  const { host = '', origin } = headers;
  if (!OWN_HOST.test(host)) return 'The viewer answers only as 127.0.0.1 or localhost.';
  if (origin !== undefined && origin.toLowerCase() !== `http://${host.toLowerCase()}`)
    return 'The viewer answers only its own page.';
  const given = Buffer.from(query.get('token') ?? '');
  if (given.length === token.length && timingSafeEqual(given, Buffer.from(token))) return undefined;
  return 'Open the whole address that usp view printed, with its token.';
}

const CONNECTED = '01';

function socketTable(path: string): string[][] {
  try {
    return readFileSync(path, 'latin1')
      .split('\n')
      .map((row) => row.trim().split(/\s+/));
  } catch {
    return [];
  }
}

/**
 * A browser is handed the address as an argument, which anyone can read with `ps`. Linux lists the owner of each
 * socket, so there the token alone does not let another user in. Root is let in, since it could read the files anyway.
 */
export function isAnotherUsers({ localPort = 0, remotePort = 0 }: Socket): boolean {
  const ending = (port: number): string => `:${port.toString(16).toUpperCase().padStart(4, '0')}`;
  const rows = ['/proc/net/tcp', '/proc/net/tcp6']
    .flatMap(socketTable)
    .filter(([, from, to]) => from?.endsWith(ending(remotePort)) && to.endsWith(ending(localPort)));
  const ours = (row: string[]): boolean => row[3] === CONNECTED && [0, process.getuid?.()].includes(Number(row[7]));
  return rows.length > 0 && !rows.some(ours);
}
