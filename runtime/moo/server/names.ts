import { LRUCache } from 'lru-cache';
import type { World } from '../world/world.ts';

const MOST_CACHED = 1024;
const CACHE_MS = 60_000;

/** Reverse lookups. They never hold up other players, and give the address itself when they fail or are slow. */
export class HostNames {
  private readonly cache = new LRUCache<string, Promise<string>>({ max: MOST_CACHED, ttl: CACHE_MS });

  constructor(private readonly world: World) {}

  /** Looks only if `no_name_lookup` is not set. */
  ifWanted(address: string): Promise<string> {
    return this.world.options.int('no_name_lookup', 0) ? Promise.resolve(address) : this.lookUp(address);
  }

  lookUp(address: string): Promise<string> {
    const known = this.cache.get(address);
    if (known !== undefined) return known;
    const name = new Promise<string>((resolve) => {
      const giveUp = setTimeout(resolve, this.world.options.int('name_lookup_timeout', 5) * 1000, address).unref();
      reverse(address)
        .then(resolve, () => resolve(address))
        .finally(() => clearTimeout(giveUp));
    });
    this.cache.set(address, name);
    return name;
  }
}

async function reverse(address: string): Promise<string> {
  if (address === '0.0.0.0' || address === '::') return address;
  if (address === '127.0.0.1' || address === '::1') return 'localhost';
  const { lookupService } = await import('node:dns/promises');
  return (await lookupService(address, 0)).hostname.replace(/[^!-~]/g, '?');
}
