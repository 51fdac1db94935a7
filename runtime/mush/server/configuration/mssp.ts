/** The `mssp NAME/VALUE` settings, which add to what crawlers are told. */
import { perWorld } from '../../../host/per-world.ts';
import { splitOnce, upper } from '../../world/text.ts';
import type { World } from '../../world/world.ts';

/** The settings that @config has made since the last start or reboot. */
export const typedMssp = perWorld((_: World) => new Set<string>());

/** Undefined if it has no slash, or has a byte that the protocol uses as a mark. */
export function parseMssp(setting: string): [name: string, value: string] | undefined {
  const [name, value] = splitOnce(setting, '/');
  return value === undefined || /[\x01\x02\xff]/.test(setting) ? undefined : [upper(name), value];
}

export function addMssp(world: World, setting: string): boolean {
  if (!parseMssp(setting)) return false;
  typedMssp(world).add(setting);
  return true;
}
