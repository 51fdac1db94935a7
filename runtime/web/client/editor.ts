/** The pane for local editing. Any player might forge a request, so it shows its command and never sends unasked. */
import { element } from './elements.ts';
import type { EditRequest } from './incoming.ts';

/** A lone dot would end the upload and `@abort` would cancel it. Cores take one dot off the front of a line. */
const quoted = (line: string): string => (/^(?:\.|\s*@abort\s*$)/.test(line) ? `.${line}` : line);

const MOST_WAITING = 20;

export class Editor {
  private readonly pane = element('editor');
  private readonly text = element<HTMLTextAreaElement>('editor-text');
  /** Those that came while there were unsaved changes. */
  private readonly waiting: EditRequest[] = [];
  private upload = '';
  private saved = '';

  /** `send` gives false if the lines could not be sent. */
  constructor(
    private readonly send: (lines: string[]) => boolean,
    private readonly onClose: () => void,
  ) {
    element('editor-send').addEventListener('click', () => this.save());
    element('editor-close').addEventListener('click', () => this.close());
    this.pane.addEventListener('keydown', (event) => {
      if (event.isComposing) return;
      if (event.key === 'Escape') this.close();
      else if ((event.ctrlKey || event.metaKey) && (event.key === 'Enter' || event.key === 's')) this.save();
      else return;
      event.preventDefault();
    });
    addEventListener('beforeunload', (event) => {
      if (this.hasChanges) event.preventDefault();
    });
  }

  private get hasChanges(): boolean {
    return !this.pane.hidden && this.text.value !== this.saved;
  }

  /** False if the request must wait until the pane is closed. */
  open(request: EditRequest): boolean {
    if (this.hasChanges) {
      if (this.waiting.push(request) > MOST_WAITING) this.waiting.shift();
      return false;
    }
    element('editor-name').textContent = request.name;
    element('editor-command').textContent = this.upload = request.upload;
    this.text.value = request.lines.join('\n');
    this.saved = this.text.value;
    this.pane.hidden = false;
    this.text.setSelectionRange(0, 0);
    this.text.focus();
    return true;
  }

  /** The pane stays open, since the world may answer with errors. */
  private save(): void {
    const { value } = this.text;
    const lines = value === '' ? [] : value.replace(/\n$/, '').split('\n');
    if (this.send([this.upload, ...lines.map(quoted), '.'])) this.saved = value;
  }

  private close(): void {
    if (this.hasChanges && !confirm('Close the editor and lose your changes?')) return;
    this.pane.hidden = true;
    const next = this.waiting.shift();
    if (next) this.open(next);
    else this.onClose();
  }
}
