/** Making players, and recording their visits. */

import { refuse } from '../game/replies.ts';
import { showTime } from '../values/calendar.ts';
import { lockToSelf } from '../world/fresh.ts';
import { ITEM_BYTES } from '../world/holdings.ts';
import { logWizard } from '../world/logs.ts';
import { payToBuild } from '../world/money.ts';
import { isPassword, isPlayerName } from '../world/names.ts';
import { notify } from '../world/notify.ts';
import type { MushObject } from '../world/object.ts';
import { setPassword } from '../world/passwords.ts';
import { wields } from '../world/permissions.ts';
import { now } from '../world/text.ts';
import { NORMAL_WARNINGS } from '../world/warnings.ts';
import type { World } from '../world/world.ts';
import { newObject, reserveDbrefs } from './creation.ts';

type CreationFailure = 'bad name' | 'name in use' | 'bad password';

/** Notes when and from where a player last came. */
export function recordVisit(player: MushObject, host: string, address: string): void {
  const notes = { LAST: showTime(now()), LASTSITE: host, LASTIP: address, LASTFAILED: ' ' };
  for (const [name, value] of Object.entries(notes)) player.world.putAttribute(player, name, value);
}

export function newPlayer(
  world: World,
  name: string,
  password: string,
  creator?: MushObject,
): MushObject | CreationFailure {
  const { config } = world;
  if (!isPlayerName(world, name, creator)) return world.player(name) ? 'name in use' : 'bad name';
  if (!isPassword(password)) return 'bad password';
  if (config.max_dbref > 0 && world.nextId > config.max_dbref) return 'bad name';
  if (!world.holdings.claim(ITEM_BYTES, creator?.wizard ?? false)) return 'bad name';
  const player = newObject(world, 'player', name);
  const start = world.object(config.player_start) ?? world.objects[0];
  world.update(player, { home: start, pennies: config.starting_money, warnings: NORMAL_WARNINGS });
  world.place(player, start);
  setPassword(player, password);
  recordVisit(player, 'None', 'None');
  const notes = { RQUOTA: String(config.starting_quota), MAILCURF: '0', MAILFOLDERS: '0:INBOX:0 ' };
  for (const [attribute, value] of Object.entries(notes)) world.putAttribute(player, attribute, value);
  lockToSelf(player);
  world.events.emit('playerCreated', player);
  return player;
}

/** @pcreate. */
export function createPlayer(
  who: MushObject,
  name: string,
  password = '',
  wantedDbref?: string,
): MushObject | undefined {
  if (!wields(who, 'PLAYER_CREATE')) return refuse(who, 'You do not have the power over body and mind!');
  if (!payToBuild(who, 0) || !reserveDbrefs(who, wantedDbref)) return undefined;
  const player = newPlayer(who.world, name, password, who);
  if (typeof player === 'string') return refuse(who, `Failure creating '${name}' (${player})`);
  notify(who, `New player '${name}' (${player}) created with password '${password}'`);
  logWizard(who, 'Player creation', player);
  who.world.engine.event('PLAYER`CREATE', who, player.objid, name, 'pcreate');
  return player;
}
