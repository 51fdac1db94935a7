/** Setting, locking, flagging and wiping attributes, with the checks that players must pass. */

import { DENIED, refuse } from '../game/replies.ts';
import { compileRegex } from '../values/regex.ts';
import type { Reply } from '../values/reply.ts';
import { Attr, type Attribute, attributeFlagNames } from '../world/attribute.ts';
import { searchAttributes } from '../world/attribute-search.ts';
import {
  canReadAttribute,
  canWriteAttribute,
  clearAttribute,
  ownAttribute,
  type Refusal,
  writeAttribute,
} from '../world/attributes.ts';
import { SHORT_OF_MEMORY } from '../world/holdings.ts';
import { Match, matchOrTell } from '../world/match.ts';
import { isObjectName, isPlayerName, spokenName, systemName } from '../world/names.ts';
import { notify, notifyPlace, speechPlace } from '../world/notify.ts';
import type { MushObject } from '../world/object.ts';
import {
  areQuiet,
  canForward,
  canForwardMail,
  controls,
  hearsSpeech,
  sameOwner,
  seesAll,
} from '../world/permissions.ts';
import { sameText, splitOnce, upper, words } from '../world/text.ts';

function explain(refusal: Refusal, name: string): string {
  return {
    name: "That's not a very good name for an attribute.",
    safe: `Attribute ${name} is SAFE. Set it !SAFE to modify it.`,
    permission: 'That attribute cannot be changed by you.',
    full: 'Too many attributes on that object to add another.',
    memory: SHORT_OF_MEMORY,
    branch: `Unable to remove '${name}' because of a protected tree attribute.`,
    missing: 'No such attribute to reset.',
  }[refusal];
}

function faultInAliases(who: MushObject, thing: MushObject, list: string): string | undefined {
  const { world } = who;
  const aliases = list.split(';');
  if (thing.type === 'exit') {
    const bad = list === '' ? undefined : aliases.find((alias) => !isObjectName(world, alias, 'exit'));
    return bad === undefined ? undefined : `'${bad}' is not a valid exit name.`;
  }
  const present = thing.attributes.get('ALIAS')?.value;
  if (thing.type !== 'player' || (list === '' ? present === undefined : sameText(list, present ?? '')))
    return undefined;
  if (list !== '' && aliases.some((alias) => alias.trim() === '')) return 'Null aliases are not valid.';
  if (aliases.some((alias) => !isPlayerName(world, alias.trimStart(), who, thing)))
    return `'${list}' is not a valid alias.`;
  return !who.wizard && aliases.length > world.config.max_aliases ? `'${list}' contains too many aliases.` : undefined;
}

