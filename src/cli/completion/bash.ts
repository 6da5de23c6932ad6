// Needs neither the bash-completion package nor anything newer than the bash 3.2 of macOS.
import type { Registry } from '../../core/registry';
import { outlines, programNames, type Argument, type Outline } from './outline';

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

function branch({ name, flags, positionals }: Outline): string {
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
${commands.map(branch).join('')}  esac
}
${ENGINE}
complete -F _usp ${programNames(commands)}
`;
}
