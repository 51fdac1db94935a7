import { readGameText } from '../values/encoding.ts';
import { findAttribute } from '../world/attributes.ts';
import { filePath } from '../world/config.ts';
import type { Session } from '../world/session.ts';
import { splitOnce, upper } from '../world/text.ts';
import type { World } from '../world/world.ts';

export type Screen =
  | 'connect'
  | 'motd'
  | 'wizmotd'
  | 'newuser'
  | 'register_create'
  | 'quit'
  | 'down'
  | 'full'
  | 'guest'
  | 'who'
  | 'index_html';

type Viewer = Pick<Session, 'descriptor' | 'player'>;

const BUILT_IN: Partial<Record<Screen, string>> = {
  connect: [
    'Type "connect <name> <password>" to play, or "create <name> <password>" for a new character.',
    'WHO lists who is on, and QUIT disconnects.',
  ].join('\n'),
  register_create: 'New characters cannot be created here.',
  down: 'Logins are closed for now.',
  full: 'The game is full. Please try again later.',
};

function textOf(world: World, session: Viewer, source: string, more: readonly string[]): string | undefined {
  const [id, name = ''] = splitOnce(source, '/');
  const holder = world.parseObjid(id);
  const attribute = holder && findAttribute(holder, upper(name));
  const viewer = session.player ?? world.nobody;
  const args = [String(session.descriptor), String(viewer), ...more];
  if (holder) return attribute && world.engine.call(holder, attribute, viewer, args);
  try {
    return readGameText(filePath(world, source)).replace(/\n$/, '');
  } catch (error) {
    world.log(`Cannot show ${(error as Error).message}`);
    return undefined;
  }
}

/** The file, or the result of the `#12/attribute`, that the configuration names for an occasion. */
export function screenText(world: World, session: Viewer, screen: Screen, ...more: string[]): string | undefined {
  const source = world.config[`${screen}_file`];
  return source === '' ? undefined : textOf(world, session, source, more);
}

export function showScreen(world: World, session: Session, screen: Screen): void {
  session.send(screenText(world, session, screen) ?? BUILT_IN[screen] ?? '');
}
