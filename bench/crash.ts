/** Kills servers that keep a store, and audits what is left: `node --import tsx bench/crash.ts --help`. */
import { Command, Option } from 'commander';
import { BANKS } from './durability/banks.ts';
import { crashRepeatedly } from './durability/crashes.ts';
import { BenchFailure } from './failure.ts';
import { scratchFolder } from './scratch.ts';
import { runTool } from './tool.ts';

interface Flags {
  readonly language: (keyof typeof BANKS)[];
  readonly kills: string;
  readonly seed: string;
  readonly longest: string;
  readonly promise: string;
  readonly port: string;
}

async function main(flags: Flags): Promise<void> {
  const [kills, seed, port, longestMs, promiseMs] = [
    flags.kills,
    flags.seed,
    flags.port,
    flags.longest,
    flags.promise,
  ].map(Number);
  if (![kills, seed, port, longestMs, promiseMs].every((number) => Number.isInteger(number) && number >= 0))
    throw new BenchFailure('--kills, --seed, --port, --longest and --promise take whole numbers');
  for (const language of flags.language) {
    const plan = { kills, seed, port, longestMs, promiseMs, folder: scratchFolder() };
    const { transfers, killsAtStartUp, oldestLostMs } = await crashRepeatedly(BANKS[language], plan);
    console.log(
      `${language}: ${kills} kills (${killsAtStartUp} at start-up), ${transfers} transfers, every audit passed; ` +
        `the oldest lost transfer ended ${Math.round(oldestLostMs)} ms before its kill`,
    );
  }
}

const program = new Command('crash')
  .description(
    'Sends kill -9 at random moments of a stream of money transfers, and audits the bank after each restart.',
  )
  .addOption(new Option('--language <LANGUAGE...>').choices(Object.keys(BANKS)).default(Object.keys(BANKS)))
  .option('--kills <COUNT>', 'for each language', '200')
  .option('--seed <NUMBER>', 'chooses the moments', '1')
  .option('--longest <MS>', 'how long transfers may go on before a kill', '2000')
  .option('--promise <MS>', 'how old a lost transfer may be; raise it on a machine that starves the server', '1000')
  .option('--port <PORT>', '0 for any', '0');
await runTool(program.action(main));
