/** Compiles the softcode that is likely to run, so that the first player to use a command does not wait for that. */
import { attributePiece } from '../../../../compiler/softcode/analyse/pieces.ts';
import { Mode } from '../../../../compiler/softcode/modes.ts';
import type { Game } from '../../game/game.ts';
import { actionsOf } from '../../game/queue/entry.ts';
import type { Attribute } from '../../world/attribute.ts';
import { parentChain } from '../../world/attributes.ts';
import type { MushObject } from '../../world/object.ts';

/** A pattern, a command, or a function call. Most of what attributes hold is none of these. */
const LOOKS_LIKE_CODE = /^[$^@&]|(?:^|\[)\w+\(/;

/** With this many characters of softcode, what is compiled ahead fits in the caches beside what is in use. */
const MOST_CHARACTERS = 400_000;

/** The master room, what lies in it at any depth, the holders of `@function`s, and the parents of all these. */
function globalObjects({ world, softcode }: Game): Set<MushObject> {
  const holders = softcode.functions.all().flatMap(({ user }) => user?.thing ?? []);
  const found = new Set([world.object(world.config.master_room) ?? [], holders].flat());
  for (const object of found) {
    if (object.type !== 'player') for (const inside of object.contents) found.add(inside);
    for (const parent of parentChain(object)) found.add(parent);
  }
  return found;
}

export class CompilingAhead {
  /** The attributes that have been given code lately, or are global, with their objects. Oldest first. */
  private readonly waiting = new Map<Attribute, MushObject>();
  private waitingCharacters = 0;
  /** The version of the function table that the global objects were last queued for. */
  private epoch = -1;

  constructor(private readonly game: Game) {}

  get isStale(): boolean {
    return this.epoch !== this.game.softcode.functions.epoch;
  }

  get hasWork(): boolean {
    return this.waiting.size > 0 || this.isStale;
  }

  /** Says whether the attribute is now waiting to be compiled. */
  note(object: MushObject, attribute: Attribute): boolean {
    const { value } = attribute;
    if (this.waitingCharacters > MOST_CHARACTERS || !LOOKS_LIKE_CODE.test(value)) return false;
    this.waiting.set(attribute, object);
    this.waitingCharacters += value.length;
    return true;
  }

  /** Compiles one attribute. False if there was none. */
  step(): boolean {
    const { game, waiting } = this;
    if (this.isStale) {
      this.epoch = game.softcode.functions.epoch;
      for (const object of globalObjects(game)) for (const each of object.attributes.values()) this.note(object, each);
    }
    for (const [attribute, object] of waiting) {
      waiting.delete(attribute);
      if (waiting.size === 0) this.waitingCharacters = 0;
      if (object.attributes.get(attribute.name) === attribute) this.compile(object, attribute);
      return true;
    }
    this.waitingCharacters = 0;
    return false;
  }

  private compile(object: MushObject, attribute: Attribute): void {
    const { softcode, lists, commands, world } = this.game;
    const { name, value } = attribute;
    world.enter();
    const { mode } = attributePiece(name, { text: value, offset: 0 }, commands);
    if (mode === Mode.actions) lists.compileNow(actionsOf(attribute), object, name);
    else softcode.code.get(value, mode, softcode.start(object), name);
  }
}
