// -fi and -fo name a pick format or a trace format alike.
import { extname } from 'node:path';
import type { PickParser } from '../../src/cards/picks/picks';
import type { Codec } from '../../src/codecs/codec';
import { pickParsers } from '../../src/command/pick-input';
import type { Run } from '../../src/command/run';
import { UsageError } from '../../src/errors';
import { didYouMean } from '../../src/text';
import type { VomitParameters } from './options';

export interface PickFormat {
  /** As it was asked for, which may be an alias. */
  name: string;
  parser: PickParser;
  codec?: undefined;
}

export type VelocityFormat = PickFormat | { codec: Codec; parser?: undefined };

const namesOf = ({ name, aliases = [] }: PickParser): string[] => [name, ...aliases];

function formatNamed(typed: string, flag: string, { registry }: Run): VelocityFormat {
  const name = typed.toLowerCase().replace('seg-y', 'segy');
  const [codecs, parsers] = [registry.all('codec'), pickParsers(registry)];
  const codec = codecs.find((each) => each.name === name || each.extensions.includes(`.${name}`));
  if (codec) return { codec };
  const parser = parsers.find((each) => namesOf(each).some((known) => known.toLowerCase() === name));
  if (parser) return { name, parser };
  const names = [...parsers.flatMap(namesOf), ...registry.names('codec')];
  throw new UsageError(`${flag} names no known format: "${typed}"`, {
    hint: didYouMean(name, names) ?? `Choose from ${names.join(', ')}.`,
  });
}

/** The legacy flag and the one that all commands share say the same thing, so they must agree. */
function namedBy(flags: Readonly<Record<string, string | undefined>>, run: Run): VelocityFormat | undefined {
  const [first, second] = Object.entries(flags).flatMap(([flag, typed]) =>
    typed === undefined ? [] : [formatNamed(typed, flag, run)],
  );
  if (second && (first.codec ?? first.parser) !== (second.codec ?? second.parser))
    throw new UsageError(`${Object.keys(flags).join(' and ')} name different formats`, { hint: 'Keep one.' });
  return first;
}

export function inputFormat(given: VomitParameters, run: Run): VelocityFormat | undefined {
  return namedBy({ '-fi': given.from, '--input-format': given.inputFormat }, run);
}

function byExtension(path: string | undefined, run: Run): VelocityFormat | undefined {
  const extension = extname(path ?? '').toLowerCase();
  const parser = pickParsers(run.registry).find(({ extensions }) => extensions?.includes(extension));
  if (parser) return { name: extension.slice(1), parser };
  const codec = run.outputCodec(path);
  return codec.extensions.includes(extension) ? { codec } : undefined;
}

export function outputFormat(given: VomitParameters, otherwise: VelocityFormat, run: Run): VelocityFormat {
  const format =
    namedBy({ '-fo': given.to, '--format': given.format }, run) ?? byExtension(given.output, run) ?? otherwise;
  if (format.codec || format.parser.createWriter) return format;
  throw new UsageError(`the ${format.parser.name} format can be read but not written`, {
    hint: 'Choose the output format with -fo.',
  });
}
