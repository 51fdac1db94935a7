/** Makes docs/softcode-commands.md from the declarations. Run it with `npm run docs`. */
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { builtInCommands } from '../../runtime/mush/server/command-groups.ts';

export const PAGE = new URL('../../docs/softcode-commands.md', import.meta.url);

const PREFACE = `# MUSH commands

\`npm run docs\` writes this page from the declarations in \`runtime/mush/commands/\`. In a game, \`help <command>\` shows
the same. Names and switches may be abbreviated, and any standard attribute is a command too (\`@describe me=...\`).`;

function row([name, { usage, summary, aliases = [], switches = '' }]) {
  const cells = [
    `\`${`${name} ${usage}`.trim()}\``,
    aliases.length > 0 ? `${summary} Also \`${aliases.join('`, `')}\`.` : summary,
    switches.split(' ').sort().join(' '),
  ];
  return `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
}

export function reference() {
  const tables = [...new Set(builtInCommands.map(({ title }) => title))].map((title) => {
    const rows = builtInCommands
      .filter((group) => group.title === title)
      .flatMap(({ commands }) => Object.entries(commands).map(row));
    return `## ${title}\n\n| Command | Does | Switches |\n|---|---|---|\n${rows.join('\n')}`;
  });
  return `${[PREFACE, ...tables].join('\n\n')}\n`;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) writeFileSync(PAGE, reference());
