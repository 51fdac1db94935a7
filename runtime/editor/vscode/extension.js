/** Starts Stampede's language server for MOOcode and softcode. All the work is the server's. */
const { window, workspace } = require('vscode');
const { LanguageClient } = require('vscode-languageclient/node');

let client;
let watcher;

async function start() {
  const [command, ...args] = workspace.getConfiguration('stampede').get('command');
  // On Windows, npm installs a command as a script that only a shell can run.
  const shell = process.platform === 'win32';
  const quoted = (word) => (shell && word.includes(' ') ? `"${word}"` : word);
  const server = { command: quoted(command), args: [...args.map(quoted), 'lsp', '--stdio'], options: { shell } };
  client = new LanguageClient('stampede', 'Stampede', server, {
    documentSelector: ['file', 'untitled'].flatMap((scheme) =>
      ['moo', 'mush'].map((language) => ({ scheme, language })),
    ),
    synchronize: { fileEvents: watcher },
  });
  try {
    await client.start();
  } catch {
    window.showErrorMessage(`"${command}" did not start. Install Stampede, or set stampede.command.`);
  }
}

async function stop() {
  if (client?.isRunning()) await client.stop();
}

function activate({ subscriptions }) {
  watcher = workspace.createFileSystemWatcher('**/*.{moo,mush}');
  const restart = (change) => change.affectsConfiguration('stampede') && stop().then(start);
  subscriptions.push(watcher, workspace.onDidChangeConfiguration(restart));
  return start();
}

module.exports = { activate, deactivate: stop };
