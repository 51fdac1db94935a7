import { administration } from '../commands/administration.ts';
import { attributeAdministration } from '../commands/attribute-admin.ts';
import { attributes } from '../commands/attributes.ts';
import { calling } from '../commands/calling.ts';
import { carrying } from '../commands/carrying.ts';
import { commandAdministration } from '../commands/command-admin.ts';
import { control } from '../commands/control.ts';
import { creation } from '../commands/creation.ts';
import { decompiling } from '../commands/decompile.ts';
import { destruction } from '../commands/destruction.ts';
import { editing } from '../commands/editing.ts';
import { emits } from '../commands/emits.ts';
import { examining } from '../commands/examine.ts';
import { flagAdministration } from '../commands/flag-admin.ts';
import { flags } from '../commands/flags.ts';
import { following } from '../commands/following.ts';
import { globalFunctions } from '../commands/global-functions.ts';
import { linking } from '../commands/linking.ts';
import { locks } from '../commands/locks.ts';
import { looking } from '../commands/look.ts';
import { ownership } from '../commands/ownership.ts';
import { paging } from '../commands/page.ts';
import { players } from '../commands/players.ts';
import { processes } from '../commands/processes.ts';
import { scanning } from '../commands/scan.ts';
import { searching } from '../commands/search.ts';
import { siteLocks } from '../commands/sitelock.ts';
import { speech } from '../commands/speech.ts';
import { teleporting } from '../commands/teleport.ts';
import { trade } from '../commands/trade.ts';
import { travel } from '../commands/travel.ts';
import { uptime } from '../commands/uptime.ts';
import { warnings } from '../commands/warnings.ts';
import { connections } from '../commands/who.ts';
import { addressing } from '../commands/with.ts';
import { features } from '../features/index.ts';
import type { CommandGroup } from '../game/declare.ts';
import { configuring } from './configuration/commands.ts';
import { logging } from './logs/commands.ts';

/** In the order of the reference. */
export const builtInCommands: CommandGroup[] = [
  looking,
  examining,
  decompiling,
  searching,
  scanning,
  travel,
  teleporting,
  following,
  carrying,
  trade,
  speech,
  paging,
  emits,
  ...features.flatMap(({ commands }) => commands),
  creation,
  linking,
  ownership,
  flags,
  locks,
  destruction,
  warnings,
  attributes,
  editing,
  control,
  calling,
  addressing,
  processes,
  players,
  connections,
  globalFunctions,
  commandAdministration,
  flagAdministration,
  attributeAdministration,
  configuring,
  administration,
  uptime,
  logging,
  siteLocks,
];
