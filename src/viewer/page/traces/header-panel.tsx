import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { dropFloatNoise } from '../../../core/numbers';
import type { HeaderRow } from '../../shared/protocol';
import { addressOf, useAnswer } from '../ask';
import { Buttons, Panel } from '../controls';

/** The chosen trace's header, or the file's own text. */
export function HeaderPanel({ trace, text }: { trace?: number; text: readonly string[] }): VNode {
  const [shown, setShown] = useState<'set' | 'all' | 'text'>('set');
  const { result: rows, fault } = useAnswer<HeaderRow[]>(
    trace === undefined ? undefined : addressOf('/header', { trace }),
  );
  const choices = [
    ['set', 'Set', 'The words that are not 0'],
    ['all', 'All', 'Every word'],
    ['text', 'Text', "The file's text header and history"],
  ] as const;
  const title =
    shown === 'text' ? 'File header' : trace === undefined ? 'Trace header' : `Header of trace ${trace + 1}`;
  return (
    <Panel title={title} tools={<Buttons name="Header" value={shown} choices={choices} onChange={setShown} />}>
      <div class="scroll" tabIndex={0}>
        {shown === 'text' ? (
          <pre>{text.join('\n') || 'The file has no text.'}</pre>
        ) : !rows ? (
          <p class="empty">{fault ?? 'Click a trace to see its header.'}</p>
        ) : (
          <table aria-label="Trace header">
            <thead>
              <tr>
                <th class="word">USP</th>
                <th class="word">SEG-Y</th>
                <th>Bytes</th>
                <th>Value</th>
              </tr>
            </thead>
            <tbody>
              {rows
                .filter(({ value, stored }) => shown === 'all' || value || stored)
                .map(({ usp, segy, bytes, value, stored }) => (
                  <tr key={`${usp} ${bytes}`}>
                    <td class="word">{usp}</td>
                    <td class="word">{segy}</td>
                    <td class="muted">{bytes}</td>
                    <td>
                      {value === null ? 'not a number' : dropFloatNoise(value)}
                      {stored !== undefined && <div class="muted">stored as {stored}</div>}
                    </td>
                  </tr>
                ))}
            </tbody>
          </table>
        )}
      </div>
    </Panel>
  );
}
