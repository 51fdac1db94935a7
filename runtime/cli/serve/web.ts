/** The flags for play from a browser, and the port that they open. */
import { BlockList, isIP, isIPv6 } from 'node:net';
import { type Command, InvalidArgumentError } from 'commander';
import { CommandError } from '../../host/command-error.ts';
import type { WebOptions } from '../../host/net/web-server.ts';

export interface WebFlags {
  readonly webPort?: number;
  readonly webOrigin?: string[];
  readonly webProxy?: BlockList;
}

/** The log names this many refused origins, so that a page cannot fill it. */
const MOST_REFUSALS_LOGGED = 20;

function addOrigin(text: string, earlier: string[] = []): string[] {
  if (text === '*') return [...earlier, text];
  if (!/^https?:\/\//i.test(text) || !URL.canParse(text))
    throw new InvalidArgumentError('Expected an origin such as https://example.org, or * for any.');
  return [...earlier, new URL(text).origin];
}

function addProxy(text: string, proxies = new BlockList()): BlockList {
  const [, address = '', bits] = /^([^/]+)(?:\/(\d+))?$/.exec(text) ?? [];
  const [family, allBits] = isIPv6(address) ? (['ipv6', 128] as const) : (['ipv4', 32] as const);
  if (!isIP(address) || Number(bits) > allBits)
    throw new InvalidArgumentError('Expected a numeric address such as 127.0.0.1, or a range such as 10.0.0.0/8.');
  proxies.addSubnet(address, Number(bits ?? allBits), family);
  return proxies;
}

export function declareWeb(command: Command, parsePort: (text: string) => number): Command {
  return command
    .option(
      '--web-port <PORT>',
      'a port for the browser client and its WebSocket; HTTPS if there is --tls-cert',
      parsePort,
    )
    .option('--web-origin <ORIGIN>', "let another site's pages connect there, or * for any; may be repeated", addOrigin)
    .option('--web-proxy <ADDRESS>', 'believe X-Forwarded-For from this address or range; may be repeated', addProxy);
}

export function checkWebFlags({ webPort, webOrigin, webProxy }: WebFlags): void {
  if (webPort === undefined && (webOrigin ?? webProxy) !== undefined)
    throw new CommandError('--web-origin and --web-proxy need --web-port');
}

/** Listens on one address, and gives the port. */
type OpenPort = (address: string, port: number, web: WebOptions) => Promise<number>;

function urlOf(address: string, port: number, isSecure: boolean): string {
  const isLocal = ['127.0.0.1', '0.0.0.0', '::', '::1'].includes(address);
  const host = isLocal ? 'localhost' : isIPv6(address) ? `[${address}]` : address;
  return `${isSecure ? 'https' : 'http'}://${host}:${port}/`;
}

/** Opens `--web-port`, if it was given. The first address must work, and the failure of another is logged. */
export async function serveWeb(
  { webPort, webOrigin = [], webProxy }: WebFlags,
  { addresses, isSecure, log }: { addresses: string[]; isSecure: boolean; log: (line: string) => void },
  open: OpenPort,
): Promise<void> {
  if (webPort === undefined) return;
  const refused = new Set<string>();
  const onRefusal = (origin: string): void => {
    if (refused.has(origin) || refused.size >= MOST_REFUSALS_LOGGED) return;
    refused.add(origin);
    log(
      `*** WEB: Refused a page of ${JSON.stringify(origin.slice(0, 200))}. If it is yours, name it with --web-origin.`,
    );
  };
  const { respondWithPage: respond } = await import('../../web/page.ts');
  const web: WebOptions = { framing: 'websocket', origins: webOrigin, proxies: webProxy, respond, onRefusal };
  const failure = (address: string, error: Error): string =>
    `cannot open the web port ${webPort} on ${address}: ${error.message}`;
  const [first, ...others] = addresses;
  const port = await open(first, webPort, web).catch((error) => {
    throw new CommandError(failure(first, error));
  });
  for (const address of others)
    await open(address, port, web).catch((error) => log(`*** WEB: ${failure(address, error)}`));
  log(`WEB: To play in a browser, open ${urlOf(first, port, isSecure)}`);
}
