/** Where the player types: history, several lines at once, and passwords. */
import { element } from './elements.ts';
import { masked } from './secrets.ts';

const MOST_REMEMBERED = 500;

/** Sends lines and shows `shown` for them. False if they could not be sent. */
export type Submit = (lines: string[], shown: string[]) => boolean;

export class CommandLine {
  readonly command = element<HTMLTextAreaElement>('command');
  private readonly password = element<HTMLInputElement>('password');
  private readonly history: string[] = [];
  /** The entry of the history that is shown; its length while that is the draft. */
  private position = 0;
  private draft = '';
  private resizing = 0;

  constructor(private readonly submit: Submit) {
    element('typing').addEventListener('submit', (event) => {
      event.preventDefault();
      this.send();
    });
    element('earlier').addEventListener('click', () => this.recall(-1));
    // A phone would put its keyboard away if a button took the focus.
    for (const id of ['earlier', 'send']) element(id).addEventListener('mousedown', (event) => event.preventDefault());
    this.command.addEventListener('keydown', (event) => this.press(event));
    this.command.addEventListener('input', () => this.fit());
  }

  focus(): void {
    (this.password.hidden ? this.command : this.password).focus();
  }

  /** The world asks for this around a password. */
  hideTyping(hides: boolean): void {
    if (this.command.hidden === hides) return;
    const hadFocus = element('typing').contains(document.activeElement);
    this.command.hidden = hides;
    this.password.hidden = !hides;
    this.password.value = '';
    if (hadFocus) this.focus();
  }

  private press(event: KeyboardEvent): void {
    // Enter and the arrows also choose among the characters of an input method. Safari says so only by the code.
    if (event.isComposing || event.keyCode === 229 || event.shiftKey || event.altKey) return;
    const { value, selectionStart, selectionEnd } = this.command;
    if (event.key === 'Enter') this.send();
    else if (event.key === 'ArrowUp' && !value.slice(0, selectionStart).includes('\n')) this.recall(-1);
    else if (event.key === 'ArrowDown' && !value.slice(selectionEnd).includes('\n')) this.recall(1);
    else return;
    event.preventDefault();
  }

  private send(): void {
    if (!this.password.hidden) {
      if (this.submit([this.password.value], [''])) this.password.value = '';
      return;
    }
    const text = this.command.value.replace(/\n$/, '');
    const lines = text.split('\n');
    const shown = lines.map(masked);
    if (!this.submit(lines, shown)) return;
    if (text !== '' && text !== this.history.at(-1) && shown.join('\n') === text) this.history.push(text);
    if (this.history.length > MOST_REMEMBERED) this.history.shift();
    this.position = this.history.length;
    this.replace('');
  }

  private recall(step: number): void {
    const wanted = this.position + step;
    if (wanted < 0 || wanted > this.history.length) return;
    if (this.position === this.history.length) this.draft = this.command.value;
    this.position = wanted;
    this.replace(this.history[wanted] ?? this.draft);
  }

  private replace(text: string): void {
    this.command.value = text;
    this.fit();
  }

  private fit(): void {
    const { command } = this;
    command.classList.toggle('secret', !command.value.includes('\n') && masked(command.value) !== command.value);
    // Measuring lays out all the text, and a paste may come as an event for each line.
    cancelAnimationFrame(this.resizing);
    this.resizing = requestAnimationFrame(() => this.resize());
  }

  private resize(): void {
    const { command } = this;
    command.style.height = '';
    const borders = command.offsetHeight - command.clientHeight;
    if (command.value !== '') command.style.height = `${command.scrollHeight + borders}px`;
  }
}
