/** What a game says and does in telnet's own language, as PennMUSH does. */
import type { Connection } from '../../host/net/connection.ts';
import {
  ARE_YOU_THERE,
  DO,
  DONT,
  dataOf,
  IAC,
  SUBNEGOTIATION,
  subnegotiation,
  TelnetOption,
  WILL,
  WONT,
} from '../../host/net/telnet.ts';

const { suppressGoAhead, terminalType, windowSize, lineMode, charset, mssp, gmcp } = TelnetOption;

/** Sent first. A client that answers is known to speak telnet, and only then gets the offers. */
export const TELNET_GREETING = IAC + DO + lineMode;
const OFFERS = [DO + terminalType, DO + windowSize, WILL + charset, WILL + mssp, WILL + gmcp];
const KNOWN_OPTIONS = new Set<string>([suppressGoAhead, terminalType, windowSize, lineMode, charset, mssp, gmcp]);

const [REQUEST, ACCEPTED, REJECTED] = ['\x01', '\x02', '\x03'];
const CHARSETS = ['UTF-8', 'ISO-8859-1', 'US-ASCII', 'ASCII', 'x-penn-def'];
/** The client edits each line itself, and turns tabs into spaces. */
const EDIT_LOCALLY = '\x01\x09';

/** The size of a window whose client does not know it. */
export const [USUAL_WIDTH, USUAL_HEIGHT] = [78, 24];

/** What negotiation learns about a client, and needs from its session. */
export interface TelnetPeer {
  readonly connection: Connection;
  readonly options: { stripAccents: boolean; promptNewlines: boolean };
  telnet: boolean;
  gmcp: boolean;
  width: number;
  height: number;
  terminal: string;
  writeBytes(bytes: string): void;
  /** The names and values that crawlers are told by MSSP. */
  describeGame(): readonly (readonly [string, string])[];
}

const printable = (text: string): string => text.replace(/[\0-\x1f\x7f]/g, '');

export function sendGmcp(peer: TelnetPeer, message: string): void {
  peer.writeBytes(subnegotiation(gmcp, peer.connection.encode(message)));
}

/** Acts on one whole command from the client. */
export function negotiate(peer: TelnetPeer, command: string): void {
  const [, verb, option] = command;
  if (!peer.telnet) peer.writeBytes(OFFERS.map((offer) => IAC + offer).join(''));
  peer.telnet = true;
  if (verb === ARE_YOU_THERE) peer.writeBytes("\r\n*** AYT received, I'm here ***\r\n");
  else if (verb === SUBNEGOTIATION) hearReport(peer, option, dataOf(command));
  else if (verb === DO || verb === WILL) agree(peer, verb, option);
}

function agree(peer: TelnetPeer, verb: string, option: string): void {
  const report = (data: string): void => peer.writeBytes(subnegotiation(option, data));
  if (!KNOWN_OPTIONS.has(option)) peer.writeBytes(IAC + (verb === DO ? WONT : DONT) + option);
  else if (option === terminalType) report(REQUEST);
  else if (option === lineMode) report(EDIT_LOCALLY);
  else if (option === gmcp) peer.gmcp = true;
  else if (option === mssp) {
    const facts = peer.describeGame().map(([name, value]) => `\x01${printable(name)}\x02${printable(value)}`);
    report(peer.connection.encode(facts.join('')));
  } else if (option === charset && verb === DO) report(`${REQUEST};${CHARSETS.join(';')}`);
  else if (option === suppressGoAhead && verb === DO) {
    peer.writeBytes(IAC + WILL + option + IAC + DO + option);
    peer.options.promptNewlines = true;
  }
}

function hearReport(peer: TelnetPeer, option: string, data: string): void {
  const size = (at: number): number => data.charCodeAt(at) * 256 + data.charCodeAt(at + 1);
  if (option === windowSize && data.length === 4) {
    peer.width = size(0) || USUAL_WIDTH;
    peer.height = size(2) || USUAL_HEIGHT;
  } else if (option === terminalType && data[0] === '\0') peer.terminal = printable(data) || 'unknown';
  else if (option === charset && data[0] === ACCEPTED) adoptCharset(peer, data.slice(1));
  else if (option === charset && data[0] === REQUEST) chooseCharset(peer, data.slice(2).split(data[1]));
  else if (option === gmcp) hearGmcp(peer, peer.connection.decode(data));
}

function adoptCharset({ connection, options }: TelnetPeer, name: string): void {
  if (/^(?:US-)?ASCII$/i.test(name)) options.stripAccents = true;
  // A WebSocket's text is UTF-8 whatever is agreed.
  else if (connection.transport.kind !== 'stream') return;
  else if (/^UTF-8$/i.test(name)) connection.charset = 'utf-8';
  else if (/^ISO-8859-1$/i.test(name)) connection.charset = 'latin-1';
}

/** Some clients do the asking themselves. */
function chooseCharset(peer: TelnetPeer, offered: string[]): void {
  const choice = CHARSETS.find((ours) => offered.some((name) => name.toUpperCase() === ours));
  peer.writeBytes(subnegotiation(charset, choice ? ACCEPTED + choice : REJECTED));
  if (choice) adoptCharset(peer, choice);
}

function hearGmcp(peer: TelnetPeer, message: string): void {
  const [, name, json] = /^(\S*) ?(.*)$/s.exec(message) as RegExpExecArray;
  let data: { client?: unknown } | null;
  try {
    data = json === '' ? null : JSON.parse(json);
  } catch {
    return;
  }
  if (/^Core\.Ping$/i.test(name)) sendGmcp(peer, 'Core.Ping');
  else if (/^Core\.Hello$/i.test(name) && typeof data?.client === 'string')
    peer.terminal = printable(data.client).replace(/[^\0-\xff]/gu, '?') || 'unknown';
}
