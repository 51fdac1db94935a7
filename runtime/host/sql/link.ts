/** The server's end of its link to an engine's process. `channel.ts` is the other end. */

/** The reply has not come in time. */
export const LATE = Symbol('late');

export interface LinkListener {
  /** A late reply can now be read. */
  onReply(): void;
  /** The process has gone, and holds no locks. `fault` says why it never started. */
  onExit(fault?: string): void;
}

export interface Link {
  /** False if the process has gone. `patience` is how many milliseconds the next `read` may block. */
  send(json: string, patience: number): boolean;
  /** Gives the JSON of the next message, or undefined if the process has gone. */
  read(): string | typeof LATE | undefined;
  /** Whether the link keeps the server from exiting. At first it does not. */
  keepServerRunning(isOn: boolean): void;
  /** Tells the process that there will be no more requests. */
  close(): void;
  kill(): void;
}

/** Starts a process that runs `script`. Gives undefined if this system cannot have such a link. */
export type LinkOpener = (script: string, listener: LinkListener) => Link | undefined;

/** The server's own options, such as a debugger's port, are not for its engines. */
export const engineEnvironment = (): NodeJS.ProcessEnv => ({ ...process.env, NODE_OPTIONS: '' });
