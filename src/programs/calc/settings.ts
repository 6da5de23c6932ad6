// What calc is asked to do.
import { VELOCITY_TYPES } from '../../core/axis';
import { UsageError } from '../../core/errors';
import type { ParameterTable, Values } from '../../core/parameters';
import { SURFACE_PARAMETERS } from '../../services/surfaces';
import { VELOCITY_PARAMETERS } from '../../services/velocities';
import type { TraceParameters } from '../../streams/trace-context';

export const CALC_PARAMETERS = {
  value: { type: 'text' },
  set: { type: 'texts' },
  kill: { type: 'text' },
  outputType: { type: 'text', choices: ['amplitude', ...VELOCITY_TYPES] },
  ...VELOCITY_PARAMETERS,
  ...SURFACE_PARAMETERS,
} as const satisfies ParameterTable;

export type CalcParameters = Partial<Values<typeof CALC_PARAMETERS>> & TraceParameters;

const OWN_NAMES: readonly string[] = ['a', 'z', 'x', 'y', 'true', 'false', 'null', 'this'];

/** `names` are those of the other inputs. */
export function checkCall(
  { value, set = [], kill, outputType }: CalcParameters,
  names: readonly (string | undefined)[],
): void {
  if ((value ?? set.at(0) ?? kill ?? outputType) === undefined)
    throw new UsageError('nothing says what to work out', { hint: 'Give @{value}, @{set} or @{kill}.' });
  names.forEach((name, nth) => {
    const refuse = (what: string, hint: string): never => {
      throw new UsageError(what, { where: '@{with}', hint });
    };
    if (name === undefined) return refuse('each input needs a name', 'Write it as @{with} b=other.sgy.');
    if (!/^[A-Za-z_]\w*$/.test(name))
      refuse(`"${name}" cannot be a name`, 'Use letters, digits and _, with a letter first.');
    if (OWN_NAMES.includes(name) || names.indexOf(name) < nth) refuse(`the name ${name} is taken`, 'Choose another.');
  });
}
