import { type Call, commandGroup } from '../../game/declare.ts';
import { upper } from '../../world/text.ts';
import { lookUp } from './command.ts';
import { hasWildcard } from './text-file.ts';

function overview({ game }: Call): string {
  const byTitle = new Map<string, string[]>();
  for (const { title, commands } of game.commands.groups) {
    byTitle.set(title, [
      ...(byTitle.get(title) ?? []),
      ...Object.keys(commands).filter((name) => !commands[name].internal),
    ]);
  }
  const lines = [...byTitle].map(([title, names]) => `${title}: ${names.sort().join(' ')}`);
  return [...lines, 'Type "help <command>" or "help <function>()". "@list functions" names the functions.'].join('\n');
}

function topic({ game, left }: Call): string {
  const command = left.endsWith(')') ? undefined : game.commands.find(upper(left));
  if (command) {
    const { usage, summary } = command.declaration;
    return `${command.name.toLowerCase()} ${usage}\n  ${summary}${command.switches.length > 0 ? `\n  Switches: ${command.switches.join(' ')}` : ''}`;
  }
  const { name, declaration } = game.softcode.functions.findBuiltin(left.replace(/\(\)$/, '')) ?? {};
  return declaration
    ? `${name?.toLowerCase()}(${declaration.usage})\n  ${declaration.summary}`
    : `No entry for '${left}'.`;
}

export const help = commandGroup('Looking', {
  help: {
    usage: '[command|function()]',
    summary: 'Gives the usage of a command or a function.',
    switches: 'search query brief',
    left: 'raw',
    run(call) {
      if (call.switches.size > 0 || hasWildcard(call.left)) return lookUp(call);
      // Games are Latin-1, which has no ellipsis.
      return (call.left === '' ? overview(call) : topic(call)).replaceAll('…', '...');
    },
  },
});
