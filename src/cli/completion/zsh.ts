import type { Registry } from '../../core/registry';
import { printable, shellQuote } from '../../core/text';
import { outlines, programNames, type Argument, type Outline } from './outline';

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

function branch({ name, flags, positionals }: Outline): string {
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
${commands.map(branch).join('')}  esac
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
