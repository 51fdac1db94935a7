/** An editor, as far as tests and the keystroke benchmark need one. It talks to the built `stampede lsp`. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from 'vscode-languageserver/node.js';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { STAMPEDE } from '../../harness/command.js';

export class Editor {
  #documents = new Map();
  #waiting = new Set();
  /** What the server says of its own failures. */
  logged = [];

  static async start(folder, command = STAMPEDE) {
    const editor = new Editor(folder, command);
    const rootUri = pathToFileURL(folder).href;
    await editor.connection.sendRequest('initialize', { processId: null, rootUri, capabilities: {} });
    return editor;
  }

  constructor(folder, command) {
    this.folder = folder;
    this.child = spawn(process.execPath, [command, 'lsp', '--stdio'], { stdio: ['pipe', 'pipe', 'inherit'] });
    this.connection = createMessageConnection(
      new StreamMessageReader(this.child.stdout),
      new StreamMessageWriter(this.child.stdin),
    );
    this.connection.onNotification('window/logMessage', ({ message }) => this.logged.push(message));
    this.connection.onNotification('textDocument/publishDiagnostics', (published) => {
      for (const waiter of this.#waiting) waiter(published);
    });
    this.connection.listen();
  }

  uri = (name) => (name.includes(':') ? name : pathToFileURL(join(this.folder, name)).href);
  text = (name) => this.#documents.get(name).getText();

  /** The next diagnostics for a file that `isWanted` accepts. */
  published(name, isWanted = () => true) {
    return new Promise((resolve) => {
      const waiter = (published) => {
        if (published.uri !== this.uri(name) || !isWanted(published)) return;
        this.#waiting.delete(waiter);
        resolve(published.diagnostics);
      };
      this.#waiting.add(waiter);
    });
  }

  open(name, text = readFileSync(join(this.folder, name), 'utf8'), languageId = name.split('.').at(-1)) {
    const textDocument = { uri: this.uri(name), languageId, version: 1, text };
    this.#documents.set(name, TextDocument.create(textDocument.uri, languageId, 1, text));
    this.connection.sendNotification('textDocument/didOpen', { textDocument });
    return this.published(name);
  }

  notify(method, name) {
    this.connection.sendNotification(`textDocument/${method}`, { textDocument: { uri: this.uri(name) } });
  }

  /** Replaces `length` characters at an offset, and gives the diagnostics that follow. */
  splice(name, offset, length, text) {
    const document = this.#documents.get(name);
    const range = { start: document.positionAt(offset), end: document.positionAt(offset + length) };
    const version = document.version + 1;
    const contentChanges = [{ range, text }];
    TextDocument.update(document, contentChanges, version);
    this.connection.sendNotification('textDocument/didChange', {
      textDocument: { uri: document.uri, version },
      contentChanges,
    });
    return this.published(name, (published) => published.version === version);
  }

  #find(name, part) {
    const offset = this.text(name).indexOf(part);
    if (offset < 0) throw new Error(`${name} has no ${part}`);
    return offset;
  }

  replace(name, part, text) {
    return this.splice(name, this.#find(name, part), part.length, text);
  }

  /** `place` is an offset, or some of the file's text with a `‸` for the cursor. */
  ask(method, name, place, more = {}) {
    const offset = typeof place === 'string' ? this.#find(name, place.replace('‸', '')) + place.indexOf('‸') : place;
    const position = offset === undefined ? undefined : this.#documents.get(name).positionAt(offset);
    return this.connection.sendRequest(`textDocument/${method}`, {
      textDocument: { uri: this.uri(name) },
      position,
      ...more,
    });
  }

  /** As `file:line`, sorted. */
  async places(method, name, place, includeDeclaration = true) {
    const found = await this.ask(method, name, place, { context: { includeDeclaration } });
    return found.map(({ uri, range }) => `${relative(this.folder, fileURLToPath(uri))}:${range.start.line + 1}`).sort();
  }

  async labels(name, place) {
    return (await this.ask('completion', name, place)).map(({ label }) => label);
  }

  async hover(name, place) {
    return (await this.ask('hover', name, place))?.contents.value;
  }

  async formatted(name) {
    const edits = await this.ask('formatting', name, undefined, { options: { tabSize: 2, insertSpaces: true } });
    return TextDocument.applyEdits(this.#documents.get(name), edits);
  }

  /** Gives the server's exit code. */
  async close() {
    const closed = once(this.child, 'close');
    await this.connection.sendRequest('shutdown');
    await this.connection.sendNotification('exit');
    const [code] = await closed;
    this.connection.dispose();
    return code;
  }
}

export const briefly = (diagnostics) =>
  diagnostics.map(({ range: { start }, code }) => `${start.line + 1}:${start.character + 1} ${code}`);
