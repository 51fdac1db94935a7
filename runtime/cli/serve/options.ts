import { isIPv4, isIPv6 } from 'node:net';
import { type Command, InvalidArgumentError, Option } from 'commander';
import type { Remembered } from '../../host/remembered.ts';
import { declareRemembered } from '../remembered-flags.ts';
import { declareWeb, type WebFlags } from './web.ts';

/** What `-f` and `-c` hand to `#0:do_start_script`. */
export type StartScript = { readonly file: string } | { readonly line: string };

export interface ServeFlags extends Remembered, WebFlags {
  readonly port?: number[];
  readonly tlsPort?: number[];
  readonly ipv4?: string;
  /** False after `--no-ipv6`. */
  readonly ipv6?: string | boolean;
  readonly address?: string;
  readonly tlsCert?: string;
  readonly tlsKey?: string;
  readonly outbound?: boolean;
  readonly log?: string;
  readonly emergency?: boolean;
  readonly scripts: StartScript[];
  readonly fileDir: string;
  readonly execDir: string;
  readonly legacy?: boolean;
  readonly plugin?: string[];
  readonly store?: string;
  readonly watch?: string;
  readonly sameWorld?: boolean;
  readonly mush?: boolean;
  readonly config?: string;
  readonly mail?: string;
  readonly chat?: string;
  readonly clearMove?: boolean;
}

export function parsePort(text: string): number {
  if (!/^\d{1,5}$/.test(text) || Number(text) > 65535)
    throw new InvalidArgumentError('A port is a number up to 65535.');
  return Number(text);
}

const addPort = (text: string, earlier: number[] = []): number[] => [...earlier, parsePort(text)];

function addressOutside(isOtherFamily: (text: string) => boolean, hint: string): (text: string) => string {
  return (text) => {
    if (text === '' || isOtherFamily(text)) throw new InvalidArgumentError(hint);
    return text;
  };
}

/** The arguments and flags of `serve`, which are ToastStunt's. */
export function declareServe(command: Command): Command {
  const scripts: StartScript[] = [];
  const ipv4 = addressOutside(isIPv6, 'Expected an IPv4 address.');
  declareRemembered(command)
    .summary('run a world')
    .description(
      'Runs WORLD and saves it to OUTPUT. WORLD is never written. Listens on loopback unless an address is given.',
    )
    .usage('[options] [WORLD [OUTPUT]] [PORT]')
    .argument('[words...]')
    .setOptionValue('scripts', scripts)
    .option('-p, --port <PORT>', 'a port to listen on; may be repeated (default: 7777)', addPort)
    .option('-t, --tls-port <PORT>', 'a port to listen on with TLS; may be repeated', addPort)
    .option('-4, --ipv4 <ADDRESS>', 'the IPv4 address to listen on; 0.0.0.0 for all (default: 127.0.0.1)', ipv4)
    .option('-a, --address <ADDRESS>', "Stunt's name for --ipv4", ipv4)
    .option(
      '-6, --ipv6 <ADDRESS>',
      'the IPv6 address to listen on; :: for all (default: ::1)',
      addressOutside(isIPv4, 'Expected an IPv6 address.'),
    )
    .option('--no-ipv6', 'open the first ports on IPv4 only')
    .option('-r, --tls-cert <FILE>', 'the certificate chain, as PEM')
    .option('-k, --tls-key <FILE>', 'its private key, as PEM')
    .option('-o, --outbound', 'let the world open network connections (the default)')
    .option('-O, --no-outbound', 'forbid that')
    .option('-l, --log <FILE>', 'append the log to FILE instead of standard error')
    .addOption(new Option('-e, --emergency', 'start in emergency wizard mode').conflicts(['startScript', 'startLine']))
    .option('-f, --start-script <FILE>', 'hand the lines of FILE to #0:do_start_script', (file) =>
      scripts.push({ file }),
    )
    .option('-c, --start-line <LINE>', 'hand LINE to #0:do_start_script', (line) => scripts.push({ line }))
    .option('-i, --file-dir <DIR>', 'where file_open() and sqlite_open() are confined', 'files')
    .option('-x, --exec-dir <DIR>', 'where exec() finds programs', 'executables')
    .option('-m, --clear-move', "clear every object's last_move, and keep it clear")
    .option('-w, --waif-type <NUMBER>', 'ignored: waifs of other servers are recognised by their form')
    .option('--store <FILE>', 'keep the world in FILE as it changes; WORLD is read only when FILE is new')
    .option('--watch <DIR>', 'apply the files saved in a source tree to the running world')
    .option('--same-world', 'apply the watched tree even if it seems to be of another world')
    .option('--mush', 'run a MUSH; a lone FILE is made if it is missing, carried on from, and saved to')
    .option('--config <FILE>', "a MUSH's mush.cnf")
    .option('--mail <FILE>', "a flatfile's mail, if it is not maildb beside it")
    .option('--chat <FILE>', "a flatfile's channels, if they are not chatdb beside it")
    .option('--legacy', 'where LambdaMOO and Stunt differ from ToastStunt, behave as they do');
  return declareWeb(command, parsePort);
}
