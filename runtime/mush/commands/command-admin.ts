/** @command and @hook. */

import type { Side } from '../../../compiler/softcode/command-signature.ts';
import { addCommand, isCommandName } from '../actions/added-commands.ts';
import { nestingOf } from '../game/control.ts';
import { type Call, commandGroup } from '../game/declare.ts';
import { DENIED } from '../game/replies.ts';
import type { Command, HookKind } from '../game/table.ts';
import type { Reply } from '../values/reply.ts';
import { parseKey, showKey } from '../world/lock-keys.ts';
import { matchOrTell } from '../world/match.ts';
import { notify } from '../world/notify.ts';
import { wields } from '../world/permissions.ts';
import { inEnglish, upper } from '../world/text.ts';

const NO_SUCH = 'No such command.';
const HOOK_KINDS: readonly HookKind[] = ['before', 'after', 'ignore', 'override', 'extend'];

function hookLines({ hooks }: Command): string[] {
  return HOOK_KINDS.flatMap((kind) => {
    const hook = hooks.get(kind);
    if (!hook) return [];
    const { noBreak, localize, clear } = hook.nesting ?? {};
    const inline = `/inline${noBreak ? '/nobreak' : ''}${localize ? '/localize' : ''}${clear ? '/clearregs' : ''}`;
    return `@hook/${kind}${!hook.nesting ? '' : noBreak && localize && clear ? '/inplace' : inline}: ${hook.object}${hook.attribute ? `/${hook.attribute}` : ''}`;
  });
}

function describe({ who }: Call, command: Command): string {
  const { name, disabled, lock, refusal, switches, declaration } = command;
  const { left = 'text', right, anySwitch } = declaration;
  const parsing = (side: Side): string =>
    [side.endsWith('list') && 'Args', /^raw|^action/.test(side) && 'Noparse'].filter(Boolean).join(', ');
  return [
    `Name       : ${name} (${disabled ? 'Disabled' : 'Enabled'})`,
    `Flags      : ${[anySwitch && 'Switches', right && 'Eqsplit', command.logging, declaration.deprecated && 'Deprecated'].filter(Boolean).join(', ')}`,
    `Lock       : ${showKey(lock)}`,
    ...(refusal ? [`Failure Msg: ${refusal}`] : []),
    `Switches   :${switches.length > 0 ? ` ${upper(switches.join(', '))}` : ''}`,
    ...(right
      ? [`Leftside   : ${parsing(left)}`, `Rightside  : ${parsing(right)}`]
      : [`Arguments  : ${parsing(left)}`]),
    ...(wields(who, 'HOOK') ? hookLines(command) : []),
  ].join('\n');
}

function changeTable({ game, who, left, right, switches }: Call): string {
  const { commands } = game;
  const [name, other] = [upper(left), upper(right)];
  if (switches.has('delete') ? !who.isGod : !who.wizard) return DENIED;
  if (switches.has('add')) return addCommand(game, name, switches);
  const command = switches.has('clone') ? commands.find(name) : commands.get(name);
  if (switches.has('alias')) {
    if (!isCommandName(other)) return "I can't alias a command to that!";
    if (!command || commands.get(other)) return 'Unable to set alias.';
    commands.set(other, command);
    return switches.has('quiet') ? '' : 'Alias set.';
  }
  if (!command) return NO_SUCH;
  if (switches.has('clone')) {
    if (!isCommandName(other) || commands.find(other)) return 'Bad command name.';
    commands.set(other, command.copyAs(other, who.world));
    return 'Command cloned.';
  }
  if (command.name === name && !command.added) return "You can't delete built-in commands. @command/disable instead.";
  const names = command.name === name ? commands.namesOf(command) : [name];
  for (const each of names) commands.delete(each);
  return `Removed ${name}${names.length > 1 ? ' and aliases' : ''} from command table.`;
}

function configure(call: Call): Reply {
  const { game, who, left, right, switches } = call;
  if (left === '') return 'You must specify a command.';
  if (['add', 'alias', 'clone', 'delete'].some((each) => switches.has(each))) return changeTable(call);
  const command = game.commands.find(upper(left));
  if (!command) return NO_SUCH;
  if (who.wizard) {
    if (switches.has('on') || switches.has('enable')) command.disabled = false;
    else if (switches.has('off') || switches.has('disable')) command.disabled = true;
    if (switches.has('restrict')) {
      if (right === '') return 'How do you want to restrict the command?';
      command.restrict(who.world, right, (text) => parseKey(who, text));
    }
    if (command.disabled && command.name === '@COMMAND') {
      notify(who, '@command is ALWAYS enabled.');
      command.disabled = false;
    }
  }
  if (!switches.has('quiet')) return describe(call, command);
}

function listHooks({ game, left }: Call): string {
  if (left !== '') {
    const command = game.commands.find(upper(left));
    return command ? hookLines(command).join('\n') || 'That command has no hooks.' : NO_SUCH;
  }
  const names = game.commands
    .all()
    .filter(({ hooks }) => hooks.size > 0)
    .map(({ name }) => name);
  return names.length > 0
    ? `The following commands have hooks: ${inEnglish(names).replace(', and', ' and')}`
    : 'There are no hooks currently set.';
}

function hook(call: Call): Reply {
  const { game, who, left, rights, switches } = call;
  const kind = switches.has('igswitch') ? 'extend' : HOOK_KINDS.find((each) => switches.has(each));
  if (!kind) return switches.has('list') ? listHooks(call) : 'You must give a switch for @hook.';
  const matches = kind === 'override' || kind === 'extend';
  const nesting = switches.has('inplace') ? { localize: true, noBreak: true, clear: true } : nestingOf(switches);
  if (nesting && !matches) return 'You can only use /inplace and /inline with /override or /extend.';
  const command = game.commands.find(upper(left));
  if (!command) return NO_SUCH;
  if (command.name.endsWith('PASSWORD')) return 'Hooks not allowed with that command.';
  const [objectName, attribute = ''] = rights;
  if (objectName === undefined) {
    command.hooks.delete(kind);
    return `Hook removed from ${command.name}.`;
  }
  if (objectName === '' || (attribute === '' && !matches))
    return matches ? 'You must give an object.' : 'You must give both an object and attribute.';
  const object = matchOrTell(who, objectName);
  if (!object) return 'Invalid hook object.';
  command.hooks.set(kind, { object, attribute: upper(attribute) || undefined, nesting });
  return `Hook set for ${command.name}.`;
}

export const commandAdministration = commandGroup('Extending the game', {
  '@command': {
    usage: 'command[=restriction]',
    summary: 'Describes, restricts, disables, adds, aliases or clones a command.',
    switches:
      'add alias clone delete eqsplit lsargs rsargs noeval on off quiet enable disable restrict noparse rsnoparse',
    right: 'text',
    run: configure,
  },
  '@hook': {
    usage: 'command[=object[,attribute]]',
    summary: 'Runs softcode before, after or in place of a command.',
    switches: 'list after before extend igswitch ignore override inplace inline localize clearregs nobreak',
    right: 'list',
    restrict: 'wizard hook',
    run: hook,
  },
  unimplemented_command: {
    usage: '',
    summary: 'Answers an added command that has no hook.',
    left: 'raw',
    internal: true,
    run: () => 'This command has not been implemented.',
  },
});
