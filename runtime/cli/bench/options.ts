import { type Command, InvalidArgumentError, Option } from 'commander';
import { REMEMBERED, type Remembered } from '../../host/remembered.ts';
import { parsePort } from '../serve/options.ts';

export interface BenchFlags extends Pick<Remembered, 'as'> {
  readonly peer?: string[];
  readonly world?: string;
  readonly login?: string[];
  readonly only?: RegExp;
  readonly launches: number;
  readonly warmUps: number;
  readonly runs: number;
  readonly connections?: number;
  readonly clock: 'wall' | 'cpu';
  readonly pin: boolean;
  readonly compile?: boolean;
  readonly soak?: number;
  readonly websocket?: boolean;
  readonly timeout: number;
  readonly port?: number;
  readonly json?: string;
  readonly svg?: string;
}

const collect = (text: string, earlier: string[] = []): string[] => [...earlier, text];

function atLeast(least: number): (text: string) => number {
  return (text) => {
    if (/^\d{1,6}$/.test(text) && Number(text) >= least) return Number(text);
    throw new InvalidArgumentError(`Expected a whole number from ${least} to 999999.`);
  };
}

function parsePattern(text: string): RegExp {
  try {
    return new RegExp(text);
  } catch (error) {
    throw new InvalidArgumentError((error as Error).message);
  }
}

export function declareBench(command: Command): Command {
  return command
    .summary('race Stampede against other servers')
    .description('Runs the same workloads over TCP on Stampede and on each peer, and times those whose results agree.')
    .argument('[WORKLOADS...]', 'workload files, or the names of built-in ones (default: all that can run)')
    .option(
      '--peer <PEER>',
      'toaststunt=, stunt= or lambdamoo= and the program; [NAME=]PORT on this machine; ' +
        'or [NAME=]COMMAND with {port}, {world}, {output} and {dir} in it; may be repeated',
      collect,
    )
    .option('--world <WORLD>', 'the world to run them in; it is never written')
    .addOption(
      new Option('--as <SERVER>', "give a MOO this server's results (default: the peer's)")
        .choices(REMEMBERED.as.choices)
        .conflicts('soak'),
    )
    .option('--login <LINE>', 'a line that logs in a wizard; may be repeated', collect)
    .option('--only <REGEX>', 'only the workloads whose name matches', parsePattern)
    .option('--launches <N>', 'how often each server is started afresh', atLeast(1), 3)
    .option('--warm-ups <N>', 'uncounted runs after the first, in each launch', atLeast(0), 3)
    .option('--runs <N>', 'warm runs in each launch', atLeast(1), 5)
    .option('--connections <N>', 'how many players type commands, in place of what the file says', atLeast(1))
    .addOption(
      new Option('--clock <CLOCK>', "cpu is the servers' own time, which suffers less from a busy machine")
        .choices(['wall', 'cpu'])
        .default('wall'),
    )
    .option('--no-pin', 'let the servers use every core')
    .option('--compile', 'also time `stampede compile` on the world, and the start of the compiled folder')
    .addOption(
      new Option('--soak <SECONDS>', 'do not race: keep player commands coming for this long, and watch the heap')
        .argParser(atLeast(1))
        .conflicts(['peer', 'compile', 'svg']),
    )
    .option('--websocket', 'with --soak, the players connect as browsers do')
    .option('--timeout <SECONDS>', 'how long one reply may take', atLeast(1), 120)
    .option('--port <PORT>', "Stampede's port; peers take the ones after it (default: any that are free)", parsePort)
    .option('--json <FILE>', 'write the figures as JSON')
    .option('--svg <FILE>', 'write a chart');
}
