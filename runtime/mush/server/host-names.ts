/** The names of the addresses that players come from, for `use_dns`. */
import dns from 'node:dns/promises';
import { isIP } from 'node:net';
import { LRUCache } from 'lru-cache';
import type { World } from '../world/world.ts';

const TIMEOUT_MS = 4000;
const REMEMBERED_MS = 10 * 60 * 1000;

/** Whoever holds an address chooses its name, so it must not look like an address, or hold anything but a name. */
const isHostName = (name: string): boolean => /^[\w.-]{1,253}$/.test(name) && !/^[\d.]+$/.test(name);

export class HostNames {
  private readonly known = new LRUCache<string, Promise<string>>({ max: 5000, ttl: REMEMBERED_MS });
  private readonly asking = new Set<dns.Resolver>();

  constructor(private readonly world: World) {}

  /** The address itself stands for one that has no name. The result is a promise only if a resolver is asked. */
  of(address: string): string | Promise<string> {
    const { use_dns, dns_server } = this.world.config;
    if (!use_dns || !isIP(address)) return address;
    if (dns_server === '' && (address === '127.0.0.1' || address === '::1')) return 'localhost';
    const key = `${dns_server} ${address}`;
    const name = this.known.get(key) ?? this.ask(address, dns_server);
    this.known.set(key, name, { noUpdateTTL: true });
    return name;
  }

  close(): void {
    for (const resolver of this.asking) resolver.cancel();
  }

  /** This takes none of the threads that files are written with, as the system's own lookup would. */
  private async ask(address: string, server: string): Promise<string> {
    const resolver = new dns.Resolver({ timeout: TIMEOUT_MS, tries: 2 });
    try {
      resolver.setServers(server === '' ? dns.getServers() : [server]);
    } catch {
      this.world.log(`dns_server must be an address, perhaps with a port, and "${server}" is not`);
      return address;
    }
    this.asking.add(resolver);
    const names = await resolver.reverse(address).catch(() => []);
    this.asking.delete(resolver);
    return names.find(isHostName)?.toLowerCase() ?? address;
  }
}
