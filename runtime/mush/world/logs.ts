/** PennMUSH's six logs, and the forms of their lines, which operators' scripts and LOG` events read. */
import { flagLetters } from './flags.ts';
import type { MushObject } from './object.ts';
import type { Session } from './session.ts';

/** By the switch of @log that names each. `name` is its key in `log_size_policy`, and `option` names its file. */
export const LOGS = {
  check: { name: 'checkpoint', option: 'checkpt_log' },
  cmd: { name: 'command', option: 'command_log' },
  conn: { name: 'connection', option: 'connect_log' },
  err: { name: 'error', option: 'error_log' },
  trace: { name: 'trace', option: 'trace_log' },
  wiz: { name: 'wizard', option: 'wizard_log' },
} as const;

export type LogKind = keyof typeof LOGS;

/** An object as logs name it: `One(#1PW)`. */
export const logName = (object: MushObject | undefined): string =>
  object ? `${object.name}(${object}${flagLetters(object.world.god, object)})` : '*NOTHING*';

/** Notes a use of a wizard's powers. */
export function logWizard(who: MushObject, text: string, target?: MushObject): void {
  who.world.log(`WIZ: ${logName(who)}${target ? ` --> ${logName(target)}` : ''}: ${text}`, 'wiz');
}

/** Notes a command or a function call. `cause` is its enactor or its caller. */
export function logCommand(who: MushObject, text: string, cause?: MushObject): void {
  if (who.is('NO_LOG')) return;
  const setting = cause && cause.id >= 0 ? `/ ${logName(cause)}` : `in ${logName(who.location)}`;
  who.world.log(`CMD: ${who.is('SUSPECT') ? 'SUSPECT' : ''} ${logName(who)} ${setting}: ${text}`, 'cmd');
}

export function logConnection(
  world: MushObject['world'],
  { descriptor, host, address }: Pick<Session, 'descriptor' | 'host' | 'address'>,
  text: string,
): void {
  world.log(`[${descriptor}/${host}/${address}] ${text}`, 'conn');
}
