import { BitNames } from './bit-names.ts';
import { NameTable } from './name-table.ts';
import { Types } from './object.ts';
import { upper, words } from './text.ts';

/** Who may set, clear or see a flag. */
export const Perm = {
  trusted: 1,
  owned: 2,
  royalty: 4,
  wizard: 8,
  god: 16,
  internal: 32,
  dark: 64,
  mdark: 128,
  odark: 256,
  disabled: 512,
  log: 1024,
  event: 2048,
} as const;

export const permissionNames = new BitNames(Object.entries(Perm).map(([name, bit]) => [bit, '', name]));

export const typeNames = new BitNames([
  [Types.player, 'P', 'player'],
  [Types.room, 'R', 'room'],
  [Types.exit, 'E', 'exit'],
  [Types.thing, 'T', 'thing'],
]);

/** A flag or a power. */
export interface Flag {
  /** As it is shown. */
  readonly name: string;
  /** The name in capitals, as objects hold it. */
  readonly key: string;
  letter: string;
  /** A sum of `Types`. */
  types: number;
  /** Sums of `Perm`. */
  setBy: number;
  clearBy: number;
}

/** The flags or the powers of a game. */
export class FlagTable extends NameTable<Flag> {
  /** In the order in which an object's flags are shown. */
  all: Flag[] = [];
  /** PennMUSH offers a name in place of an unknown one only in a game that it has loaded, not in a fresh one. */
  offersHints = false;

  /** Adds a flag at the end, or replaces the one of that name. */
  define(definition: Omit<Flag, 'key'>, aliases: readonly string[] = []): Flag {
    const key = upper(definition.name);
    const known = this.get(key);
    if (known?.key === key) this.remove(known);
    const { name, letter, types, setBy, clearBy } = definition;
    const flag = { name, key, letter, types, setBy, clearBy };
    this.all.push(flag);
    for (const each of [key, ...aliases]) this.set(upper(each), flag);
    return flag;
  }

  override remove(flag: Flag): void {
    super.remove(flag);
    this.all = this.all.filter((other) => other !== flag);
  }

  aliasesOf(flag: Flag): string[] {
    return this.namesOf(flag).filter((name) => name !== flag.key);
  }

  /** The enabled flag for `types` that a name, an abbreviation or a letter stands for. */
  find(text: string, types: number = Types.any): Flag | undefined {
    const named = this.complete(upper(text));
    if (named && !(named.setBy & Perm.disabled)) return named.types & types ? named : undefined;
    return this.findLetter(text, types);
  }

  findLetter(letter: string, types: number): Flag | undefined {
    if (letter.length !== 1) return undefined;
    for (const flag of this.all)
      if (flag.letter === letter && flag.types & types && !(flag.setBy & Perm.disabled)) return flag;
    return undefined;
  }
}

/** Names with aliases, letter, types, who sets it, who clears it. A dash is "none" or "any". */
const FLAGS = `
  CHOWN_OK C RET
  DARK D
  GOING G - internal internal
  HAVEN H P
  TRUST/INHERIT I - trusted trusted
  LINK_OK L
  OPAQUE O
  QUIET Q
  STICKY S
  UNFINDABLE U
  VISUAL V
  WIZARD W - trusted,wizard,log trusted,wizard
  SAFE X
  AUDIBLE a
  DEBUG/TRACE b
  NO_WARN/NOWARN w
  ENTER_OK e
  HALT h
  NO_COMMAND/NOCOMMAND n
  LIGHT l
  ROYALTY r - trusted,royalty,log trusted,royalty
  TRANSPARENT t
  VERBOSE v
  ANSI A P
  COLOR/COLOUR C P
  MONITOR/LISTENER/WATCHER M PRT
  NOSPOOF " - odark odark
  SHARED/ZONE Z P
  TRACK_MONEY - P
  CONNECTED c P internal internal
  GAGGED g P wizard wizard
  MYOPIC m P
  TERSE x PT
  JURY_OK/JURYOK j P royalty royalty
  JUDGE J P royalty royalty
  FIXED F P wizard wizard
  UNREGISTERED ? P royalty royalty
  ON-VACATION/VACATION o P
  SUSPECT s - wizard,mdark,log wizard,mdark
  PARANOID - - odark odark
  NOACCENTS ~ P
  DESTROY_OK/DEST_OK d T
  PUPPET p RT
  NO_LEAVE/NOLEAVE N T
  LISTEN_PARENT/^ ^ PRT
  Z_TEL Z RT
  ABODE A R
  FLOATING F R
  JUMP_OK/TEL_OK/TELOK/TEL-OK J R
  NO_TEL N R
  UNINSPECTED u R royalty royalty
  CLOUDY x E
  GOING_TWICE - - internal,dark internal,dark
  KEEPALIVE k P
  NO_LOG - - wizard,mdark,log wizard,mdark
  OPEN_OK - R
  MISTRUST m RET trusted trusted
  ORPHAN i
  HEAVY - - royalty
  LOUD - - royalty
  HEAR_CONNECT - P royalty
  CHAN_USEFIRSTMATCH/CHAN_FIRSTMATCH/CHAN_MATCHFIRST - - trusted trusted
  XTERM256/COLOR256 - P
  MONIKER - - royalty royalty`;

const POWERS = `Announce/@wall/wall Boot Builder Chat_Privs Functions Guest Halt Hide Idle Immortal Link_Anywhere Login
  Long_Fingers No_Pay No_Quota/free_quota Open_Anywhere Pemit_All Player_Create Poll Queue Quotas Search See_All See_Queue
  Tport_Anything/tel_anything Tport_Anywhere/tel_anywhere Can_spoof/Can_nspemit`;

/** Powers that their holder may give up. */
const OPTIONAL_POWERS =
  'SQL_OK/Use_SQL Send_OOB/Pueblo_Send DEBIT/steal_money MANY_ATTRIBS HOOK CAN_DARK PICK_DBREFS CAN_HTTP';

export function standardFlags(): FlagTable {
  const table = new FlagTable();
  const permissions = (list = '') => permissionNames.parse(list.replaceAll(',', ' '));
  for (const line of FLAGS.trim().split('\n')) {
    const [names, letter, types = '-', setBy, clearBy] = words(line);
    const [name, ...aliases] = names.split('/');
    const definition = { name, letter: letter === '-' ? '' : letter, types: typeNames.parse(types) || Types.any };
    table.define({ ...definition, setBy: permissions(setBy), clearBy: permissions(clearBy) }, aliases);
  }
  return table;
}

export function standardPowers(): FlagTable {
  const table = new FlagTable();
  for (const [list, clearBy] of [
    [POWERS, Perm.wizard],
    [OPTIONAL_POWERS, 0],
  ] as const) {
    for (const names of list.split(/\s+/)) {
      const [name, ...aliases] = names.split('/');
      const types = name === 'CAN_DARK' ? Types.player : Types.any;
      table.define({ name, letter: '', types, setBy: Perm.wizard | Perm.log, clearBy }, aliases);
    }
  }
  return table;
}
