/** Commands that run other commands. */

import { maySpeak } from '../actions/emits.ts';
import { evaluate } from '../eval/evaluate.ts';
import { Choice, innerEntry, NESTING, nestingOf, Rounds, runInner, runOrQueue, stopList } from '../game/control.ts';
import { type Call, commandGroup, type Declaration } from '../game/declare.ts';
import type { Entry } from '../game/queue/entry.ts';
import { INLINE } from '../game/queue/task.ts';
import { refuse } from '../game/replies.ts';
import { isTrue } from '../values/value.ts';
import { logWizard } from '../world/logs.ts';
import { matchControlled } from '../world/match.ts';
import { hilite, speakerName } from '../world/names.ts';
import { notifyPlace, speechPlace } from '../world/notify.ts';

function stopIf(condition: boolean, summary: string): Declaration {
  const run = ({ task, left, right, switches }: Call): void => {
    if (isTrue(left) === condition) stopList(task, switches, right);
  };
  const control = condition ? 'break' : 'assert';
  return { usage: 'condition[=actions]', summary, switches: 'inline queued', right: 'action', control, run };
}

function choose({ left, rights, switches, task }: Call, firstOnly: boolean): void {
  const choice = new Choice(task, switches, firstOnly, left);
  for (let at = 0; at + 1 < rights.length && choice.isOpen; at += 2)
    if (choice.matches(evaluate(task.frame, rights[at]))) choice.take(rights[at + 1]);
  if (rights.length % 2 === 1 && choice.defaults()) choice.take(rights[rights.length - 1]);
  choice.end(rights.length > 0);
}

function repeatOver({ game, who, left, right, switches, task }: Call): void {
  const rounds = new Rounds(task, switches, left, right);
  const body = rounds.items.length > 0 ? game.lists.loopBody(right, rounds.items.length, who) : undefined;
  rounds.code = body?.code;
  rounds.filling = body?.filling;
  // Made one at a time: each holds its own copy of the actions.
  function* entries(): Generator<Entry> {
    while (rounds.advance()) yield rounds.round();
  }
  if (rounds.nesting) task.inline(entries(), rounds.nesting);
  else while (rounds.advance()) rounds.runRound();
  rounds.end();
}

const SWITCH: Omit<Declaration, 'summary' | 'run'> = {
  usage: 'text=pattern,actions[,pattern,actions…][,default]',
  right: 'raw list',
  control: 'switch',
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
    control: 'ifelse',
    run: ({ task, left, rights }) => runInner(task, rights[isTrue(left) ? 0 : 1] ?? '', undefined, INLINE),
  },
  '@skip': {
    usage: 'condition=actions',
    summary: 'Runs the actions in place unless the condition is true.',
    switches: 'ifelse',
    right: 'raw list',
    control: 'skip',
    run(call) {
      const [first = '', second = ''] = call.rights;
      const [whenTrue, whenFalse] = call.switches.has('ifelse') ? [first, second] : ['', first];
      runInner(call.task, isTrue(call.left) ? whenTrue : whenFalse, undefined, INLINE);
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
    control: 'dolist',
    run: repeatOver,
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
      const entry = innerEntry(task, right, undefined, !nesting);
      runOrQueue(task, { ...entry, executor: victim, enactor: who, caller: nesting ? task.enactor : who }, nesting);
    },
  },
  teach: {
    usage: 'command',
    summary: 'Shows everyone here a command, then runs it.',
    switches: 'list',
    left: 'raw',
    run(call) {
      const { task, who, left, switches } = call;
      const place = speechPlace(who);
      if (!place || !maySpeak(who, place)) return undefined;
      if (left === '') return 'What command do you want to teach?';
      notifyPlace(place, `${speakerName(who)} types --> ${hilite(left)}`, { speaker: who, heard: true });
      const entry = { ...innerEntry(task, left, undefined, false), caller: who, typed: !switches.has('list') };
      task.inline([entry], { localize: true, noBreak: true });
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
