/** Makes docs/builtins.md from the declarations. Run it with `npm run docs`. */
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import '../../runtime/moo/builtins/all.ts';
import { builtins } from '../../runtime/moo/builtins/registry.ts';

export const PAGE = new URL('../../docs/builtins.md', import.meta.url);

const PREFACE = `# MOO builtins

\`npm run docs\` writes this page from the declarations in \`runtime/moo/builtins/\`.

In a call, \`?\` marks an optional argument and \`...\` any number of them; a \`number\` is an integer or a float. A wrong
count raises \`E_ARGS\` and a wrong type \`E_TYPE\`. In a *binary string*, \`~XX\` stands for any byte.`;

function row({ name, params, returns, summary, wizardOnly, origin }) {
  const notes = [summary, wizardOnly && 'For wizards only.', origin && `From ${origin}; ToastStunt lacks it.`];
  const cells = [
    `\`${name}(${params.join(', ')})\``,
    returns === 'count' ? 'int' : returns,
    notes.filter(Boolean).join(' '),
  ];
  return `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
}

export function reference() {
  const sorted = [...builtins.values()].sort((a, b) => (a.name < b.name ? -1 : 1));
  const letters = [...new Set(sorted.map(({ name }) => name[0].toUpperCase()))];
  const index = letters.map((letter) => `[${letter}](#${letter.toLowerCase()})`).join(' ');
  const tables = letters.map((letter) => {
    const rows = sorted.filter(({ name }) => name[0].toUpperCase() === letter).map(row);
    return [`## ${letter}`, '', '| Call | Gives | Does |', '|---|---|---|', ...rows].join('\n');
  });
  return `${[PREFACE, `There are ${sorted.length}: ${index}`, ...tables].join('\n\n')}\n`;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) writeFileSync(PAGE, reference());
