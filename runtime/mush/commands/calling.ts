import { Registers } from '../eval/registers.ts';
import { NESTING, nestingOf } from '../game/control.ts';
import { type Call, commandGroup } from '../game/declare.ts';
import { attributeEntry, attributeScope } from '../game/queue/entry.ts';
import { confirm, DENIED, refuse } from '../game/replies.ts';
import type { Attribute } from '../world/attribute.ts';
import { canReadAttribute, findAttribute } from '../world/attributes.ts';
import { perform } from '../world/deeds.ts';
import { matchOne, matchOrTell } from '../world/match.ts';
import { systemName } from '../world/names.ts';
import type { MushObject } from '../world/object.ts';
import { capture } from '../world/patterns.ts';
import { canExamine, controls, sameOwner } from '../world/permissions.ts';
import { splitOnce, upper } from '../world/text.ts';

/** Finds `object/attribute` for @trigger or @include; `purpose` is that word. */
function findActions(
  who: MushObject,
  text: string,
  purpose: string,
  allowed: (thing: MushObject) => boolean,
): [MushObject, Attribute] | undefined {
  const [name, attributeName] = splitOnce(text, '/');
  if (!attributeName) return refuse(who, `I need to know what attribute to ${purpose}.`);
  const thing = matchOrTell(who, name);
  if (!thing) return undefined;
  if (!allowed(thing)) return refuse(who, DENIED);
  if (thing.isGod && !who.isGod) return refuse(who, `You can't ${purpose} God!`);
  const attribute = findAttribute(thing, upper(attributeName));
  return attribute && canReadAttribute(who, thing, attribute) ? [thing, attribute] : refuse(who, 'No such attribute.');
}

function trigger({ game, task, who, left, rights, switches }: Call): void {
  const spoof = switches.has('spoof');
  const allowed = (thing: MushObject): boolean =>
    controls(who, thing) || (!spoof && sameOwner(who, thing) && thing.is('LINK_OK'));
  const [thing, attribute] = findActions(who, left, 'trigger', allowed) ?? [];
  if (!thing || !attribute) return;
  const matching = switches.has('match') && rights.length > 0;
  const given = !matching
    ? { numbered: rights, named: undefined }
    : attribute.trigger && capture(attribute.trigger.pattern, rights[0], attribute.flags);
  if (given) {
    const registers = switches.has('clearregs') ? new Registers() : task.frame.evaluation.registers.copy();
    const scope = attributeScope(thing, attribute, { args: given.numbered, namedArgs: given.named, registers });
    const entry = attributeEntry(thing, spoof ? task.enactor : who, attribute, scope);
    const nesting = nestingOf(switches);
    if (nesting) task.inline([entry], { ...nesting, localize: true });
    else game.queue.add(entry);
  }
  confirm(who, thing, `${systemName(thing)} - Triggered.`);
}

export const calling = commandGroup('Control flow', {
  '@trigger': {
    usage: 'object/attribute[=arguments]',
    summary: "Queues an attribute's actions for its object to run.",
    switches: `spoof match ${NESTING}`,
    right: 'list',
    restrict: 'nogagged',
    run: trigger,
  },
  '@include': {
    usage: 'object/attribute[=arguments]',
    summary: "Runs an attribute's actions in place.",
    switches: 'localize clearregs nobreak',
    right: 'list',
    restrict: 'nogagged',
    run({ task, who, left, rights, hasRight, switches }) {
      const [thing, attribute] = findActions(who, left, 'include', () => true) ?? [];
      if (!thing || !attribute) return;

      const { args, namedArgs } = hasRight ? { args: rights, namedArgs: undefined } : task.frame;
      const scope = attributeScope(thing, attribute, { args, namedArgs, debug: task.frame.debug });
      task.inline([attributeEntry(who, task.enactor, attribute, scope)], nestingOf(switches, true));
    },
  },
  '@verb': {
    usage: 'victim=actor,what,default,owhat,odefault,awhat[,arguments]',
    summary: "Shows and runs the victim's attributes as if the actor had done something to it.",
    right: 'list',
    run({ game, task, who, left, rights }) {
      const [actorName = '', self = '', selfText, others = '', othersText, action = '', ...args] = rights;
      const victim = matchOne(who, left);
      if (!victim) return 'What was the victim of the verb?';
      if (actorName === '') return 'What do you want to do with the verb?';
      const actor = matchOne(who, actorName);
      if (!actor) return 'What do you want to do the verb?';
      if (
        !who.wizard &&
        !(controls(who, victim) && controls(who, actor)) &&
        !(controls(task.enactor, actor) && canExamine(who, victim))
      )
        return DENIED;
      perform(actor, victim, {
        self: upper(self),
        others: upper(others),
        selfText,
        othersText,
        args,
        withRegisters: true,
      });
      const attribute = findAttribute(victim, upper(action));
      if (!attribute) return undefined;
      const scope = attributeScope(victim, attribute, { args, registers: task.frame.evaluation.registers.copy() });
      game.queue.add(attributeEntry(victim, actor, attribute, scope));
    },
  },
});
