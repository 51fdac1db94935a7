import { runStartups } from '../../mush/actions/processes.ts';
import { admitText, overhearGod, settle } from '../../mush/server/console.ts';
import { evaluateAsGod } from '../../mush/server/index.ts';
import { fromGameText } from '../../mush/values/encoding.ts';
import { render } from '../../mush/values/render.ts';
import { logProblems, type MushSettings, openMushWorld, withScriptsRun } from '../../worlds/open-mush.ts';

/** What the code tells God is printed before its value. The @startups run first, since they define the @functions. */
export async function evaluateSoftcode(code: string, path: string | undefined, settings: MushSettings): Promise<void> {
  const game = withScriptsRun(await openMushWorld(path, { ...settings, log: logProblems }));
  if (game.world.config.startups) runStartups(game);
  settle(game);
  let value = '';
  const told = overhearGod(game, () => {
    value = evaluateAsGod(game, admitText(game.world, code));
  });
  game.scheduler.stop();
  process.stdout.write(
    `${[...told, render(value, process.stdout.isTTY ? 'xterm256' : 'plain')].map(fromGameText).join('\n').replaceAll('\r\n', '\n')}\n`,
  );
}
