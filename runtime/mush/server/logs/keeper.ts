/** Where the lines of a served game's logs go: to their files, and to the LOG` events. */
import { filePath } from '../../world/config.ts';
import { LOGS, type LogKind } from '../../world/logs.ts';
import { upper, words } from '../../world/text.ts';
import type { World } from '../../world/world.ts';
import { appendLine, SIZE_POLICIES, type SizePolicy, shrink } from './files.ts';

/** Undefined for a log that goes to the server's own. */
export function logPath(world: World, kind: LogKind): string | undefined {
  const name = world.config[LOGS[kind].option];
  return name === '' ? undefined : filePath(world, name);
}

/** `log_size_policy` is one policy, or a list such as `command:rotate default:trim`. */
function policyFor({ config }: World, kind: LogKind): SizePolicy {
  const given = words(config.log_size_policy.toLowerCase());
  const after = (prefix: string) => SIZE_POLICIES.find((policy) => given.includes(prefix + policy));
  return after(`${LOGS[kind].name}:`) ?? after('default:') ?? after('') ?? 'trim';
}

/** Until this is called a game writes no log files, so that checking or exporting one leaves none. */
export function keepLogs(world: World): void {
  const failing = new Set<string>();
  const writeToFile = (text: string, kind: LogKind): boolean => {
    const path = logPath(world, kind);
    if (path === undefined) return false;
    try {
      const most = world.config.log_max_size * 1024;
      if (appendLine(path, text) > most && most > 0) shrink(path, policyFor(world, kind));
      failing.delete(path);
      return true;
    } catch (error) {
      if (!failing.has(path)) world.events.emit('log', `Cannot write the log ${path}: ${(error as Error).message}`);
      failing.add(path);
      return false;
    }
  };
  // What was said while the game was loading has so far reached only the server's log.
  for (const text of world.recentLogs.get('err') ?? []) writeToFile(text, 'err');
  world.logKeeper = (text, kind) => {
    // Errors are wanted wherever the operator looks.
    if (!writeToFile(text, kind) || kind === 'err') world.events.emit('log', text);
    world.engine.event(`LOG\`${upper(kind)}`, undefined, text);
  };
}