function faultInForwarding(thing: MushObject, name: string, list: string): string | undefined {
  for (const word of words(list)) {
    if (!/^#-?\d+(?::\d+)?$/.test(word)) return `${name} should contain only dbrefs.`;
    const to = thing.world.parseObjid(word);
    if (!to || to.type === 'garbage') return `Invalid dbref ${to ?? '#-1'} in ${name}.`;
    if (name === 'MAILFORWARDLIST') {
      if (!canForwardMail(thing, to)) return `I don't think ${to} wants ${systemName(thing)}'s mail.`;
    } else if (!canForward(thing, to)) return `I don't think ${to} wants to hear from ${systemName(thing)}.`;
  }
  return undefined;
}

/** The value to store, completed if the attribute has a list of choices; undefined after telling `who` that it will not do. */
function vetted(who: MushObject, thing: MushObject, name: string, value: string): string | undefined {
  const standard = who.world.standardAttributes.get(name);
  if (!standard) return value;
  const fault =
    name === 'ALIAS'
      ? faultInAliases(who, thing, value)
      : name.endsWith('FORWARDLIST')
        ? faultInForwarding(thing, name, value)
        : undefined;
  if (fault) return refuse(who, fault);
  const limit = standard.limit && compileRegex(standard.limit, true);
  if (typeof limit === 'object' && !limit.test(value))
    return refuse(who, 'Attribute value does not match the /limit regexp.');
  if (!standard.choices) return value;
  const listed = standard.choices.slice(1, -1);
  const fitting = listed
    .split(standard.choices[0])
    .filter((choice) => value !== '' && upper(choice).startsWith(upper(value)));
  return (
    fitting.find((choice) => sameText(choice, value)) ??
    fitting[0] ??
    refuse(who, `Value for ${standard.name} needs to be one of: ${listed}`)
  );
}

function warnIfUnanchored(who: MushObject, thing: MushObject, attribute: Attribute | undefined): void {
  if (!attribute?.has(Attr.regexp) || attribute.has(Attr.noCommand) || attribute.trigger?.kind !== '$') return;
  if (!/^\^(?:\\.|[^\\])*\$$/s.test(attribute.trigger.pattern))
    notify(who, `Warning: Unanchored regexp command in ${thing}/${attribute.name}.`);
}

interface SetOptions {
  /** Send no confirmation. */
  readonly silent?: boolean;
  /** Flags for the attribute if it is new. */
  readonly flags?: number;
}

/** Sets an attribute, or without `value` removes it, with all the checks and messages of `&name thing=value`. */
export function setAttribute(
  who: MushObject,
  thing: MushObject,
  givenName: string,
  given: string | undefined,
  options: SetOptions = {},
): boolean {
  if (!controls(who, thing)) return false;
  const name = upper(givenName);
  const clearing = given === undefined || (given === '' && !who.world.config.empty_attrs);
  const value = clearing ? '' : vetted(who, thing, name, given);
  if (value === undefined) return false;
  const listened = name === 'LISTEN' && (hearsSpeech(thing) || thing.is('MONITOR'));
  const refusal = clearing ? clearAttribute(who, thing, name) : writeAttribute(who, thing, name, value, options.flags);
  if (refusal) return refuse(who, explain(refusal, name)) ?? false;
  const attribute = thing.attributes.get(name);
  warnIfUnanchored(who, thing, attribute);
  const place = name === 'LISTEN' ? speechPlace(thing) : undefined;
  if (place && listened !== (hearsSpeech(thing) || thing.is('MONITOR'))) {
    notifyPlace(
      place,
      `${spokenName(thing)} ${clearing ? 'loses its ears and becomes deaf' : 'grows ears and can now hear'}.`,
      { speaker: thing, except: [thing] },
    );
  }
  if (name === 'ALIAS' && thing.type === 'player') notify(who, value === '' ? 'Alias removed.' : 'Alias set.');
  else if (!options.silent && !areQuiet(who, thing) && !attribute?.has(Attr.quiet))
    notify(who, `${systemName(thing)}/${name} - ${clearing ? 'Cleared' : 'Set'}.`);
  return true;
}

/** The attribute at `thing/name`, on an object that `who` controls. A `complaint` is made once the object is found. */
function controlledAttribute(who: MushObject, path: string, complaint?: string): [MushObject, Attribute] | undefined {
  const [objectName, name] = splitOnce(path, '/');
  if (!name) return refuse(who, 'You need to give an object/attribute pair.');
  const thing = matchOrTell(who, objectName);
  if (!thing) return undefined;
  if (!controls(who, thing)) return refuse(who, DENIED);
  if (complaint) return refuse(who, complaint);
  const attribute = ownAttribute(thing, upper(name));
  return attribute && canReadAttribute(who, thing, attribute) ? [thing, attribute] : refuse(who, 'No such attribute.');
}

/** `action` is `on`, `off`, or empty to ask. */
export function lockAttribute(who: MushObject, path: string, action: string): void {
  const on = /^(?:on|yes|1)$/i.test(action);
  const [thing, attribute] =
    (on || /^(?:off|no|0|)$/i.test(action) ? controlledAttribute(who, path) : refuse(who, 'Invalid argument.')) ?? [];
  if (!thing || !attribute) return;
  if (action === '') notify(who, `That attribute is ${attribute.has(Attr.locked) ? '' : 'un'}locked.`);
  else if (!canWriteAttribute(who, thing, attribute))
    notify(who, 'You need to be able to set the attribute to change its lock.');
  else {
    who.world.updateAttribute(
      thing,
      attribute,
      on ? attribute.flags | Attr.locked : attribute.flags & ~Attr.locked,
      on ? who.owner : attribute.owner,
    );
    notify(who, `Attribute ${on ? '' : 'un'}locked.`);
  }
}

export function chownAttribute(who: MushObject, path: string, ownerName: string): true | undefined {
  const owner = /^(?:me)?$/i.test(ownerName) ? who.owner : who.world.player(ownerName);
  const [thing, attribute] = controlledAttribute(who, path, owner ? undefined : "I can't find that player") ?? [];
  if (!thing || !attribute || !owner) return undefined;
  if (!canWriteAttribute(who, thing, attribute)) return refuse(who, "You don't have the permission to chown that.");
  if (owner !== who.owner && !who.wizard) return refuse(who, 'You can only chown an attribute to yourself.');
  who.world.updateAttribute(thing, attribute, attribute.flags, owner);
  notify(who, 'Attribute owner changed.');
  return true;
}

/** `path` is `thing` or `thing/pattern`. */
export function wipe(who: MushObject, path: string): Reply {
  const [objectName, pattern = ''] = splitOnce(path, '/');
  const thing = matchOrTell(who, objectName, Match.nearby);
  if (!thing) return undefined;
  if ((!who.wizard && !sameOwner(who, thing)) || (thing.isGod && !who.isGod)) return refuse(who, DENIED);
  const sweeping = /^$|[*?]/.test(pattern);
  if (sweeping && thing.is('SAFE')) return refuse(who, 'That object is protected.');
  const before = thing.attributes.size;
  for (const { attribute } of searchAttributes(who, thing, pattern)) {
    const { name } = attribute;
    const refusal =
      sweeping && attribute.has(Attr.wizard) && !who.isGod ? undefined : clearAttribute(who, thing, name, true);
    if (refusal === 'safe') notify(who, explain(refusal, name));
    else if (refusal === 'permission') notify(who, `Unable to wipe attribute ${name}`);
    else if (refusal === 'branch')
      notify(who, `Attribute ${name} cannot be wiped because a child attribute cannot be wiped.`);
  }
  const count = before - thing.attributes.size;
  return notify(who, `${count === 1 ? 'One attribute' : `${count || 'No'} attributes`} wiped.`);
}

/** `@set thing/pattern=flags`. */
export function setAttributeFlags(who: MushObject, thing: MushObject, pattern: string, list: string): Reply {
  const { set = 0, clear = 0 } = attributeFlagNames.parseChanges(list) ?? {};
  const forbidden = Attr.internal | (who.privileged ? 0 : Attr.mortalDark) | (seesAll(who) ? 0 : Attr.wizard);
  if ((set | clear) === 0 || (set | clear) & forbidden) return refuse(who, 'Unrecognized attribute flag.');
  if (((set | clear) & ~Attr.branch) === 0) return refuse(who, 'What flag do you want to set?');
  let changed = 0;
  for (const { attribute } of searchAttributes(who, thing, pattern)) {
    const label = `${systemName(thing)}/${attribute.name}`;
    if (!canWriteAttribute(who, thing, attribute, (clear & Attr.safe) !== 0)) {
      notify(who, `You cannot change that flag on ${label}`);
      continue;
    }
    changed++;
    who.world.updateAttribute(thing, attribute, (attribute.flags & ~clear) | set);
    if (areQuiet(who, thing) || attribute.has(Attr.quiet)) continue;
    if (clear) notify(who, `${label} - ${attributeFlagNames.names(clear & ~Attr.branch)} reset.`);
    if (set) notify(who, `${label} - ${attributeFlagNames.names(set & ~Attr.branch)} set.`);
    if (set & Attr.regexp) warnIfUnanchored(who, thing, attribute);
  }
  if (changed === 0) refuse(who, 'No attribute found to change.');
}
