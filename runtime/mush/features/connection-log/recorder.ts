/** Notes each connection of a game, while `use_connlog` is on. */
import { perWorld } from '../../../host/per-world.ts';
import { filePath } from '../../world/config.ts';
import type { Session } from '../../world/session.ts';
import { now } from '../../world/text.ts';
import type { World } from '../../world/world.ts';
import { StoredVisits } from './file.ts';
import { RememberedVisits, STILL_OPEN, type Visit, type Visits } from './visits.ts';

function open(world: World): Visits {
  const { connlog_db } = world.config;
  try {
    if (connlog_db !== '') return new StoredVisits(filePath(world, connlog_db));
  } catch (error) {
    world.log(`Connections are noted only in memory, since ${connlog_db} cannot be used: ${(error as Error).message}`);
  }
  return new RememberedVisits();
}

/** The file is opened when it is first wanted, so that checking or exporting a game leaves it alone. */
export const visitsOf = perWorld(open);

export function recordVisits(world: World): void {
  const current = new WeakMap<Session, Visit>();
  // A full disk must not keep players out.
  const attempt = (write: (visits: Visits) => void): void => {
    try {
      write(visitsOf(world));
    } catch (error) {
      world.log(`A connection was not noted in the connlog_db: ${(error as Error).message}`);
    }
  };
  const change = (session: Session, changes: Partial<Visit>): void => {
    const visit = current.get(session);
    if (visit) attempt((visits) => visits.update(Object.assign(visit, changes)));
  };
  world.events.on('opened', (session) => {
    if (!world.config.use_connlog) return;
    const { host, address, secure, webSocket = false } = session;
    const visit = {
      id: 0,
      player: -1,
      name: null,
      host,
      address,
      start: now(),
      end: STILL_OPEN,
      reason: null,
      secure,
      webSocket,
    };
    attempt((visits) => {
      visits.add(visit);
      current.set(session, visit);
    });
  });
  world.events.on('connect', ({ id, name }, session) => change(session, { player: id, name }));
  world.events.on('closed', (session, reason) => change(session, { end: now(), reason }));
  world.events.on('stopped', () => visitsOf.peek(world)?.close?.());
}
