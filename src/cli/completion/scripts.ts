// Tab completion for bash and zsh, from the commands' options.
import { isList, isNumeric, longName } from '../../core/parameters';
import type { Registry } from '../../core/registry';
import { printable, shellQuote } from '../../core/text';
import type { Option } from '../options';
import { readOptions, writeOptions } from '../shared-options';
import { mapFormatOption } from '../surface-options';

// What the option declarations say about the words that may follow each command, for any shell.

/** Names of files, or the words to offer, which may be none. */
type Offer = 'files' | readonly string[];

interface Argument {
  /** Empty for an argument given by position. */
  flags: string[];
  describe: string;
  repeats: boolean;
  /** Absent if it takes no value. */
  value?: { name: string; offer: Offer };
}

interface Outline {
  name: string;
  summary: string;
  legacyName: boolean;
  flags: Argument[];
  positionals: Argument[];
}

/** Shells expand the words that they offer, so a plugin's odd name is left out rather than run. */
const isPlain = (word: string): boolean => /^[\w.,+/-]+$/.test(word);

function offerOf(option: Option, registry: Registry): Offer {
  if (option === readOptions.inputFormat || option === writeOptions.format) return registry.names('codec');
  if (option === mapFormatOption) return [...registry.names('codec'), ...registry.names('surface')];
  if (option.type === 'path' || option.type === 'paths') return 'files';
  if (isNumeric(option)) return option.keywords ?? [];
  return ('choices' in option && option.choices) || [];
}

function argumentOf(key: string, option: Option, registry: Registry): Argument {
  const flags = option.positional ? [] : [...(option.legacy ?? []).map((name) => `-${name}`), `--${longName(key)}`];
  const offer = offerOf(option, registry);
  const value = { name: option.value ?? longName(key), offer: offer === 'files' ? offer : offer.filter(isPlain) };
  return {
    flags: flags.filter(isPlain),
    describe: option.describe,
    repeats: isList(option),
    value: option.type === 'flag' ? undefined : value,
  };
}

const EVERYWHERE: readonly Argument[] = [
  { flags: ['--help'], describe: 'Show the flags and examples', repeats: false },
  { flags: ['--plugin'], describe: 'Load a plugin', repeats: true, value: { name: 'FILE', offer: 'files' } },
];

function outlines(registry: Registry): Outline[] {
  const commands = registry.all('command').filter(({ name }) => isPlain(name));
  return commands.map(({ name, summary, legacyName = false, options }) => {
    const having = (positional: boolean): Argument[] =>
      Object.entries(options)
        .filter(([, option]) => Boolean(option.positional) === positional)
        .map(([key, option]) => argumentOf(key, option, registry));
    return { name, summary, legacyName, flags: [...having(false), ...EVERYWHERE], positionals: having(true) };
  });
}

/** The names that a user may start usp by. */
const programNames = (commands: readonly Outline[]): string =>
  ['usp', ...commands.filter(({ legacyName }) => legacyName).map(({ name }) => name)].join(' ');

// Needs neither the bash-completion package nor anything newer than the bash 3.2 of macOS.

const ENGINE = String.raw`
# Sets "offer" to what follows a flag, and fails if the flag takes no value.
_usp_value() {
  local entry
  for entry in "@{entries[@]}"; do
    if [[ $entry == "$1="* ]]; then offer=@{entry#*=}; return 0; fi
  done
  return 1
}

# Adds the offers that begin with $1, each after the prefix $2.
_usp_offer() {
  local match
  if [[ $offer != '*' ]]; then
    for match in $offer; do
      [[ $match == "$1"* ]] && COMPREPLY+=("$2$match")
    done
    return 0
  fi
  compopt -o filenames 2>/dev/null
  while IFS= read -r match; do
    # Readline cannot tell that -Nsamples is a folder.
    if [[ $2 && -d $match ]]; then match=$match/; compopt -o nospace 2>/dev/null; fi
    COMPREPLY+=("$2$match")
  done < <(compgen -f -- "@{1//\\/}")
}

_usp() {
  local word=$2 flag=$3 command=@{1##*/} offer entry at entries=()
  COMPREPLY=()
  if [[ $command == usp ]]; then
    command=
    for ((at = 1; at < COMP_CWORD; at++)); do
      case @{COMP_WORDS[at]} in
        --plugin) [[ @{COMP_WORDS[at + 1]} == = ]] && ((at++)); ((at++)) ;;
        -* | help) ;;
        *) command=@{COMP_WORDS[at]}; break ;;
      esac
    done
  fi
  _usp_entries "$command"

  # bash makes three words of --flag=value.
  [[ $flag == = ]] && flag=@{COMP_WORDS[COMP_CWORD - 2]}
  if [[ $flag == -* ]] && _usp_value "$flag"; then
    _usp_offer "$word"
  elif [[ $flag == '<' || $flag == *'>' ]]; then
    offer='*'
    _usp_offer "$word"
  elif [[ $word == -* ]]; then
    flag=
    for entry in "@{entries[@]}"; do
      entry=@{entry%%=*}
      [[ $entry == "$word"* ]] && COMPREPLY+=("$entry")
      [[ $entry == -[!-]* && $word == "$entry"* && @{#entry} -gt @{#flag} ]] && flag=$entry
    done
    # The longest original flag that the word starts with may have its value attached.
    if [[ @{#COMPREPLY[@]} == 0 && $flag ]] && _usp_value "$flag"; then _usp_offer "@{word#"$flag"}" "$flag"; fi
  elif _usp_value ''; then
    _usp_offer "$word"
  fi
  return 0
}
`.replaceAll('@{', '${');

