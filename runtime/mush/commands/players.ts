/** Making players, and their passwords and quotas. */

import { createPlayer } from '../actions/players.ts';
import { evaluate } from '../eval/evaluate.ts';
import { type Call, commandGroup } from '../game/declare.ts';
import { leadingInteger } from '../values/numbers.ts';
import type { Reply } from '../values/reply.ts';
import { logWizard } from '../world/logs.ts';
import { countOwned, hasNoQuota, remainingQuota } from '../world/money.ts';
import { isPassword, systemName } from '../world/names.ts';
import { notify } from '../world/notify.ts';
import type { MushObject } from '../world/object.ts';
import { checkPassword, randomWord, setPassword } from '../world/passwords.ts';
import { controls, seesAll, wields } from '../world/permissions.ts';
import { isInteger } from '../world/text.ts';

/** A password is taken as it is typed, and evaluated when code gives it. */
const secret = ({ task }: Call, text: string): string => (task.session ? text : evaluate(task.frame, text));

function setQuota(player: MushObject, limit: number): void {
  player.world.putAttribute(player, 'RQUOTA', String(Math.max(0, limit - countOwned(player))));
}

function quota({ who, left, right }: Call, setting: boolean): Reply {
  const player = left === '' || left === 'me' ? who.owner : who.world.player(left);
  if (!player) return 'No such player.';
  if (setting && !who.wizard) return 'Only wizards may change a quota.';
  if (!wields(who, 'QUOTAS') && !seesAll(who) && !controls(who, player))
    return "You can't look at someone else's quota.";
  const owned = countOwned(player);
  if (hasNoQuota(player) || !who.world.config.use_quota) return `Objects: ${owned}   Limit: UNLIMITED`;
  if (setting && right !== '')
    setQuota(player, leadingInteger(right) + (/^[-+]/.test(right) ? owned + remainingQuota(player) : 0));
  notify(who, `Objects: ${owned}   Limit: ${owned + remainingQuota(player)}`);
  if (setting && right === '') return 'What do you want to set the quota to?';
}

function allQuotas({ who, left, switches }: Call): string {
  if (!who.isGod) return 'Who do you think you are, GOD?';
  if (left !== '' && !isInteger(left)) return 'You can only set quotas to a number.';
  if (Number(left) < 0) return 'You can only set quotas to a positive number.';
  for (const player of who.world.objects.filter(({ type }) => type === 'player')) {
    const free = hasNoQuota(player);
    if (!switches.has('quiet'))
      notify(
        who,
        `${player.name}: Objects: ${countOwned(player)}   Limit: ${free ? 'UNLIMITED' : remainingQuota(player)}`,
      );
    if (!free && left !== '') setQuota(player, Number(left));
  }
  return left === '' ? 'Quotas not changed.' : `All quotas changed to ${Number(left)}.`;
}

export const players = commandGroup('Players', {
  '@pcreate': {
    usage: 'name=password[,dbref]',
    summary: 'Makes a player.',
    right: 'list',
    run({ who, left, rights }) {
      createPlayer(who, left, rights[0], rights[1]);
    },
  },
  '@password': {
    usage: 'old=new',
    summary: 'Changes your password.',
    left: 'raw',
    right: 'raw',
    restrict: 'player noguest',
    run(call) {
      const password = secret(call, call.right);
      if (!checkPassword(call.who, secret(call, call.left))) return 'The old password that you entered was incorrect.';
      if (!isPassword(password)) return 'Bad new password.';
      setPassword(call.who, password);
      return 'You have changed your password.';
    },
  },
  '@newpassword': {
    usage: 'player=password',
    summary: "Changes anyone's password.",
    switches: 'generate',
    right: 'raw',
    restrict: 'wizard',
    run(call) {
      const { who, left, switches } = call;
      const password = switches.has('generate') ? randomWord(12) : secret(call, call.right);
      const player = who.world.player(left);
      if (!player) return 'No such player.';
      if (password !== '' && !isPassword(password)) return 'Bad password.';
      if (player.isGod && !who.isGod) return "You cannot change that player's password.";
      setPassword(player, password);
      logWizard(who, '*** NEWPASSWORD ***', player);
      notify(who, `Password for ${systemName(player)} changed${switches.has('generate') ? ` to ${password}` : ''}.`);
      return notify(player, `Your password has been changed by ${systemName(who)}.`);
    },
  },
  '@quota': {
    usage: '[player[=limit]]',
    summary: 'Shows or sets how many objects a player may own.',
    switches: 'all set',
    right: 'text',
    run: (call) => (call.switches.has('all') ? allQuotas(call) : quota(call, call.switches.has('set'))),
  },
  '@squota': { usage: 'player=[+|-]limit', summary: 'Sets a quota.', right: 'text', run: (call) => quota(call, true) },
  '@allquota': {
    usage: '[limit]',
    summary: "Shows or sets everyone's quota.",
    switches: 'quiet',
    restrict: 'wizard quotas',
    run: allQuotas,
  },
  '@poor': {
    usage: 'amount',
    summary: "Sets everyone's money.",
    run({ who, left }) {
      const { world } = who;
      if (!who.isGod) return 'Only God can cause financial ruin.';
      const pennies = Math.max(0, Math.min(leadingInteger(left), world.config.max_pennies));
      for (const object of world.objects) if (object.type === 'player') world.update(object, { pennies });
      logWizard(who, `** POOR done ** Money supply reset to ${pennies} ${world.config.money_plural}.`);
      return `The money supply of all players has been reset to ${pennies} ${world.config.money_plural}.`;
    },
  },
});
