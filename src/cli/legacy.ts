// Turns the original programs' arguments (`-Nin`, `-dist1-3237`, `-z0 0.0`) into the long form that yargs reads.
import { UsageError } from '../core/errors';
import { parseNumber } from '../core/numbers';
import { isList, isNumeric, longName } from '../core/parameters';
import { nearMatches } from '../core/text';
import type { Option, Options } from './options';

export const HELP_FLAGS: readonly string[] = ['-?', '-h', '-H', '-help', '--help'];

export interface Translation {
  /** Each is `--name` or `--name=value`. */
  flags: string[];
  positionals: string[];
  help: boolean;
}

interface Spelling {
  flag: string;
  key: string;
  option: Option;
}

function spellingsOf(options: Options): Spelling[] {
  return Object.entries(options)
    .filter(([, option]) => !option.positional)
    .flatMap(([key, option]) => {
      const legacy = option.legacy ?? [];
      const flags = [
        ...legacy.map((name) => `-${name}`),
        `--${longName(key)}`,
        ...legacy.filter((name) => name.length > 1).map((name) => `--${name}`),
      ];
      return flags.map((flag) => ({ flag, key, option }));
    })
    .sort((a, b) => b.flag.length - a.flag.length);
}

/** Whether `attached` could be this option's value; if not, the word is another flag or a slip. */
function takes(option: Option, attached: string): boolean {
  if (attached === '') return true;
  if (option.type === 'flag') return false;
  if (!isNumeric(option)) return true;
  return (
    /^=?([-+.\d\u2212]|nan$|inf(inity)?$)/i.test(attached) || (option.keywords ?? []).includes(attached.toLowerCase())
  );
}

function match(word: string, spellings: readonly Spelling[]): { spelling: Spelling; attached?: string } | undefined {
  for (const spelling of spellings) {
    const { flag, option } = spelling;
    if (word === flag) return { spelling };
    if (!word.startsWith(flag)) continue;
    const rest = word.slice(flag.length);
    if (flag.startsWith('--')) {
      if (rest.startsWith('=')) return { spelling, attached: rest.slice(1) };
    } else if (takes(option, rest)) return { spelling, attached: isNumeric(option) ? rest.replace(/^=/, '') : rest };
  }
  return undefined;
}

/** FreeUSP's programs all take these, but here only some do. */
const SELECTIONS: readonly (readonly [RegExp, string])[] = [
  [/^-r[se](\d|$)/, 'Choose the records first, with usp window --records.'],
  [/^-n[se](\d|$)/, 'Choose the traces first, with usp window --traces.'],
];

function unknownFlag(word: string, spellings: readonly Spelling[]): UsageError {
  const shown = word.split('\n')[0];
  const selection = SELECTIONS.find(([pattern]) => pattern.test(word));
  if (selection) return new UsageError(`unknown flag ${shown}`, { hint: selection[1] });
  const bare = (flag: string): string => flag.replace(/^-+/, '');
  const stems = [bare(shown).replace(/=.*/, ''), bare(shown).replace(/[-+.\d=].*/, '')];
  const names = spellings.map(({ flag }) => bare(flag));
  const sameButForCase = names
    .filter((name) => name.length > 2 && stems[0].toLowerCase().startsWith(name.toLowerCase()))
    .slice(0, 1);
  // Any two letters are one slip from some flag, so a short word must at least start as that flag does.
  const slipsOf = (stem: string): string[] =>
    nearMatches(
      stem,
      stem.length > 3 ? names : names.filter((name) => name[0].toLowerCase() === stem[0]?.toLowerCase()),
    );
  const near = [...stems.map(slipsOf), sameButForCase].find((matches) => matches.length > 0) ?? [];
  const flags = near.map((name) => spellings.findLast(({ flag }) => bare(flag) === name)?.flag);
  return new UsageError(`unknown flag ${shown}`, {
    hint: flags.length > 0 ? `Did you mean ${flags.join(' or ')}?` : '-h lists the flags.',
  });
}

/** The flags of the original companions that are not here. */
const LACKING: Readonly<Record<string, string>> = {
  scan: '-v -c -t -S -i -b -w -R -B -L -M -mt -F',
  gentrp: '-F -CF -M -h',
  splitr: '-F -n -b -R -Y -rm -p -norig',
  gather: '-F -n -m -b -B -Y -S -s -D2 -ns -ne -T0 -rs -re -R0 -o',
  vomit:
    '-eta -rnmo -force -linear -hw -d2tmax -t2dmax -nrec -ntrc -nsi -saf -UnitSc -UnitSc_out -velst -veled -nhor -vmax ' +
    '-nelem -watvel -oac -line -comment -E1 -E2 -ew1 -ew2 -reshot -units -u -v0 -dv -xhw -dx -dy -dz -tdq_units ' +
    '-tdq_datum -velocity -vref -TD -DT',
};

/** `ours` is the flag that the word would otherwise be read as: `-force` is not `-fo rce`. */
function refuseLacking(word: string, command: string, ours: string = ''): void {
  const flags = Object.hasOwn(LACKING, command) ? LACKING[command].split(' ') : [];
  const [flag] = flags
    .filter((each) => each.length > ours.length && word.startsWith(each))
    .filter((each) => each === '-F' || each.length > 3 || /^([-+.\d]|$)/.test(word.slice(each.length)))
    .sort((a, b) => b.length - a.length);
  if (!flag) return;
  throw new UsageError(`${flag} is a flag of FreeUSP's ${command} that usp lacks`, {
    hint: `usp ${command} -h lists the flags that it has.`,
  });
}

export function translate(words: readonly string[], options: Options, command: string = ''): Translation {
  const spellings = spellingsOf(options);
  const result: Translation = { flags: [], positionals: [], help: false };
  for (let at = 0; at < words.length; at++) {
    const word = words[at];
    if (HELP_FLAGS.includes(word)) return { ...result, help: true };
    if (word === '--') {
      result.positionals.push(...words.slice(at + 1));
      break;
    }
    if (!word.startsWith('-') || word === '-') {
      // An unset variable in quotes leaves an empty word in many old scripts.
      if (word.trim() !== '') result.positionals.push(word);
      continue;
    }
    const found = match(word, spellings);
    refuseLacking(word, command, found?.spelling.flag);
    if (!found) throw unknownFlag(word, spellings);
    const { flag, key, option } = found.spelling;
    if (option.type === 'flag') {
      if (found.attached !== undefined) throw new UsageError(`${flag} takes no value`);
      result.flags.push(`--${longName(key)}`);
      continue;
    }
    const value = found.attached ?? words[++at];
    const isFlag =
      found.attached === undefined &&
      /^-./.test(value ?? '') &&
      parseNumber(value) === undefined &&
      (HELP_FLAGS.includes(value) || match(value, spellings));
    if (value === undefined || isFlag)
      throw new UsageError(`${flag} needs a value`, { hint: `${flag}: ${option.describe}` });
    result.flags.push(`--${longName(key)}=${value}`);
  }
  return result;
}

/** Deals the words that have no flag out to the positional options. */
export function positionalValues(words: readonly string[], options: Options): Record<string, string | string[]> {
  const left = [...words];
  const values: Record<string, string | string[]> = {};
  for (const [key, option] of Object.entries(options)) {
    if (option.positional && left.length > 0) values[key] = isList(option) ? left.splice(0) : (left.shift() as string);
  }
  if (left.length === 0) return values;
  const hint =
    'input' in options ? 'Name the input with -N and the output with -O; -h lists the flags.' : '-h lists the flags.';
  throw new UsageError(`"${left[0].split('\n')[0]}" belongs to no flag`, { hint });
}
