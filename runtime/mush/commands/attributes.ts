/** Setting, flagging, copying and wiping attributes. */

import { chownAttribute, lockAttribute, setAttribute, wipe } from '../actions/attributes.ts';
import { type Call, commandGroup, type Declaration } from '../game/declare.ts';
import { refuse } from '../game/replies.ts';
import type { Reply } from '../values/reply.ts';
import { Attr } from '../world/attribute.ts';
import { canReadAttribute, ownAttribute } from '../world/attributes.ts';
import { matchControlled, matchOrTell } from '../world/match.ts';
import { notify } from '../world/notify.ts';
import { sameText, splitOnce, upper } from '../world/text.ts';

function copyAttribute({ who, left, rights, switches }: Call, moving: boolean): Reply {
  if (left === '') return 'What do you want to copy from?';
  const [sourceName, name] = splitOnce(left, '/');
  if (name === undefined) return 'What object do you want to copy the attribute from?';
  const source = matchOrTell(who, sourceName);
  const original = source && ownAttribute(source, upper(name));
  if (!original) return source && 'No such attribute to copy from.';
  if (!canReadAttribute(who, source, original)) return 'Permission to read attribute denied.';
  const copies = rights.filter((path) => {
    const [targetName, newName = original.name] = splitOnce(path, '/');
    const target = path === '' ? refuse(who, 'What do you want to copy to?') : matchOrTell(who, targetName);
    if (
      !target ||
      (target === source && sameText(newName, original.name)) ||
      !setAttribute(who, target, newName, original.value)
    )
      return false;
    const copy = switches.has('noflagcopy') ? undefined : target.attributes.get(upper(newName));
    if (copy) who.world.updateAttribute(target, copy, original.flags);
    return true;
  }).length;
  if (copies === 0) return `Unable to ${moving ? 'move' : 'copy'} attribute.`;
  notify(who, `Attribute ${moving ? 'moved' : 'copied'} (${copies} copies)`);
  if (moving) setAttribute(who, source, original.name, undefined);
}

const COPYING: Omit<Declaration, 'summary' | 'run'> = {
  usage: 'object/attribute=object[/attribute][,…]',
  switches: 'convert noflagcopy',
  right: 'list',
  restrict: 'noguest',
};

export const attributes = commandGroup('Attributes', {
  attrib_set: {
    usage: '',
    summary: 'What `&attribute object=value` and `@describe object=value` run.',
    right: 'text',
    internal: true,
    restrict: 'nogagged noguest',
    run({ who, left, right, hasRight, qualifier, switches }) {
      const thing = matchControlled(who, left);
      // A value that code computed must not become a $-command by accident.
      if (thing)
        setAttribute(who, thing, qualifier, hasRight ? right : undefined, {
          flags: switches.has('noeval') ? 0 : Attr.noCommand,
        });
    },
  },
  '@atrlock': {
    usage: 'object/attribute[=on|off]',
    summary: 'Keeps others from changing an attribute.',
    aliases: ['@attrlock'],
    right: 'text',
    run: ({ who, left, right }) => lockAttribute(who, left, right),
  },
  '@atrchown': {
    usage: 'object/attribute=player',
    summary: "Changes an attribute's owner.",
    aliases: ['@attrchown'],
    right: 'text',
    run({ who, left, right }) {
      chownAttribute(who, left, right);
    },
  },
  '@cpattr': { ...COPYING, summary: 'Copies an attribute.', run: (call) => copyAttribute(call, false) },
  '@mvattr': { ...COPYING, summary: 'Moves an attribute.', run: (call) => copyAttribute(call, true) },
  '@wipe': {
    usage: 'object[/pattern]',
    summary: 'Removes attributes.',
    restrict: 'noguest',
    run: ({ who, left }) => wipe(who, left),
  },
});
