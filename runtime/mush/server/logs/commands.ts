/** @log and @logwipe. */
import { existsSync } from 'node:fs';
import { type Call, commandGroup } from '../../game/declare.ts';
import { leadingInteger } from '../../values/numbers.ts';
import { LOGS, type LogKind, logName, logWizard } from '../../world/logs.ts';
import { SIZE_POLICIES, shrink } from './files.ts';
import { logPath } from './keeper.ts';

const KINDS = Object.keys(LOGS) as LogKind[];

const kindOf = ({ switches }: Call): LogKind | undefined => KINDS.find((kind) => switches.has(kind));

function log(call: Call): string {
  const { who, left, switches } = call;
  const kind = kindOf(call) ?? 'cmd';
  if (switches.has('recall')) {
    const lines = who.world.recentLogs.get(kind) ?? [];
    return ['Begin log recall.', ...lines.slice(-Math.max(0, leadingInteger(left))), 'End log recall.'].join('\n');
  }
  who.world.log(`LOG: ${logName(who)}: ${left}`, kind);
  return 'Logged.';
}

function wipe(call: Call): string {
  const { who, left, switches } = call;
  const { world } = who;
  const kind = kindOf(call) ?? 'err';
  if (left !== world.config.log_wipe_passwd) {
    logWizard(who, `Invalid attempt to wipe the ${LOGS[kind].name} log`);
    return 'Wrong password.';
  }
  const path = logPath(world, kind);
  try {
    if (path === undefined) world.recentLogs.delete(kind);
    else if (existsSync(path)) shrink(path, SIZE_POLICIES.find((policy) => switches.has(policy)) ?? 'wipe');
  } catch (error) {
    return `The log could not be wiped: ${(error as Error).message}`;
  }
  world.log(`RPT: ${LOGS[kind].name} log wiped.`);
  return 'Log wiped.';
}

export const logging = commandGroup('Running the game', {
  '@log': {
    usage: 'text',
    summary: 'Writes to a log; /recall shows its last lines.',
    switches: `${KINDS.join(' ')} recall`,
    restrict: 'nogagged wizard',
    run: log,
  },
  '@logwipe': {
    usage: 'password',
    summary: "Empties, trims or rotates a log's file.",
    switches: [...KINDS, ...SIZE_POLICIES].join(' '),
    restrict: 'god nogagged',
    run: wipe,
  },
});
