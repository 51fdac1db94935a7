import { closeSync, openSync, writeSync } from 'node:fs';
import { CommandError } from '../../host/command-error.ts';
import { logText } from '../../host/log-text.ts';
import { localClock } from '../../host/time-zone.ts';

const MONTHS = 'JanFebMarAprMayJunJulAugSepOctNovDec';

function timeStamp(now: Date): string {
  const month = MONTHS.slice(now.getUTCMonth() * 3, now.getUTCMonth() * 3 + 3);
  const [day, ...time] = [now.getUTCDate(), now.getUTCHours(), now.getUTCMinutes(), now.getUTCSeconds()].map((part) =>
    `${part}`.padStart(2, '0'),
  );
  return `${month} ${day} ${time.join(':')}`;
}

/** A server's log: a file, or standard error. A log that cannot be written never stops the server. */
export class Log {
  private descriptor: number | null = null;

  constructor(private readonly path?: string) {
    try {
      if (path !== undefined) this.descriptor = openSync(path, 'a');
    } catch (error) {
      throw new CommandError(`the log cannot be opened: ${(error as Error).message}`);
    }
  }

  readonly write = (line: string): void => {
    const bytes = Buffer.from(`${timeStamp(localClock(new Date()))}: ${logText(line)}\n`);
    try {
      if (this.descriptor === null) process.stderr.write(bytes);
      else writeSync(this.descriptor, bytes);
    } catch {
      process.stderr.write(bytes);
    }
  };

  /** Follows a rotation of the file. */
  reopen(): void {
    if (this.path === undefined || this.descriptor === null) return;
    this.write('LOGFILE: Closing due to remote request signal.');
    try {
      const descriptor = openSync(this.path, 'a');
      closeSync(this.descriptor);
      this.descriptor = descriptor;
      this.write('LOGFILE: Reopening due to remote request signal.');
    } catch (error) {
      this.write(`*** Error reopening log file: ${(error as Error).message}`);
    }
  }
}
