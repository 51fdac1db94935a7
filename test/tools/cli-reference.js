/** Makes docs/commands.md from the definitions that `--help` prints. Run it with `npm run docs`. */
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { Command } from 'commander';
import { program } from '../../runtime/cli/program.ts';
import { declareRemembered } from '../../runtime/cli/remembered-flags.ts';

export const PAGE = new URL('../../docs/commands.md', import.meta.url);

const PREFACE = `# The stampede command

\`npm run docs\` writes this page from the definitions in \`runtime/cli/\`. \`stampede COMMAND --help\` prints the same, and
\`stampede --version\` prints the version. A command that fails says why on standard error, and exits with code 1.

A WORLD may be given in any of these forms, and Stampede recognises which one it is:

| Form | What it is |
|---|---|
| A textdump | The database of a LambdaMOO, Stunt or ToastStunt server |
| A flatfile | The database of a PennMUSH game |
| A source tree | A folder of \`.moo\` or \`.mush\` files, which \`export\` writes |
| A compiled folder | The JavaScript modules that \`compile\` writes |
| A store | The SQLite file in which \`serve --store\` keeps a world |`;

const help = program.createHelp();
const worldOptions = declareRemembered(new Command()).options;
const isWorldOption = ({ flags, description }) =>
  worldOptions.some((option) => option.flags === flags && option.description === description);

/** Markdown would change the look of a flag, a placeholder or a call in running text. */
const CODE = /(?<![\w`-])--[a-z][\w-]*|\{\w+\}|#0:\w+|\w+\(\)|\b[a-z]+_\w+|(?<= )\*(?= )/g;
const prose = (text) => text.replace(CODE, '`$&`');

function table(headings, rows) {
  const line = (cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
  return rows.length === 0 ? '' : [line(headings), `|${'---|'.repeat(headings.length)}`, ...rows.map(line)].join('\n');
}

const optionRow = (option) => [
  `\`${option.flags}\``,
  prose(help.optionDescription(option)) + (option.mandatory ? ' (required)' : ''),
];

function section(command) {
  const options = command.options.filter(({ hidden }) => !hidden);
  const argumentRows = command.registeredArguments
    .filter(({ description }) => description)
    .map((argument) => [`\`${argument.name()}\``, prose(help.argumentDescription(argument))]);
  return [
    `## ${command.name()}`,
    `\`\`\`\n${help.commandUsage(command)}\n\`\`\``,
    prose(command.description()),
    table(
      ['Argument or flag', 'Meaning'],
      [...argumentRows, ...options.filter((o) => !isWorldOption(o)).map(optionRow)],
    ),
    options.some(isWorldOption) ? 'It also takes the [flags for opening a world](#flags-for-opening-a-world).' : '',
  ];
}

export function reference() {
  const overview = program.commands.map((command) => [
    `[\`${command.name()}\`](#${command.name()})`,
    command.summary(),
  ]);
  const blocks = [
    PREFACE,
    table(['Command', 'Use it to'], overview),
    ...program.commands.flatMap(section),
    '## Flags for opening a world',
    table(['Flag', 'Meaning'], worldOptions.map(optionRow)),
  ];
  return `${blocks.filter(Boolean).join('\n\n')}\n`;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) writeFileSync(PAGE, reference());
