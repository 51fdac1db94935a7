import { createConnection } from 'vscode-languageserver/node.js';
import { LanguageServer } from '../editor/server.ts';

/** Serves until the editor says to exit, or closes standard input. */
export function lsp(): void {
  new LanguageServer(createConnection(process.stdin, process.stdout)).listen();
}
