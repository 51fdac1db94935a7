import { EventEmitter, once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { SourceMapConsumer } from 'source-map';
import t from 'tap';
import WebSocket from 'ws';
import { STAMPEDE, stampede } from '../../harness/command.js';
import { launch, startServe } from '../../harness/serve.js';
import { editorOf, SAMPLE } from '../moo/tree/sample.js';
import { Client } from '../mush/server/client.js';

/** Does what an editor's debugger does, over the inspector protocol. */
async function attach(t, url) {
  const socket = new WebSocket(url);
  const events = new EventEmitter();
  const scripts = [];
  let serial = 0;
  socket.on('message', (data) => {
    const { id, method, params, result } = JSON.parse(data);
    events.emit(method ?? `reply ${id}`, params ?? result);
  });
  socket.on('error', () => {});
  events.on('Debugger.scriptParsed', (script) => script.sourceMapURL && scripts.push(script));
  await once(socket, 'open');
  t.teardown(() => socket.terminate());
  async function send(method, params) {
    socket.send(JSON.stringify({ id: ++serial, method, params }));
    return (await once(events, `reply ${serial}`))[0];
  }
  await send('Debugger.enable');

  /** Sets a breakpoint on the line that has `text`, in every script that maps to the source. */
  async function breakAt(sourceName, text) {
    await send('Runtime.evaluate', { expression: '0' });
    let count = 0;
    for (const { scriptId, url, sourceMapURL } of scripts) {
      const isInline = sourceMapURL.startsWith('data:');
      const json = isInline
        ? Buffer.from(sourceMapURL.split(',')[1], 'base64')
        : readFileSync(new URL(sourceMapURL, url));
      const map = await new SourceMapConsumer(JSON.parse(json), isInline ? undefined : url);
      const [source] = map.sources;
      if (!source?.endsWith(sourceName)) continue;
      const lines = (map.sourcesContent?.[0] ?? readFileSync(new URL(source), 'utf8')).split('\n');
      const line = lines.findIndex((written) => written.includes(text)) + 1;
      const column = lines[line - 1].indexOf(text);
      map.eachMapping(({ originalLine, originalColumn, generatedLine, generatedColumn }) => {
        if (originalLine !== line || originalColumn !== column) return;
        count++;
        const location = { scriptId, lineNumber: generatedLine - 1, columnNumber: generatedColumn };
        socket.send(JSON.stringify({ id: ++serial, method: 'Debugger.setBreakpoint', params: { location } }));
      });
    }
    await send('Debugger.setSkipAllPauses', { skip: false });
    return count;
  }

  /** Gives the function that the next pause is in, and its plain local variables, and lets it go on. */
  async function pauseAfter(action, pauseMs = 0) {
    const paused = once(events, 'Debugger.paused');
    const answer = action();
    const [{ functionName, scopeChain }] = (await paused)[0].callFrames;
    const local = scopeChain.find(({ type }) => type === 'local');
    const { result } = await send('Runtime.getProperties', { objectId: local.object.objectId });
    await setTimeout(pauseMs);
    await send('Debugger.setSkipAllPauses', { skip: true });
    await send('Debugger.resume');
    const variables = Object.fromEntries(result.map(({ name, value }) => [name, value.value]));
    return { functionName, variables, answer: await answer };
  }
  return { breakAt, pauseAfter };
}

async function debug(t, args) {
  const server = await startServe(t, args, ['--inspect=127.0.0.1:0']);
  return { ...server, ...(await attach(t, (await server.logged(/ws:\/\/\S+/))[0])) };
}

const SHARING = { functionName: 'share', variables: { people: 4, total: 20, label: 'each' }, answer: '{"each", 5}' };

t.test('breakpoints in a source tree', async (t) => {
  const folder = t.testdir(SAMPLE);
  const { wizard, logged, breakAt, pauseAfter } = await debug(t, ['--watch', folder]);
  t.ok(await breakAt('/lamp.moo', 'return {label'), 'can be set before the first call');
  t.match(await pauseAfter(() => wizard.evaluate('#3:share(4)')), SHARING);

  editorOf(folder)('lamp.moo', 'return "dim";', 'glow = "soft";\n    return glow;');
  await logged(/RELOAD: applied/);
  t.ok(await breakAt('/lamp.moo', 'return glow'), 'and in code that was just saved');
  t.match(await pauseAfter(() => wizard.evaluate('#3:shine()')), {
    functionName: 'shine',
    variables: { glow: 'soft' },
  });

  await wizard.evaluate('{set_verb_code(#3, "wait", {"patience = 7;", "return patience;"}), #3:wait()}');
  t.ok(await breakAt('moo:///3/wait.moo', 'return patience'), 'and in code that was programmed inside the world');
  t.match(await pauseAfter(() => wizard.evaluate('#3:wait()')), { variables: { patience: 7 }, answer: '7' });

  await wizard.evaluate('add_property(#0, "server_options", #0, {#2, "r"})');
  await wizard.evaluate('{add_property(#0, "fg_seconds", 1, {#2, "r"}), load_server_options()}');
  const loop = 'set_verb_code(#3, "shine", {"n = 0;", "while (n < 5000) n = n + 1; endwhile", "return n;"})';
  await wizard.evaluate(`{${loop}, #3:shine()}`);
  await breakAt('moo:///3/shine.moo', 'while (n');
  t.match(await pauseAfter(() => wizard.evaluate('#3:shine()'), 1100), { answer: '5000' }, 'a pause costs no seconds');
});

t.test('breakpoints in a compiled folder', async (t) => {
  const folder = t.testdir({ tree: SAMPLE });
  stampede(['compile', join(folder, 'tree'), '-o', join(folder, 'out')]);
  const { wizard, breakAt, pauseAfter } = await debug(t, [join(folder, 'out')]);
  t.ok(await breakAt('objects/3.moo', 'return {label'));
  t.match(await pauseAfter(() => wizard.evaluate('#3:share(4)')), SHARING);
});

const BELLS = `@create Bell
@set Bell=!no_command
&RING Bell=$ring *:
  @pemit %#=You reach for the rope.;
  @dolist/inline %0={
    @pemit %#=Bell ## rings.
  }
`;

for (const [title, world, sourceName] of [
  ['a .mush file', 'bells.mush', '/bells.mush'],
  ['a compiled folder of softcode', 'out', '/bells.source.mush'],
  ['an object file of softcode', 'tree', '/3-bell.mush'],
]) {
  t.test(`breakpoints on commands in ${title}`, async (t) => {
    const cwd = t.testdir({ 'bells.mush': BELLS });
    if (world === 'out') stampede(['compile', 'bells.mush', '-o', world], { cwd });
    if (world === 'tree') stampede(['export', 'bells.mush', '-o', world], { cwd });
    const { logged, port } = launch(t, ['--inspect=127.0.0.1:0', STAMPEDE, 'serve', world, '-p', '0'], { cwd });
    const god = new Client(await port());
    t.teardown(() => god.socket.destroy());
    await god.send('connect one', 'ring once');
    const { breakAt, pauseAfter } = await attach(t, (await logged(/ws:\/\/\S+/))[0]);
    t.ok(await breakAt(sourceName, '@pemit %#=Bell'));
    t.match(await pauseAfter(() => god.lines('ring tenor')), {
      functionName: 'round',
      variables: { item: 'tenor' },
      answer: ['You reach for the rope.', 'Bell tenor rings.'],
    });
  });
}

t.test('a CPU profile names verbs', async (t) => {
  const spin =
    'n = 0; while (ticks_left() > 100) n = n + length(strsub(tostr(n, "....."), ".", "-")); endwhile return 1;';
  const folder = t.testdir({ tree: { ...SAMPLE, 'lamp.moo': SAMPLE['lamp.moo'].replace('return "dim";', spin) } });
  const flags = ['--cpu-prof', `--cpu-prof-dir=${folder}`, '--cpu-prof-name=run.json'];
  const { wizard, stop } = await startServe(t, [join(folder, 'tree')], flags);
  for (let round = 0; round < 40; round++) await wizard.evaluate('#3:shine()');
  await stop();
  const frames = JSON.parse(readFileSync(join(folder, 'run.json'))).nodes.map(({ callFrame }) => callFrame);
  t.ok(frames.some(({ functionName, url }) => functionName === 'shine' && url === 'moo:///3/shine.js'));
});
