/** Builtins that take input from a player's queue, or change it. */
import { HttpReader } from '../server/http-reader.ts';
import { type Inbox, kindOf } from '../server/inbox.ts';
import { serverOf } from '../server/server.ts';
import type { Frame } from '../tasks/frame.ts';
import { park } from '../tasks/unwinding.ts';
import { waitFor } from '../tasks/wait-for.ts';
import { E_INVARG, E_PERM, E_QUOTA, foldCase, isTrue, listOf, mapOf, type Obj, raise } from '../values/index.ts';
import { isWizard } from '../world/record.ts';
import { builtin } from './declare.ts';
import { checkActsFor } from './object-arguments.ts';

/** The weight of waiting input beyond which `force_input()` is refused. */
const MOST_FORCED_INPUT = 16 * 1024 * 1024;
/** As for a line that is typed. It is split into words outside any task, where no other limit applies. */
const LONGEST_FORCED_LINE = 5 * 1024 * 1024;

/** Without `who`, only a wizard may read, and only in the task of the player's latest line. */
function inboxToRead({ world, programmer, task }: Frame, who: Obj | undefined): Inbox {
  const inbox = serverOf(world).inboxes.get(who ?? task.root.player);
  const isAllowed =
    who === undefined
      ? isWizard(programmer) && inbox?.lastTaskId === task.id
      : isWizard(programmer) || who.record?.owner === programmer;
  if (!isAllowed) raise(E_PERM);
  return inbox === undefined || inbox.isExhausted ? raise(E_INVARG) : inbox;
}

function awaitInput(frame: Frame, inbox: Inbox, http: HttpReader | null): undefined {
  if (inbox.reader !== null) raise(E_INVARG);
  return park(frame, (task) => inbox.startReading(task, http));
}

export const inputBuiltins = [
  builtin({
    name: 'read',
    params: ['obj who?', 'any nonBlocking?'],
    returns: 'any',
    waits: true,
    summary: 'Waits for the next line from a connection. With `nonBlocking`, gives 0 at once if there is none.',
    run(frame, who, nonBlocking) {
      const inbox = inboxToRead(frame, who);
      return isTrue(nonBlocking ?? 0) ? (inbox.readNow() ?? 0) : awaitInput(frame, inbox, null);
    },
  }),
  builtin({
    name: 'read_http',
    params: ['str kind', 'obj who?'],
    returns: 'any',
    waits: true,
    summary:
      'Reads a `"request"` or `"response"` from binary strings. Gives a map of its `method`, `uri`, `status`, `headers`, `body` and `upgrade`, or of `error`.',
    run(frame, word, who) {
      const kind = foldCase(word);
      if (kind !== 'request' && kind !== 'response') raise(E_INVARG);
      return awaitInput(frame, inboxToRead(frame, who), new HttpReader(kind, frame.world.options.stringBytes));
    },
  }),
  builtin({
    name: 'read_stdin',
    params: [],
    returns: 'any',
    waits: true,
    wizardOnly: true,
    origin: 'LambdaMOO',
    summary: "Waits for a line on the server's standard input. Raises `E_INVARG` at its end.",
    run(frame) {
      const read = serverOf(frame.world).readStandardInput ?? raise(E_INVARG);
      return waitFor(frame, async () => (await read()) ?? raise(E_INVARG), { description: 'stdin-waiting' });
    },
  }),
  builtin({
    name: 'force_input',
    params: ['obj who', 'str line', 'any atFront?'],
    returns: 'count',
    summary: 'Queues a line as if the player had typed it.',
    run(frame, who, line, atFront) {
      checkActsFor(frame, who);
      const inbox = serverOf(frame.world).inboxOf(who);
      if (inbox.lines.weight > MOST_FORCED_INPUT || line.length > LONGEST_FORCED_LINE) raise(E_QUOTA);
      inbox.add(line, kindOf(line), isTrue(atFront ?? 0));
      return 0;
    },
  }),
  builtin({
    name: 'flush_input',
    params: ['obj who', 'any report?'],
    returns: 'count',
    summary: "Drops a player's pending input; with `report`, tells the player what was dropped.",
    run(frame, who, report) {
      checkActsFor(frame, who);
      serverOf(frame.world)
        .inboxes.get(who)
        ?.flush(isTrue(report ?? 0));
      return 0;
    },
  }),
  builtin({
    name: 'queue_info',
    params: ['obj who?'],
    returns: 'any',
    summary: "The players who have a queue, or how many tasks wait in one. A wizard gets a map of the queue's state.",
    run({ world, programmer }, who) {
      const lanes = world.tasks.lanes.byPlayer;
      if (who === undefined) return listOf([...lanes.keys()]);
      const lane = lanes.get(who);
      if (lane === undefined || !isWizard(programmer) || world.settings.legacy) return lane?.backgroundCount ?? 0;
      const inbox = serverOf(world).inboxes.get(who);
      const info = {
        player: who,
        handler: inbox?.handler ?? world.system,
        connected: Boolean(inbox?.session),
        total_input_length: inbox?.lines.bytes ?? 0,
        last_input_task_id: inbox?.lastTaskId ?? 0,
        input_suspended: Boolean(inbox?.paused),
        usage: lane.active ? lane.rank : -1,
        num_bg_tasks: lane.backgroundCount,
        hold_input: Boolean(inbox?.holdsInput),
        disable_oob: Boolean(inbox?.ignoresOutOfBand),
        reading: Boolean(inbox?.reader),
        parsing: Boolean(inbox?.http),
        reading_task_id: inbox?.reader?.task.id ?? 0,
      };
      return mapOf(Object.entries(info));
    },
  }),
];
