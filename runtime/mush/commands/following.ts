import { dismissAll, isVisibleTo, listed, type Role, record, unfollowAll } from '../actions/following.ts';
import { commandGroup } from '../game/declare.ts';
import { single } from '../game/replies.ts';
import type { Reply } from '../values/reply.ts';
import { failLock, perform, verb } from '../world/deeds.ts';
import { passesLock } from '../world/locks.ts';
import { Match, match } from '../world/match.ts';
import { systemName } from '../world/names.ts';
import { notify } from '../world/notify.ts';
import type { MushObject } from '../world/object.ts';

const follows = (follower: MushObject, leader: MushObject): boolean => listed(follower, 'FOLLOWING').includes(leader);

function change(follower: MushObject, leader: MushObject, following: boolean): void {
  const [word, name] = following ? ['begin', 'FOLLOW'] : ['stop', 'UNFOLLOW'];
  record(follower, leader, following);
  notify(leader, `${systemName(follower)} ${word}s following you.`);
  perform(follower, leader, verb(name, { selfText: `You ${word} following ${systemName(leader)}.` }));
}

function follow(who: MushObject, name: string): Reply {
  const leader = match(who, name, Match.nearby);
  if (leader === 'ambiguous') return "I can't tell which one to follow.";
  if (!leader || (leader.type === 'player' && !leader.is('CONNECTED')) || !isVisibleTo(who, leader))
    return "You don't see that here.";
  if (!leader.isMobile) return 'You can only follow players and things.';
  if (leader === who) return 'You chase your tail for a while and feel silly.';
  if (follows(who, leader)) return `You're already following ${systemName(leader)}.`;
  if (passesLock(who, leader, 'Follow')) return change(who, leader, true);
  failLock(who, leader, 'Follow', "You're not allowed to follow.");
}

export const following = commandGroup('Moving', {
  follow: {
    usage: '[leader]',
    summary: 'Follows someone wherever they walk, or lists who follows whom.',
    restrict: 'player thing nogagged',
    run({ who, left }) {
      if (left !== '') return follow(who, left);
      const names = (role: Role): string =>
        listed(who, role)
          .map(({ name }) => name)
          .join(', ');
      notify(who, `You are following: ${names('FOLLOWING')}`);
      return `You are followed by: ${names('FOLLOWERS')}`;
    },
  },
  unfollow: {
    usage: '[leader]',
    summary: 'Stops following someone, or everyone.',
    restrict: 'player thing nogagged',
    run({ who, left }) {
      if (left === '') {
        unfollowAll(who, true);
        return 'You stop following anyone.';
      }
      const leader = single(
        who,
        match(who, left, Match.objects),
        "I don't see that here.",
        "I can't tell which one to stop following.",
      );
      return (
        leader && (follows(who, leader) ? change(who, leader, false) : `You're not following ${systemName(leader)}.`)
      );
    },
  },
  dismiss: {
    usage: '[follower]',
    summary: 'Stops someone, or everyone, following you.',
    restrict: 'player thing',
    run({ who, left }) {
      if (left === '') {
        dismissAll(who, true);
        return 'You dismiss all your followers.';
      }
      const follower = single(who, match(who, left, Match.objects), "I don't recognize who you want to dismiss.");
      return (
        follower &&
        (follows(follower, who) ? change(follower, who, false) : `${systemName(follower)} isn't following you.`)
      );
    },
  },
  desert: {
    usage: '[object]',
    summary: 'Both unfollows and dismisses.',
    restrict: 'player thing',
    run({ who, left }) {
      if (left === '') {
        dismissAll(who, true);
        unfollowAll(who, true);
        return "You desert everyone you're leading or following.";
      }
      const other = single(who, match(who, left, Match.objects), "I don't recognize who you want to desert.");
      if (!other) return undefined;
      if (!follows(other, who) && !follows(who, other))
        return `${systemName(other)} isn't following you, nor vice versa.`;
      change(other, who, false);
      return change(who, other, false);
    },
  },
});
