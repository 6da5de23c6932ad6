import { spawn } from 'node:child_process';
import type { Messages } from '../../core/host';

/** The program that opens an address here, or nothing where there is no display. */
export function browserCommand(): string[] | undefined {
  const { DISPLAY, WAYLAND_DISPLAY, SSH_CONNECTION, BROWSER } = process.env;
  if (process.platform === 'darwin') return SSH_CONNECTION ? undefined : ['open'];
  if (process.platform === 'win32') return SSH_CONNECTION ? undefined : ['rundll32', 'url.dll,FileProtocolHandler'];
  return DISPLAY || WAYLAND_DISPLAY ? [BROWSER && !/[\s:]/.test(BROWSER) ? BROWSER : 'xdg-open'] : undefined;
}

export function openBrowser([program, ...words]: readonly string[], address: string, messages: Messages): void {
  const failed = (): void => messages.note(`${program} could not open a browser, so open the address yourself`);
  // Detached, so that Ctrl-C here does not close the user's other tabs.
  const child = spawn(program, [...words, address], { stdio: 'ignore', detached: true });
  child.on('error', failed);
  child.on('exit', (status) => status && failed());
  child.unref();
}
