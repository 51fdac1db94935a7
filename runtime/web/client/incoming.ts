/** Cuts the world's text into lines, and takes out those that are meant for the client. */

/** A core's local editing: the text, and the command that will read it back. */
export interface EditRequest {
  readonly name: string;
  readonly upload: string;
  readonly lines: string[];
}

export interface LineHandler {
  /** A line that is not whole comes again when there is more of it. */
  show(text: string, isWhole: boolean): void;
  edit(request: EditRequest): void;
}

const EDIT_START = /^#\$# edit name: (.*?) upload: (.+)$/;
/** Cores offer the MUD Client Protocol to everyone, and say no more of it unless they are answered. */
const MCP_OFFER = '#$#mcp ';
/** A text that has not ended by then was no request, and must not swallow all that follows it. */
const EDIT_PATIENCE_MS = 10_000;
const LONGEST_UNFINISHED_LINE = 65_536;

export class Incoming {
  private unfinished = '';
  /** The lines of a request so far, from its first. */
  private editing: string[] | undefined;
  private editTimer: number | undefined;

  constructor(private readonly handler: LineHandler) {}

  receive(text: string): void {
    const lines = (this.unfinished + text).split('\n');
    this.unfinished = lines.pop() as string;
    if (this.unfinished.length > LONGEST_UNFINISHED_LINE) lines.push(this.takeUnfinished());
    for (const line of lines) this.takeLine(line.replace(/\r$/, ''));
    if (this.unfinished !== '' && !this.editing && !this.unfinished.startsWith('#$#'))
      this.handler.show(this.unfinished, false);
  }

  /** Whatever comes next starts a line, as it does once a prompt has been answered. */
  endLine(): void {
    if (!this.editing) this.takeUnfinished();
  }

  /** Shows what was being held back. */
  reset(): void {
    for (const line of this.takeEditing()) this.handler.show(line, true);
    this.takeUnfinished();
  }

  private takeUnfinished(): string {
    const { unfinished } = this;
    this.unfinished = '';
    return unfinished;
  }

  private takeEditing(): string[] {
    const { editing = [] } = this;
    this.editing = undefined;
    clearTimeout(this.editTimer);
    return editing;
  }

  private takeLine(line: string): void {
    if (this.editing && line === '.') {
      const [start, ...lines] = this.takeEditing();
      const [, name, upload] = EDIT_START.exec(start) as RegExpExecArray;
      this.handler.edit({ name, upload, lines: lines.map((quoted) => quoted.replace(/^\./, '')) });
    } else if (this.editing) this.editing.push(line);
    else if (EDIT_START.test(line)) {
      this.editing = [line];
      this.editTimer = setTimeout(() => this.reset(), EDIT_PATIENCE_MS);
    } else if (!line.startsWith(MCP_OFFER)) this.handler.show(line, true);
  }
}