function entriesOf({ flags, value }: Argument): string[] {
  const offer = value && `=${value.offer === 'files' ? '*' : value.offer.join(' ')}`;
  return (flags.length > 0 ? flags : ['']).map((flag) => `'${flag}${offer ?? ''}'`);
}

function bashBranch({ name, flags, positionals }: Outline): string {
  const named = flags.filter((argument) => argument.flags.length > 0);
  const lines = [...named, ...positionals.slice(0, 1)].map((argument) => `      ${entriesOf(argument).join(' ')}\n`);
  return `    ${name}) entries=(\n${lines.join('')}    ) ;;\n`;
}

export function bashCompletion(registry: Registry): string {
  const commands = outlines(registry);
  return `\
# bash completion for usp, written by "usp completion bash".

# An entry is a flag, then "=" if it takes a value, then the words to offer or * for files.
_usp_entries() {
  case $1 in
    '') entries=('--help' '--version' '--plugin=*' '=${commands.map(({ name }) => name).join(' ')}') ;;
${commands.map(bashBranch).join('')}  esac
}
${ENGINE}
complete -F _usp ${programNames(commands)}
`;
}

const oneLine = (text: string): string => printable(text).replaceAll('\n', ' ');
/** These end a part of an _arguments specification. */
const escape = (text: string): string => oneLine(text).replace(/[\\[\]:]/g, '\\$&');

function valuePart({ value }: Argument): string {
  if (!value) return '';
  const { name, offer } = value;
  return `:${escape(name)}:${offer === 'files' ? '_files' : offer.length > 0 ? `(${offer.join(' ')})` : ' '}`;
}

function flagSpecifications(argument: Argument): string[] {
  const { flags, describe, repeats, value } = argument;
  return flags.map((flag) => {
    // After "+" the value may be attached, and after "=" it may follow that sign.
    const joint = value ? (flag.startsWith('--') ? '=' : '+') : '';
    return `${repeats ? '*' : `(${flags.join(' ')})`}${flag}${joint}[${escape(describe)}]${valuePart(argument)}`;
  });
}

function zshBranch({ name, flags, positionals }: Outline): string {
  const specifications = [
    ...flags.flatMap(flagSpecifications),
    ...positionals.map((argument) => `${argument.repeats ? '*' : ''}${valuePart(argument)}`),
  ];
  return `    ${name})\n      _arguments -S${specifications.map((each) => ` \\\n        ${shellQuote(each)}`).join('')} ;;\n`;
}

export function zshCompletion(registry: Registry): string {
  const commands = outlines(registry);
  const summaries = commands.map(({ name, summary }) => `    ${shellQuote(`${name}:${oneLine(summary)}`)}\n`);
  return `\
#compdef ${programNames(commands)}
# zsh completion for usp, written by "usp completion zsh".

_usp_commands() {
  local -a summaries=(
${summaries.join('')}  )
  _describe -t commands command summaries
}

_usp_arguments() {
  case \${words[1]:t} in
    help)
      _usp_commands ;;
${commands.map(zshBranch).join('')}  esac
}

_usp() {
  if [[ $service != usp ]]; then
    _usp_arguments
    return
  fi
  local curcontext=$curcontext state state_descr line
  local -A opt_args
  _arguments -C -A '-*' \\
    '(- *)--help[List the commands]' \\
    '(- *)--version[Show the version]' \\
    '*--plugin=[Load a plugin]:FILE:_files' \\
    ':command:_usp_commands' \\
    '*::argument:->arguments' && return
  [[ $state == arguments ]] && _usp_arguments
}

# As a file in fpath this is the function's body; otherwise it has been sourced.
if [[ $funcstack[1] == _usp ]]; then
  _usp "$@"
else
  compdef _usp ${programNames(commands)}
fi
`;
}
