/** The language server: the protocol's requests, handed to the project that each file is in. */
import { fileURLToPath, pathToFileURL } from 'node:url';
import {
  type Connection,
  type Diagnostic,
  type DocumentSymbol,
  type Location,
  type ServerCapabilities,
  type SymbolInformation,
  TextDocumentSyncKind,
  TextDocuments,
} from 'vscode-languageserver/node.js';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { VERSION } from '../host/version.ts';
import type { Place, Project } from './language.ts';
import { moo } from './moo/project.ts';
import { mush } from './mush/project.ts';
import { type Language, Workspace } from './workspace.ts';

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  completionProvider: { triggerCharacters: ['$', '.', ':', '@', '&', '/', '(', '['] },
  hoverProvider: true,
  definitionProvider: true,
  referencesProvider: true,
  documentSymbolProvider: true,
  workspaceSymbolProvider: true,
  documentFormattingProvider: true,
};

/** An edit can mend or break other open files. They are checked once the typing pauses for so long. */
const PAUSE_MS = 300;
const MOST_SYMBOLS = 500;

const isFile = (uri: string): boolean => uri.startsWith('file:');
const pathOf = (uri: string): string => (isFile(uri) ? fileURLToPath(uri) : uri);

function languageOf({ uri, languageId }: TextDocument): Language {
  const extension = /\.(moo|mush)$/i.exec(uri)?.[1] ?? languageId;
  return /^(?:mush|softcode)/i.test(extension) ? mush : moo;
}

export class LanguageServer {
  private readonly documents = new TextDocuments(TextDocument);
  private readonly workspace = new Workspace();
  private readonly edited = new Set<TextDocument>();
  /** By path. An edit of the file drops them, since their places would be stale. */
  private readonly faultsOnDisk = new Map<string, Diagnostic[]>();
  private pause: NodeJS.Timeout | undefined;

  constructor(private readonly connection: Connection) {}

  listen(): void {
    const { connection, workspace } = this;
    connection.onInitialize(({ workspaceFolders, rootUri }) => {
      const uris = workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []);
      workspace.folders = uris.filter(isFile).map((uri) => pathOf(uri.replace(/\/$/, '')));
      return { capabilities: CAPABILITIES, serverInfo: { name: 'stampede', version: VERSION } };
    });
    this.followDocuments();
    this.answerRequests();
    this.documents.listen(connection);
    connection.listen();
  }

  private followDocuments(): void {
    const { connection, documents, workspace } = this;
    documents.onDidOpen(({ document }) => {
      const { uri } = document;
      workspace.open(pathOf(uri), document.getText(), languageOf(document), isFile(uri));
    });
    documents.onDidChangeContent(({ document }) => {
      workspace.change(pathOf(document.uri), document.getText());
      this.faultsOnDisk.delete(pathOf(document.uri));
      // Edits that arrive together are checked once.
      if (this.edited.size === 0) setImmediate(() => this.checkEdited());
      this.edited.add(document);
    });
    documents.onDidSave(() => this.checkDisk());
    connection.onDidChangeWatchedFiles(() => this.checkDisk());
    documents.onDidClose(({ document }) => {
      this.edited.delete(document);
      workspace.close(pathOf(document.uri));
      connection.sendDiagnostics({ uri: document.uri, diagnostics: [] });
    });
  }

  private answerRequests(): void {
    const { connection } = this;
    /** Completion is asked for at each keystroke, so it does without a new look at the disk. */
    const answer =
      <Request extends { textDocument: { uri: string } }, Result>(
        reply: (project: Project, path: string, request: Request) => Result,
        isTyping = false,
      ) =>
      (request: Request): Result | null => {
        const path = pathOf(request.textDocument.uri);
        const project = this.workspace.projectOf(path);
        if (!isTyping) project?.refresh();
        return (project && reply(project, path, request)) ?? null;
      };
    const located = (places: Place[]): Location[] =>
      places.map(({ path, range }) => ({ uri: this.uriOf(path), range }));
    connection.onCompletion(answer((project, path, { position }) => project.complete(path, position), true));
    connection.onHover(answer((project, path, { position }) => project.hover(path, position)));
    connection.onDefinition(answer((project, path, { position }) => located(project.definitions(path, position))));
    connection.onReferences(
      answer((project, path, { position, context }) =>
        located(project.references(path, position, context?.includeDeclaration ?? true)),
      ),
    );
    connection.onDocumentSymbol(answer((project, path) => project.outline(path), true));
    connection.onDocumentFormatting(answer((project, path) => project.format(path), true));
    connection.onWorkspaceSymbol(({ query }) => this.symbolsNamed(query.toLowerCase()));
  }

  private uriOf(path: string): string {
    return this.documents.keys().find((uri) => pathOf(uri) === path) ?? pathToFileURL(path).href;
  }

  private symbolsNamed(query: string): SymbolInformation[] {
    const found: SymbolInformation[] = [];
    const visit = (symbols: DocumentSymbol[], path: string, containerName?: string): void => {
      for (const { name, kind, selectionRange: range, children = [] } of symbols) {
        if (found.length < MOST_SYMBOLS && name.toLowerCase().replaceAll('*', '').includes(query))
          found.push({ name, kind, containerName, location: { uri: this.uriOf(path), range } });
        visit(children, path, name);
      }
    };
    for (const project of this.workspace.projects()) {
      project.refresh();
      for (const path of project.paths()) visit(project.outline(path), path);
    }
    return found;
  }

  private publish({ uri, version }: TextDocument): void {
    const path = pathOf(uri);
    this.guarded(() => {
      const own = this.workspace.projectOf(path)?.diagnostics(path) ?? [];
      const diagnostics = [...own, ...(this.faultsOnDisk.get(path) ?? [])];
      this.connection.sendDiagnostics({ uri, version, diagnostics });
    });
  }

  private checkEdited(): void {
    const edited = [...this.edited];
    this.edited.clear();
    for (const document of edited) this.publish(document);
    clearTimeout(this.pause);
    this.pause = setTimeout(() => {
      for (const document of this.documents.all())
        if (edited.some((other) => other !== document)) this.publish(document);
    }, PAUSE_MS).unref();
  }

  private checkDisk(): void {
    const before = [...this.faultsOnDisk.keys()];
    this.faultsOnDisk.clear();
    for (const project of this.workspace.projects()) {
      this.guarded(() => {
        project.refresh();
        for (const [path, faults] of project.faultsOnDisk?.() ?? []) this.faultsOnDisk.set(path, faults);
      });
    }
    for (const document of this.documents.all()) this.publish(document);
    for (const path of new Set([...before, ...this.faultsOnDisk.keys()])) {
      if (this.workspace.projectOf(path)) continue;
      this.connection.sendDiagnostics({ uri: this.uriOf(path), diagnostics: this.faultsOnDisk.get(path) ?? [] });
    }
  }

  /** No request waits for this work, so a failure would otherwise end the server. */
  private guarded(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.connection.console.error(`${(error as Error).stack ?? error}`);
    }
  }
}
