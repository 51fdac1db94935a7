/** The browser client: joins the connection, the transcript, the command line and the editor. */
import { CommandLine } from './command-line.ts';
import { Editor } from './editor.ts';
import { element } from './elements.ts';
import { Incoming } from './incoming.ts';
import { Link, type LinkState } from './link.ts';
import { Transcript } from './transcript.ts';

const STATUS: Record<LinkState, string> = {
  connecting: 'Connecting…',
  open: 'Connected',
  retrying: 'Reconnecting…',
  ended: 'Disconnected',
};

const transcript = new Transcript();
const commandLine = new CommandLine(send);
const editor = new Editor(
  (lines) => send(lines, lines.slice(0, 1)),
  () => commandLine.focus(),
);
const incoming = new Incoming({
  show: (text, isWhole) => transcript.show(text, isWhole),
  edit(request) {
    if (!editor.open(request)) transcript.showNotice(`${request.name} will open when you close the editor.`);
  },
});
const link = new Link({
  changed: showState,
  received(text) {
    incoming.receive(text);
    showTitle(document.hidden);
  },
  hideTyping: (hides) => commandLine.hideTyping(hides),
  size: () => transcript.size,
});
let shownState: LinkState | undefined;

/** Without a connection the lines stay where they were typed, since a new one would start at the login. */
function send(lines: string[], shown: string[]): boolean {
  if (!link.send(lines)) {
    link.connect();
    return false;
  }
  incoming.endLine();
  for (const line of shown) transcript.showTyped(line);
  return true;
}

function showState(state: LinkState): void {
  // A screen reader would speak every attempt.
  if (state === shownState || (state === 'connecting' && shownState === 'retrying')) return;
  if (shownState === 'open') {
    incoming.reset();
    transcript.showNotice(
      state === 'ended' ? 'Disconnected. Press Enter to connect again.' : 'The connection was lost.',
    );
  }
  shownState = state;
  Object.assign(element('status'), { textContent: STATUS[state], className: state });
  element('reconnect').hidden = state === 'open' || state === 'connecting';
}

function showTitle(hasUnread: boolean): void {
  document.title = `${hasUnread ? '• ' : ''}${location.host}`;
}

/** Keys that work wherever the focus is, except in the editor. */
function press(event: KeyboardEvent): void {
  const { key, altKey, ctrlKey, metaKey, target } = event;
  if (element('editor').contains(target as Node) || ctrlKey || metaKey) return;
  if (key === 'PageUp' || key === 'PageDown') transcript.page(key === 'PageUp' ? -1 : 1);
  else if (altKey && /^[1-9]$/.test(key)) element('repeated').replaceChildren(transcript.recent(Number(key)));
  else {
    if (key.length === 1 && key !== ' ' && !altKey) commandLine.focus();
    return;
  }
  event.preventDefault();
}

addEventListener('keydown', press);
addEventListener('resize', () => link.reportSize());
document.addEventListener('visibilitychange', () => showTitle(false));
visualViewport?.addEventListener('resize', () => {
  const { height, scale } = visualViewport as VisualViewport;
  if (scale !== 1) return;
  document.body.style.setProperty('--height', `${height}px`);
  scrollTo(0, 0);
});
element('reconnect').addEventListener('click', () => {
  link.connect();
  commandLine.focus();
});
element('place').textContent = location.host;
showTitle(false);
commandLine.focus();
link.connect();
