// What Petrel's text header says in prose. It repeats how the data were loaded, which need not be what they are.
import type { Domain, VelocityKind, VelocityType } from '../../../core/axis';

const TEMPLATES: Readonly<Record<VelocityType, RegExp>> = {
  int: /\bint(\.|erval) ?vel[^(]*\(template\)/i,
  avg: /\bav(g\.?|e\.?|erage) ?vel[^(]*\(template\)/i,
  rms: /\b(rms|stack(\.|ing)) ?vel[^(]*\(template\)/i,
};

/** The cards stay in the history, so a copy in another format says the same. */
export function petrelProse(history: readonly string[]): Partial<VelocityKind> {
  if (!history.some((entry) => /SEGY OUTPUT FROM Petrel/i.test(entry))) return {};
  const text = history.join('\n');
  return {
    domain: /^C ?\d+ +(time|depth) min:/im.exec(text)?.[1].toLowerCase() as Domain | undefined,
    type: (Object.keys(TEMPLATES) as VelocityType[]).find((type) => TEMPLATES[type].test(text)),
  };
}
