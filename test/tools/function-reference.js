/** Makes docs/softcode-functions.md from the declarations. Run it with `npm run docs`. */
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { evaluationFunctions } from '../../runtime/mush/functions/evaluating/index.ts';
import { libraryFunctions } from '../../runtime/mush/server/function-groups.ts';

export const PAGE = new URL('../../docs/softcode-functions.md', import.meta.url);

const GROUPS = [...evaluationFunctions, ...libraryFunctions];

export const declarations = GROUPS.flatMap(({ title, functions }) =>
  Object.entries(functions).map(([name, declaration]) => ({ title, name, ...declaration })),
);

const PREFACE = `# Softcode functions

\`npm run docs\` writes this page from the declarations in \`runtime/mush/\`. [Softcode compatibility](softcode-compatibility.md)
lists where the functions differ from PennMUSH's, and those that are absent.

Brackets mark optional arguments. A list's delimiter is one character, by default a space, and the separator of the result
is by default the delimiter. An error is text that starts with \`#-1\`.`;

const NOTES = new Map([
  ['god', 'For God only.'],
  ['wizard', 'For wizards only.'],
  ['admin', 'For wizards and royalty only.'],
  ['deprecated', "Deprecated: each call warns the executor's owner."],
]);

function row({ name, usage, summary, aliases = [], restrictions = [] }) {
  const others = aliases.length > 0 && `Also ${aliases.map((alias) => `\`${alias}()\``).join(', ')}.`;
  const notes = [summary, ...restrictions.map((restriction) => NOTES.get(restriction)), others];
  const cells = [`\`${name}(${usage})\``, notes.filter(Boolean).join(' ')];
  return `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
}

export function reference() {
  const titles = [...new Set(declarations.map(({ title }) => title))];
  const index = titles.map(
    (title) =>
      `[${title}](#${title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-')})`,
  );
  const tables = titles.map((title) => {
    const members = declarations.filter((each) => each.title === title).sort((a, b) => (a.name < b.name ? -1 : 1));
    return [`## ${title}`, '', '| Call | Gives or does |', '|---|---|', ...members.map(row)].join('\n');
  });
  return `${[PREFACE, `There are ${declarations.length}: ${index.join(', ')}.`, ...tables].join('\n\n')}\n`;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) writeFileSync(PAGE, reference());
