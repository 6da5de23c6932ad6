import { bashCompletion, zshCompletion } from '../src/cli/completion/scripts';
import { defineCommand } from '../src/cli/run';

export default defineCommand({
  name: 'completion',
  summary: 'Print a tab-completion script for bash or zsh',
  description:
    'The script completes commands, flags in both spellings, their choices, and file names, also when attached as in ' +
    '-Nshots.sgy. It covers the plugins that are loaded when it is made, and the FreeUSP names without usp before them.',
  examples: [
    ['eval "$(usp completion bash)"', 'In ~/.bashrc'],
    ['eval "$(usp completion zsh)"', 'In ~/.zshrc, after compinit'],
  ],
  options: {
    shell: {
      type: 'text',
      positional: true,
      required: true,
      value: 'SHELL',
      choices: ['bash', 'zsh'],
      describe: 'The shell',
    },
  },

  async run({ shell }, { registry, files }) {
    await files.write(undefined, { bash: bashCompletion, zsh: zshCompletion }[shell](registry));
  },
});
