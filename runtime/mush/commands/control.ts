/** Commands that run other commands. */

import { LOOP_TOKENS, SWITCH_TOKENS, spliceTokens } from '../../../compiler/softcode/holes.ts';
import { maySpeak } from '../actions/emits.ts';
import { evaluate } from '../eval/evaluate.ts';
import type { Captures } from '../eval/frame.ts';
import { type Call, commandGroup, type Declaration } from '../game/declare.ts';
import { type Entry, type Scope, scopeWith } from '../game/queue/entry.ts';
import { type Nesting, outOfTime } from '../game/queue/task.ts';
import { refuse } from '../game/replies.ts';
import { splitList } from '../values/lists.ts';
import type { Reply } from '../values/reply.ts';
import { clip, isTrue } from '../values/value.ts';
import { Attr } from '../world/attribute.ts';
import { logWizard } from '../world/logs.ts';
import { matchControlled } from '../world/match.ts';
import { hilite, speakerName } from '../world/names.ts';
import { notifyPlace, speechPlace } from '../world/notify.ts';
import { capture, captureOrCompare } from '../world/patterns.ts';

export const NESTING = 'inplace inline localize clearregs nobreak';

/** How a command's switches say to run its action list in place; undefined if it is to be queued. */
export function nestingOf(switches: ReadonlySet<string>, always = false): Nesting | undefined {
  const inPlace = switches.has('inplace');
  if (!always && !inPlace && !switches.has('inline')) return undefined;
  return {
    localize: inPlace || switches.has('localize'),
    clear: switches.has('clearregs'),
    noBreak: inPlace || switches.has('nobreak'),
  };
}

/** Who runs an action list, if not the same objects as run the calling code. */
type Roles = Partial<Omit<Entry, 'actions' | 'scope'>>;

/** An entry for `actions` that carries on the calling code. If it is `queued`, it takes a copy of the registers. */
export function sequel(
  { task, who }: Call,
  actions: string,
  queued: boolean,
  more: Scope = {},
  roles: Roles = {},
): Entry {
  const { executor = who, enactor = task.enactor, caller, typed } = roles;
  const scope = scopeWith(task.frame, more);
  return {
    executor,
    enactor,
    caller,
    typed,
    actions,
    scope: queued ? scopeWith(scope, { registers: task.frame.evaluation.registers.copy() }) : scope,
  };
}

/** Runs `actions` as part of the calling code: in place with `nesting`, and otherwise from the queue. */
function carryOn(call: Call, actions: string, nesting: Nesting | undefined, more?: Scope, roles?: Roles): void {
  const entry = sequel(call, actions, !nesting, more, roles);
  if (nesting) call.task.inline([entry], nesting);
  else call.game.queue.add(entry);
}

function stopIf(condition: boolean, summary: string): Declaration {
  const run = (call: Call): void => {
    if (isTrue(call.left) !== condition) return;
    call.task.broken = true;
    if (call.right !== '') carryOn(call, call.right, call.switches.has('queued') ? undefined : {});
  };
  return { usage: 'condition[=actions]', summary, switches: 'inline queued', right: 'action', run };
}

/** A queued list sees the captures around it wherever it has none of its own. */
function overlaid(own: Captures, outer: Captures | undefined): Captures {
  if (!outer) return own;
  const numbered = [...own.numbered, ...outer.numbered.slice(own.numbered.length)];
  return { numbered, named: new Map([...(outer.named ?? []), ...(own.named ?? [])]) };
}

function choose(call: Call, firstOnly: boolean): void {
  const { left: subject, rights, switches, task } = call;
  const nesting = nestingOf(switches);
  const take = (actions: string, own: Captures): void => {
    const captures = nesting ? own : overlaid(own, task.frame.captures);
    const switched = { subject, outer: task.frame.switched };
    carryOn(call, clip(spliceTokens(actions, SWITCH_TOKENS, () => subject)), nesting, { switched, captures });
  };
  let matched = false;
  let next = 0;
  for (; next + 1 < rights.length && !(matched && firstOnly); next += 2) {
    const pattern = evaluate(task.frame, rights[next]);
    const captures = switches.has('regexp')
      ? capture(pattern, subject, Attr.regexp)
      : captureOrCompare(pattern, subject);
    if (captures) take(rights[next + 1], captures);
    matched ||= captures !== undefined;
  }
  if (!matched && next < rights.length) take(rights[next], { numbered: [] });
  if (rights.length > 0 && !nesting && switches.has('notify')) call.game.enqueue(call.who, task.enactor, '@notify me');
}

