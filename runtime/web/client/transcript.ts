/** The scrollback. The world's text only ever reaches the page as text nodes. */
import { cssOf, parseLine, type Run, type Style } from './ansi.ts';
import { element } from './elements.ts';
import { withLinks } from './links.ts';

const MOST_LINES = 5000;
/** A reader who is this close to the end is taken to be following it. */
const NEAR_END_PIXELS = 24;

function nodesOf({ text, style }: Run): (string | Node)[] {
  const css = cssOf(style);
  if (Object.keys(css).length === 0) return withLinks(text);
  const span = document.createElement('span');
  Object.assign(span.style, css);
  span.append(...withLinks(text));
  return [span];
}

export class Transcript {
  private readonly log = element('transcript');
  private readonly latest = element('latest');
  private style: Style = {};
  /** The element of a line that has not ended, such as a prompt. */
  private unfinished: HTMLElement | undefined;
  private isFollowing = true;
  private lastTop = 0;
  private isScrollPending = false;

  constructor() {
    const { log } = this;
    log.addEventListener('scroll', () => {
      // New text moves the end away too, so only scrolling up stops the following.
      const isAtEnd = log.scrollHeight - log.scrollTop - log.clientHeight < NEAR_END_PIXELS;
      if (isAtEnd || log.scrollTop < this.lastTop) this.isFollowing = isAtEnd;
      this.lastTop = log.scrollTop;
      if (isAtEnd) this.latest.hidden = true;
    });
    this.latest.addEventListener('click', () => this.follow());
    new ResizeObserver(() => this.isFollowing && this.follow()).observe(log);
  }

  /** How many characters fit across and down. */
  get size(): [columns: number, rows: number] {
    const { fontSize, fontFamily, lineHeight, paddingLeft } = getComputedStyle(this.log);
    const ruler = document.createElement('canvas').getContext('2d') as CanvasRenderingContext2D;
    ruler.font = `${fontSize} ${fontFamily}`;
    const columns = (this.log.clientWidth - 2 * Number.parseFloat(paddingLeft)) / ruler.measureText('0').width;
    return [Math.floor(columns), Math.floor(this.log.clientHeight / Number.parseFloat(lineHeight))];
  }

  /** Shows a line of the world's. Until it is whole, it may be shown again with more text. */
  show(text: string, isWhole: boolean): void {
    const { runs, end } = parseLine(text, this.style);
    const line = this.unfinished ?? this.addLine();
    line.replaceChildren();
    for (const run of runs) line.append(...nodesOf(run));
    this.unfinished = isWhole ? undefined : line;
    if (isWhole) this.style = end;
    this.scrollSoon();
  }

  /** Shows what the player sent, after the prompt if there is one. A screen reader has spoken it already. */
  showTyped(text: string): void {
    const typed = Object.assign(document.createElement('span'), { className: 'typed', textContent: text });
    typed.setAttribute('aria-hidden', 'true');
    (this.unfinished ?? this.addLine()).append(typed);
    this.unfinished = undefined;
    this.isFollowing = true;
    this.scrollSoon();
  }

  /** Shows the client's own words, after which the world's text starts afresh. */
  showNotice(text: string): void {
    Object.assign(this.addLine(), { className: 'notice', textContent: text });
    this.unfinished = undefined;
    this.style = {};
    this.scrollSoon();
  }

  /** The world's last line for 1, the one before it for 2, and so on. */
  recent(count: number): string {
    let left = count;
    for (let line = this.log.lastElementChild; line !== null; line = line.previousElementSibling) {
      const text = line.textContent?.trim() ?? '';
      if (text !== '' && !line.querySelector('.typed') && --left === 0) return text;
    }
    return '';
  }

  page(direction: number): void {
    this.log.scrollBy(0, direction * this.log.clientHeight * 0.9);
  }

  private follow(): void {
    this.isFollowing = this.latest.hidden = true;
    this.log.scrollTop = this.log.scrollHeight;
    this.lastTop = this.log.scrollTop;
  }

  private addLine(): HTMLElement {
    return this.log.appendChild(document.createElement('div'));
  }

  /** A timer still runs in a tab that is out of sight, where old lines must be dropped too. */
  private scrollSoon(): void {
    if (this.isScrollPending) return;
    this.isScrollPending = true;
    setTimeout(() => {
      this.isScrollPending = false;
      // Someone who is reading back keeps more, so that the text does not vanish under their eyes.
      const kept = this.isFollowing ? MOST_LINES : MOST_LINES * 4;
      for (let extra = this.log.childElementCount - kept; extra > 0; extra--) this.log.firstChild?.remove();
      if (this.isFollowing) this.follow();
      else this.latest.hidden = false;
    });
  }
}
