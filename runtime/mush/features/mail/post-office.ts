/** The messages and aliases of one game. */

import { perWorld } from '../../../host/per-world.ts';
import { ITEM_BYTES } from '../../world/holdings.ts';
import type { MushObject } from '../../world/object.ts';
import type { World } from '../../world/world.ts';

export const LONGEST_SUBJECT = 60;

/** A message's marks are a sum of these, which are the bits that the mail file holds. */
export const Mark = { read: 1, cleared: 2, urgent: 4, mass: 8, tagged: 0x40, forwarded: 0x80, reply: 0x4000 } as const;

export interface Message {
  /** A number, with the time at which its object was made, because the sender may be gone and the number reused. */
  readonly sender: number;
  readonly senderCreated: number;
  readonly time: number;
  readonly subject: string;
  readonly body: string;
  marks: number;
  folder: number;
}

export interface Alias {
  /** Without its `+`. */
  name: string;
  description: string;
  owner: MushObject;
  members: MushObject[];
  /** Sums of `Audience`; 0 is everyone. */
  usableBy: number;
  listableBy: number;
}

export class PostOffice {
  aliases: Alias[] = [];
  /** Set by a store. Call it after changing a message in the player's box. */
  onChange: ((player: MushObject) => void) | undefined = undefined;
  private readonly boxes = new Map<MushObject, Message[]>();

  /** Oldest first, in all folders. */
  box(player: MushObject): readonly Message[] {
    return this.boxes.get(player) ?? [];
  }

  everyBox(): [MushObject, readonly Message[]][] {
    return [...this.boxes].sort(([a], [b]) => a.id - b.id);
  }

  bytes(): number {
    let total = 0;
    for (const box of this.boxes.values()) for (const { body } of box) total += ITEM_BYTES + body.length;
    return total;
  }

  add(player: MushObject, message: Message): void {
    if (!this.boxes.get(player)?.push(message)) this.boxes.set(player, [message]);
    this.onChange?.(player);
  }

  discard(player: MushObject, unwanted: (message: Message) => boolean = () => true): void {
    const kept = this.box(player).filter((message) => !unwanted(message));
    if (kept.length > 0) this.boxes.set(player, kept);
    else this.boxes.delete(player);
    this.onChange?.(player);
  }
}

export const postOfficeOf = perWorld<World, PostOffice>((world) => {
  const office = new PostOffice();
  world.featureBytes.push(() => office.bytes());
  return office;
});

export const boxOf = (player: MushObject): readonly Message[] => postOfficeOf(player.world).box(player);

export const isFrom = ({ sender, senderCreated }: Message, object: MushObject): boolean =>
  sender === object.id && (senderCreated === 0 || senderCreated === object.created);

/** Undefined if the sender has been destroyed. */
export function senderOf(world: World, message: Message): MushObject | undefined {
  const sender = world.object(message.sender);
  return sender && isFrom(message, sender) ? sender : undefined;
}

export interface Tally {
  readonly all: readonly Message[];
  readonly read: readonly Message[];
  readonly unread: readonly Message[];
  readonly cleared: readonly Message[];
}

/** A cleared message counts as neither read nor unread. */
export function tally(all: readonly Message[]): Tally {
  const marked = (marks: number) => all.filter((message) => (message.marks & (Mark.read | Mark.cleared)) === marks);
  return { all, read: marked(Mark.read), unread: marked(0), cleared: all.filter(({ marks }) => marks & Mark.cleared) };
}
