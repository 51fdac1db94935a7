import type { MushObject } from './object.ts';

export type ColorStyle = 'plain' | 'hilite' | '16color' | 'xterm256';

/** What a player's flags ask for. */
export const colorStyleOf = (player: MushObject): ColorStyle =>
  player.is('XTERM256') ? 'xterm256' : player.is('COLOR') ? '16color' : player.is('ANSI') ? 'hilite' : 'plain';

/** One connection, as the game sees it. Times are seconds since the epoch. */
export interface Session {
  /** The number that WHO shows and that functions accept in place of a player. */
  readonly descriptor: number;
  readonly host: string;
  readonly address: string;
  /** Whether it is encrypted. */
  readonly secure: boolean;
  /** What the client chose with SOCKSET. */
  readonly options: { readonly stripAccents: boolean; readonly promptNewlines: boolean };
  /** Undefined until it logs in. Change it with `World.seat`. */
  player: MushObject | undefined;
  connectedAt: number;
  lastActive: number;
  commandCount: number;
  bytesReceived: number;
  bytesSent: number;
  hidden: boolean;
  /** Whether the client has answered telnet negotiation. */
  telnet: boolean;
  /** Whether it has agreed to GMCP. */
  readonly gmcp?: boolean;
  readonly webSocket?: boolean;
  width: number;
  height: number;
  terminal: string;
  /** What colour it gets: its own choice, or else what its player's flags ask for. */
  readonly colorStyle: ColorStyle;
  /** Changes an option as SOCKSET does, or without `name` lists them, and gives the reply. */
  configure(name?: string, value?: string): string;
  /** Sends marked-up text, ending it as a line or as a prompt. */
  send(text: string, ending?: 'line' | 'prompt'): void;
  /** Sends a package's data by GMCP or on a WebSocket's JSON channel. False if the client has neither. */
  sendOutOfBand?(name: string, json: string | undefined): boolean;
  /** Disconnects, announcing it. The PLAYER`DISCONNECT event gets `reason`, and `cause` as its enactor. */
  close(reason: string, cause?: MushObject): void;
}
