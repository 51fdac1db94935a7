/** What a game tells the sites that list games. */
import { VERSION } from '../../host/version.ts';
import { showTime } from '../values/calendar.ts';
import type { World } from '../world/world.ts';
import { configurationOf } from './configuration/configuration.ts';
import { parseMssp, typedMssp } from './configuration/mssp.ts';

const playersSeen = ({ sessions }: World): number => sessions.filter(({ player, hidden }) => player && !hidden).length;

/** The reply to `INFO`. */
export function infoReply(world: World): string {
  const facts = {
    Name: world.config.mud_name,
    Address: world.config.mud_url,
    Uptime: showTime(world.startedAt),
    Connected: playersSeen(world),
    Size: world.objects.length,
    Version: 'Stampede',
  };
  const lines = Object.entries(facts).map(([name, value]) => `${name}: ${value}`);
  return ['### Begin INFO 1.1', ...lines, '### End INFO'].join('\n');
}

/** The variables of the MUD Server Status Protocol. `tlsPort` is 0 if there is none. */
export function msspFacts(world: World, tlsPort: number): [string, string][] {
  const { mud_name, mud_url, port } = world.config;
  const known = {
    NAME: mud_name,
    PLAYERS: playersSeen(world),
    UPTIME: world.startedAt,
    PORT: port,
    SSL: tlsPort || '',
    PUEBLO: 0,
    CODEBASE: `Stampede ${VERSION}`,
    FAMILY: 'TinyMUD',
    WEBSITE: mud_url,
  };
  const given = Object.entries(known).filter(([, value]) => value !== '');
  const facts = given.map(([name, value]): [string, string] => [name, String(value)]);
  for (const setting of new Set([...configurationOf(world).valuesOf(world, 'mssp'), ...typedMssp(world)])) {
    const fact = parseMssp(setting);
    if (fact) facts.push(fact);
  }
  return facts;
}

/** The reply to `MSSP-REQUEST`. */
export function msspReply(facts: readonly (readonly string[])[]): string {
  return ['', 'MSSP-REPLY-START', ...facts.map((fact) => fact.join('\t')), 'MSSP-REPLY-END'].join('\n');
}
