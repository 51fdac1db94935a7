/** Channels and mail aliases are small and are changed in many places, so their changes are found by looking. */
import { channelsOf } from '../../features/chat/channels.ts';
import { postOfficeOf } from '../../features/mail/post-office.ts';
import type { World } from '../../world/world.ts';

export class Lookout {
  private readonly last: unknown[] = [];
  private count = 0;
  private differs = true;

  constructor(private readonly look: (see: (field: unknown) => void) => void) {}

  /** True the first time, and whenever a field differs from the last time. */
  hasChanged(): boolean {
    this.count = 0;
    this.look(this.see);
    const differs = this.differs || this.count !== this.last.length;
    this.last.length = this.count;
    this.differs = false;
    return differs;
  }

  private readonly see = (field: unknown): void => {
    if (this.last[this.count] !== field) this.differs = true;
    this.last[this.count++] = field;
  };
}

export const watchChannels = (world: World): Lookout =>
  new Lookout((see) => {
    for (const { name, description, flags, owner, cost, recall, mogrifier, locks, members } of channelsOf(world).all) {
      [name, description, flags, owner, cost, recall.blocks, mogrifier, members].forEach(see);
      for (const lock of locks) lock.forEach(see);
      for (const { status, title } of members) {
        see(status);
        see(title);
      }
    }
  });

export const watchAliases = (world: World): Lookout =>
  new Lookout((see) => {
    for (const { name, description, owner, usableBy, listableBy, members } of postOfficeOf(world).aliases) {
      [name, description, owner, usableBy, listableBy].forEach(see);
      members.forEach(see);
    }
  });