function repeatOver(call: Call): Reply {
  const { left, right, switches, task } = call;
  const delimited = switches.has('delimit');
  if (right === '') return 'What do you want to do with the list?';
  if (delimited && left[1] !== ' ') return 'Separator must be one character.';
  const list = delimited ? left.slice(2) : left;
  const nesting = nestingOf(switches);
  // Made one at a time: each holds its own copy of the actions.
  function* rounds(): Generator<Entry> {
    for (const [index, item] of (list.trim() === '' ? [] : splitList(list, delimited ? left[0] : ' ')).entries()) {
      if (outOfTime(task.frame)) return;
      const actions = clip(spliceTokens(right, LOOP_TOKENS, (token) => (token === '##' ? item : String(index + 1))));
      yield sequel(call, actions, !nesting, {
        loop: { item, position: index + 1, outer: task.frame.loop },
      });
    }
  }
  if (nesting) task.inline(rounds(), nesting);
  else for (const entry of rounds()) call.game.queue.add(entry);
  return undefined;
}

const SWITCH: Omit<Declaration, 'summary' | 'run'> = {
  usage: 'text=pattern,actions[,pattern,actions…][,default]',
  right: 'raw list',
};

export const control = commandGroup('Control flow', {
  '@@': { usage: 'comment', summary: 'Does nothing.', left: 'raw', run: () => undefined },
  '@break': stopIf(true, 'Stops the action list if the condition is true, running the actions instead.'),
  '@assert': stopIf(false, 'Stops the action list if the condition is false, running the actions instead.'),
  '@ifelse': {
    usage: 'condition=actions[,otherwise]',
    summary: 'Runs one of two action lists in place.',
    aliases: ['@if'],
    right: 'raw list',
    run: (call) => carryOn(call, call.rights[isTrue(call.left) ? 0 : 1] ?? '', {}),
  },
  '@skip': {
    usage: 'condition=actions',
    summary: 'Runs the actions in place unless the condition is true.',
    switches: 'ifelse',
    right: 'raw list',
    run(call) {
      const [first = '', second = ''] = call.rights;
      const [whenTrue, whenFalse] = call.switches.has('ifelse') ? [first, second] : ['', first];
      carryOn(call, isTrue(call.left) ? whenTrue : whenFalse, {});
    },
  },
  '@switch': {
    ...SWITCH,
    summary: 'Runs the actions of every pattern that the text matches.',
    aliases: ['@sw'],
    switches: `notify first all regexp ${NESTING}`,
    restrict: 'nogagged',
    run: (call) => choose(call, call.switches.has('first')),
  },
  '@select': {
    ...SWITCH,
    summary: 'Runs the actions of the first pattern that the text matches.',
    switches: `notify regexp ${NESTING}`,
    run: (call) => choose(call, true),
  },
  '@dolist': {
    usage: 'list=actions',
    summary: 'Runs the actions once for each item.',
    switches: `notify delimit ${NESTING}`,
    right: 'action',
    run(call) {
      const complaint = repeatOver(call);
      if (call.switches.has('notify')) carryOn(call, '@notify me', nestingOf(call.switches));
      return complaint;
    },
  },
  '@retry': {
    usage: 'condition[=arguments]',
    summary: 'Starts the action list again if the condition is true.',
    right: 'raw list',
    restrict: 'nogagged',
    run({ task, left, rights, hasRight }) {
      task.restarting = isTrue(left);
      if (task.restarting && hasRight) task.frame.args = rights.map((source) => evaluate(task.frame, source));
    },
  },
  '@force': {
    usage: 'object=actions',
    summary: 'Has an object that you control run the actions. `#12 actions` does the same.',
    switches: `noeval ${NESTING}`,
    right: 'text or action',
    restrict: 'nogagged',
    run(call) {
      const { who, right, switches, task } = call;
      const victim = matchControlled(who, call.left);
      if (!victim) return 'Sorry.';
      if (who.world.config.log_forces && (who.wizard || victim.owner.wizard)) {
        const kind = who.wizard ? `${victim.owner === who.owner ? '' : '** '}FORCE` : '** FORCE WIZ-OWNED';
        logWizard(who, `${kind}: ${right}`, victim);
      }
      const nesting = nestingOf(switches);
      return carryOn(
        call,
        right,
        nesting,
        {},
        { executor: victim, enactor: who, caller: nesting ? task.enactor : who },
      );
    },
  },
  teach: {
    usage: 'command',
    summary: 'Shows everyone here a command, then runs it.',
    switches: 'list',
    left: 'raw',
    run(call) {
      const { who, left, switches } = call;
      const place = speechPlace(who);
      if (!place || !maySpeak(who, place)) return undefined;
      if (left === '') return 'What command do you want to teach?';
      notifyPlace(place, `${speakerName(who)} types --> ${hilite(left)}`, { speaker: who, heard: true });
      return carryOn(call, left, { localize: true, noBreak: true }, {}, { caller: who, typed: !switches.has('list') });
    },
  },
  huh_command: {
    usage: '',
    summary: 'Answers a line that matches nothing.',
    left: 'raw',
    internal: true,
    run: () => 'Huh?  (Type "help" for help.)',
  },
  warn_on_missing: {
    usage: '',
    summary: 'When enabled, answers a command that starts with a function.',
    left: 'raw',
    internal: true,
    restrict: 'nobody',
    run: ({ who }) => refuse(who.owner, `No command found in code by ${who} - don't start code with functions.`),
  },
});
