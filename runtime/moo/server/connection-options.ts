import { IAC, TelnetOption, WILL, WONT } from '../../host/net/telnet.ts';
import {
  E_INVARG,
  isInt,
  isTrue,
  List,
  listOf,
  MooMap,
  mapGet,
  mapOf,
  raise,
  toArray,
  type Value,
} from '../values/index.ts';
import { INTRINSIC_COMMANDS, intrinsicNamed } from './interpreter.ts';
import type { Session } from './session.ts';

export interface ConnectionOption {
  get(session: Session): Value;
  /** Raises `E_INVARG` for a value that makes no sense. */
  set(session: Session, value: Value): void;
}

const LONGEST_KEEP_ALIVE_SETTING = 32767;

function flag(get: (session: Session) => boolean, set: (session: Session, on: boolean) => void): ConnectionOption {
  return { get: (session) => Number(get(session)), set: (session, value) => set(session, isTrue(value)) };
}

function chooseIntrinsics(value: Value): readonly string[] {
  if (isInt(value)) return value === 0 ? [] : INTRINSIC_COMMANDS;
  if (!(value instanceof List)) raise(E_INVARG);
  const chosen = toArray(value).map((word) => (typeof word === 'string' && intrinsicNamed(word)) || raise(E_INVARG));
  return INTRINSIC_COMMANDS.filter((name) => chosen.includes(name));
}

function setKeepAlive(session: Session, value: Value): void {
  if (!isInt(value) && !(value instanceof MooMap)) raise(E_INVARG);
  const settings = { ...session.keepAlive, enabled: Number(isTrue(value)) };
  for (const key of ['idle', 'interval', 'count'] as const) {
    const wanted = value instanceof MooMap ? mapGet(value, key) : undefined;
    if (isInt(wanted) && wanted > 0)
      settings[key] = wanted > LONGEST_KEEP_ALIVE_SETTING ? raise(E_INVARG) : Number(wanted);
  }
  session.keepAlive = settings;
  session.connection.socket?.setKeepAlive(isTrue(value), settings.idle * 1000);
}

/** In the order of `connection_options()`. */
export const CONNECTION_OPTIONS = new Map<string, ConnectionOption>(
  Object.entries<ConnectionOption>({
    binary: flag(
      (session) => session.binary,
      (session, on) => {
        session.binary = on;
      },
    ),
    'flush-command': {
      get: ({ inbox }) => inbox.flushCommand,
      set({ inbox }, value) {
        inbox.flushCommand = typeof value === 'string' ? value : '';
      },
    },
    'hold-input': flag(
      ({ inbox }) => inbox.holdsInput,
      ({ inbox }, on) => {
        inbox.holdsInput = on;
        inbox.wake();
      },
    ),
    'disable-oob': flag(
      ({ inbox }) => inbox.ignoresOutOfBand,
      ({ inbox }, on) => {
        inbox.ignoresOutOfBand = on;
        inbox.wake();
      },
    ),
    'intrinsic-commands': {
      get: ({ inbox }) => listOf([...inbox.interpreter.intrinsics]),
      set({ inbox }, value) {
        inbox.interpreter.intrinsics = chooseIntrinsics(value);
      },
    },
    'client-echo': flag(
      (session) => session.clientEchoes,
      (session, on) => {
        session.clientEchoes = on;
        session.write(IAC + (on ? WONT : WILL) + TelnetOption.echo);
      },
    ),
    'keep-alive': { get: (session) => mapOf(Object.entries(session.keepAlive)), set: setKeepAlive },
  }),
);
