/** A small world, a server on a free port, and a client for it. */
import { once } from 'node:events';
import { connect } from 'node:net';
import '../../../../runtime/moo/builtins/all.ts';
import { readTextdump } from '../../../../runtime/moo/formats/textdump/read.ts';
import { serverOf } from '../../../../runtime/moo/server/server.ts';

const LOGIN = `if (length(args) == 2 && args[1] == "connect")
return toobj(args[2]);
endif
notify(player, tostr("login: ", toliteral(args)));`;

const EVAL = `set_task_perms(player);
try
answer = eval(argstr + ";");
notify(player, "=> " + toliteral(answer[2]));
except problem (ANY)
notify(player, "!! " + toliteral(problem[1]));
endtry`;

/** Adds a verb from one line of code: `$verb(object, names, {dobj, preposition, iobj}, code)`. */
const ADD_VERB = `{object, names, specs, code} = args;
add_verb(object, {#2, "rxd", names}, specs);
return set_verb_code(object, length(verbs(object)), {code});`;

/** Format 4. `#0` is also its own `$server_options`; `#2` is a wizard and `#3` a programmer, both in room `#1`. */
export const TEXTDUMP = [
  ['** LambdaMOO Database, Format Version 4 **', 4, 3, 0, 2, 2, 3],
  ['#0', 'System', '', 16, 2, -1, -1, -1, -1, -1, -1],
  [2, 'do_login_command', 2, 173, -1, 'verb', 2, 173, -1, 1, 'server_options', 1, 1, 0, 2, 1],
  ['#1', 'Room', '', 0, 2, -1, 2, -1, -1, -1, -1, 1, 'eval', 2, 88, -2, 0, 0],
  ['#2', 'Wizard', '', 7, 2, 1, -1, 3, -1, -1, -1, 0, 0, 0],
  ['#3', 'Alice', '', 3, 3, 1, -1, -1, -1, -1, -1, 0, 0, 0],
  ['#0:0', LOGIN, '.', '#0:1', ADD_VERB, '.', '#1:0', EVAL, '.'],
  ['0 clocks', '0 queued tasks', '0 suspended tasks', ''],
]
  .flat()
  .join('\n');

export class Client {
  #lines = [];
  #unfinished = '';
  #wake = () => {};

  constructor(socket) {
    this.socket = socket.setNoDelay().setEncoding('latin1');
    socket.on('data', (chunk) => {
      this.#unfinished += chunk;
      // A line may be megabytes long, so it is searched only when it may have ended.
      if (!chunk.includes('\n')) return;
      const lines = this.#unfinished.split('\r\n');
      this.#unfinished = lines.pop();
      this.#lines = this.#lines.concat(lines);
      this.#wake();
    });
    socket.on('error', () => {}).on('close', () => this.#wake());
  }

  static async open(port) {
    const socket = connect(port, '127.0.0.1');
    await once(socket, 'connect');
    return new Client(socket);
  }

  static async logIn(port, player) {
    const client = await Client.open(port);
    client.send(`connect ${player}`);
    await client.lines(2);
    return client;
  }

  send(...lines) {
    this.socket.write(lines.map((line) => `${line}\r\n`).join(''), 'latin1');
  }

  /** The next line, or `<closed>`. */
  async line() {
    while (this.#lines.length === 0 && !this.socket.destroyed) {
      await new Promise((resolve) => {
        this.#wake = resolve;
      });
    }
    return this.#lines.shift() ?? '<closed>';
  }

  async lines(count) {
    const lines = [];
    while (lines.length < count) lines.push(await this.line());
    return lines;
  }

  async evaluate(code) {
    this.send(`;${code}`);
    return this.line();
  }
}

export async function startServer(t, settings = {}) {
  const log = [];
  const { world } = readTextdump(Buffer.from(TEXTDUMP), 'test.db', { log: (line) => log.push(line), ...settings });
  const server = serverOf(world);
  const [port] = await server.lifecycle.open({ ports: [0] });
  await server.lifecycle.start();
  t.teardown(() => server.lifecycle.halt());
  return { server, port, log, wizard: await Client.logIn(port, '#2') };
}

/** For tests of what code computes, which must not depend on how long a slow machine takes over it. */
export const AMPLE_SECONDS = `for name in ({"fg_seconds", "bg_seconds"}) add_property(#0, name, 600, {#2, "r"}); endfor`;

/**
 * Plays a script whose lines are `NAME> sent`, `NAME< expected` or `NAME close`, and gives it back with what was
 * received. A new name opens a connection; `w` is the wizard's.
 */
export async function play(script, port, wizard) {
  const clients = new Map([['w', wizard]]);
  const played = [];
  for (const step of script) {
    const [, name, action, text] = /^(\w+)(>|<| close) ?(.*)$/s.exec(step);
    if (!clients.has(name)) clients.set(name, await Client.open(port));
    const client = clients.get(name);
    if (action === '>') client.send(...text.split('\n'));
    if (action === ' close') client.socket.end();
    played.push(action === '<' ? `${name}< ${await client.line()}` : step);
  }
  for (const client of clients.values()) client.socket.destroy();
  return played;
}
