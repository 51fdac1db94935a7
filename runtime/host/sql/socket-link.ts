/** The quicker link, for Unix: the server blocks on the descriptor of the process's standard input. */
import { type ChildProcessByStdio, spawn } from 'node:child_process';
import { readSync, writeSync } from 'node:fs';
import type { Socket } from 'node:net';
import { engineEnvironment, LATE, type Link, type LinkListener, type LinkOpener } from './link.ts';

type Child = ChildProcessByStdio<Socket, Socket, null>;

/** Node has no public way to block on a socket. */
interface SocketHandle {
  readonly fd: number;
  setBlocking?(isOn: boolean): number;
}

const NEWLINE = 10;

const inbox = Buffer.allocUnsafeSlow(65536);

class SocketLink implements Link {
  /** The start of a late reply, if it came together with the notice. */
  private early: Buffer | undefined;

  constructor(
    private readonly child: Child,
    private readonly descriptor: number,
    listener: LinkListener,
  ) {
    child.on('exit', () => listener.onExit());
    child.stdin.on('error', () => {}).unref();
    child.stdout.on('error', () => {}).on('data', () => listener.onReply());
    this.keepServerRunning(false);
  }

  send(json: string, patience: number): boolean {
    const line = `[${Math.min(patience, 2 ** 31 - 1)},${json}]\n`;
    try {
      let sent = writeSync(this.descriptor, line);
      if (sent === Buffer.byteLength(line)) return true;
      for (const bytes = Buffer.from(line); sent < bytes.length; ) sent += writeSync(this.descriptor, bytes, sent);
      return true;
    } catch {
      return false;
    }
  }

  read(): string | typeof LATE | undefined {
    const pieces = this.early === undefined ? [] : [this.early];
    this.early = undefined;
    while (pieces.at(-1)?.at(-1) !== NEWLINE) {
      const count = this.readSome();
      if (count === 0) return undefined;
      if (pieces.length === 0 && inbox[0] === NEWLINE) {
        if (count > 1) this.early = Buffer.from(inbox.subarray(1, count));
        return LATE;
      }
      if (pieces.length === 0 && inbox[count - 1] === NEWLINE) return inbox.toString('utf8', 0, count);
      pieces.push(Buffer.from(inbox.subarray(0, count)));
    }
    return Buffer.concat(pieces).toString();
  }

  keepServerRunning(isOn: boolean): void {
    for (const resource of [this.child, this.child.stdout]) resource[isOn ? 'ref' : 'unref']();
  }

  close(): void {
    this.child.stdin.destroy();
  }

  kill(): void {
    this.child.kill('SIGKILL');
  }

  private readSome(): number {
    for (;;) {
      try {
        return readSync(this.descriptor, inbox, 0, inbox.length, null);
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== 'EINTR') return 0;
      }
    }
  }
}

export const openSocketLink: LinkOpener = (script, listener) => {
  if (process.platform === 'win32') return undefined;
  const child = spawn(process.execPath, ['-e', script], {
    stdio: ['pipe', 'pipe', 'ignore'],
    env: engineEnvironment(),
  });
  child.on('error', () => {});
  if (child.pid === undefined) throw new Error('the system has no process to spare');
  const handle = (child.stdin as unknown as { _handle?: SocketHandle })._handle;
  if (handle && handle.fd >= 0 && handle.setBlocking?.(true) === 0)
    return new SocketLink(child as Child, handle.fd, listener);
  child.kill('SIGKILL');
  return undefined;
};
