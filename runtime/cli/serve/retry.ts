import type { Log } from './log.ts';

const RETRY_SECONDS = 5;

/** After the last save has failed: waits, so that the operator can make room. False if they give up instead. */
export function waitToRetry(log: Log): Promise<boolean> {
  log.write(`*** Waiting ${RETRY_SECONDS} seconds and retrying dump ... Send SIGINT or SIGTERM to give up.`);
  return new Promise((resolve) => {
    const giveUp = (): void => resolve(false);
    process.once('SIGINT', giveUp).once('SIGTERM', giveUp);
    setTimeout(() => {
      process.off('SIGINT', giveUp).off('SIGTERM', giveUp);
      resolve(true);
    }, RETRY_SECONDS * 1000);
  });
}
