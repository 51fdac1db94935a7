import { channelCommands } from '../chat/commands.ts';
import { muxCommands } from '../chat/mux-aliases.ts';
import { aliasCommands } from '../mail/aliases.ts';
import { mailCommands } from '../mail/commands.ts';
import { sqlCommands } from '../sql/commands.ts';
import { newsCommands } from '../text-files/command.ts';
import { administration } from './administration.ts';
import { attributeAdministration } from './attribute-admin.ts';
import { attributes } from './attributes.ts';
import { calling } from './calling.ts';
import { carrying } from './carrying.ts';
import { commandAdministration } from './command-admin.ts';
import { control } from './control.ts';
import { creation } from './creation.ts';
import type { CommandGroup } from './declare.ts';
import { decompiling } from './decompile.ts';
import { destruction } from './destruction.ts';
import { editing } from './editing.ts';
import { emits } from './emits.ts';
import { examining } from './examine.ts';
import { flagAdministration } from './flag-admin.ts';
import { flags } from './flags.ts';
import { following } from './following.ts';
import { globalFunctions } from './global-functions.ts';
import { help } from './help.ts';
import { linking } from './linking.ts';
import { locks } from './locks.ts';
import { looking } from './look.ts';
import { ownership } from './ownership.ts';
import { paging } from './page.ts';
import { players } from './players.ts';
import { processes } from './processes.ts';
import { scanning } from './scan.ts';
import { searching } from './search.ts';
import { siteLocks } from './sitelock.ts';
import { speech } from './speech.ts';
import { teleporting } from './teleport.ts';
import { trade } from './trade.ts';
import { travel } from './travel.ts';
import { warnings } from './warnings.ts';
import { connections } from './who.ts';
import { addressing } from './with.ts';

/** In the order of the reference. */
export const builtInCommands: CommandGroup[] = [
  looking,
  examining,
  decompiling,
  searching,
  scanning,
  help,
  newsCommands,
  travel,
  teleporting,
  following,
  carrying,
  trade,
  speech,
  paging,
  emits,
  mailCommands,
  aliasCommands,
  channelCommands,
  muxCommands,
  sqlCommands,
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
  administration,
  siteLocks,
];
