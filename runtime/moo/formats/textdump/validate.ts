/** Checks the two hierarchies in linear time. As on ToastStunt, dangling links are repaired and contradictions refused. */
import { List, listOf, NOTHING, Obj, type Value } from '../../values/index.ts';
import type { World } from '../../world/world.ts';
import type { Draft } from './read-objects.ts';

/** The objects that a checked link names. */
export function linked(link: Value): readonly Obj[] {
  // The lists come straight from the reader, so none is a view of a longer array.
  const objects = (link instanceof List ? link.items : [link]) as Obj[];
  return objects.includes(NOTHING) ? objects.filter((object) => object !== NOTHING) : objects;
}

function isObjectList(value: Value): boolean {
  return value instanceof List && value.items.every((item) => item instanceof Obj);
}

const LONGEST_SCANNED = 32;

type Link = 'parents' | 'children' | 'location' | 'contents';

export class Validator {
  /** What could not be repaired. */
  readonly faults: string[] = [];
  private readonly byId: (Draft | undefined)[];

  /** `drafts` are the numbered objects. */
  constructor(
    private readonly world: World,
    private readonly drafts: readonly Draft[],
  ) {
    this.byId = new Array(world.maxObject + 1);
    for (const draft of drafts) this.byId[draft.id] = draft;
  }

  /** Leaves every link in the shape of format 5, unless there are faults. */
  run(isChained: boolean): void {
    const phases: [string, () => void][] = [
      ['Phase 1: Check for invalid objects', () => (isChained ? this.repairChains() : this.repairLists())],
      ['Phase 2: Check for cycles', () => this.findCycles(isChained)],
      ['Phase 3: Check for inconsistencies', () => (isChained ? this.compareChains() : this.compareLists())],
    ];
    this.world.log('VALIDATING the object hierarchies ...');
    for (const [title, phase] of phases) {
      if (this.faults.length > 0) return;
      this.world.log(`VALIDATE: ${title} ...`);
      phase();
    }
    this.world.log('VALIDATING the object hierarchies ... finished.');
  }

  private draftOf(object: Obj): Draft {
    return this.byId[object.id as number] as Draft;
  }

  private report(message: string): void {
    this.world.log(`*** VALIDATE: ${message}`);
  }

  private fault(message: string): void {
    this.faults.push(message);
    this.report(message);
  }

  private repaired(draft: Draft, link: Value, name: string): Value {
    const isSound = (object: Obj, remedy: string): boolean => {
      if (object === NOTHING || object.record !== null) return true;
      this.report(`#${draft.id}.${name} = #${object.id} <invalid> ... ${remedy}.`);
      return false;
    };
    if (!(link instanceof List)) return isSound(link as Obj, 'fixed') ? link : NOTHING;
    const kept = linked(link).filter((object) => isSound(object, 'removed'));
    return kept.length === link.length ? link : listOf(kept);
  }

  private repairLists(): void {
    for (const draft of this.drafts) {
      const { id, parents, children, location, contents } = draft;
      if (!(parents instanceof Obj || isObjectList(parents))) {
        this.fault(`#${id}.parents is not an object or list of objects.`);
      }
      if (!isObjectList(children)) this.fault(`#${id}.children is not a list of objects.`);
      if (!(location instanceof Obj)) this.fault(`#${id}.location is not an object.`);
      if (!isObjectList(contents)) this.fault(`#${id}.contents is not a list of objects.`);
      if (this.faults.length > 0) continue;
      draft.parents = this.repaired(draft, parents, 'parent');
      draft.children = this.repaired(draft, children, 'child');
      draft.location = this.repaired(draft, location, 'location');
      draft.contents = this.repaired(draft, contents, 'content');
    }
  }

  private repairChains(): void {
    let strays = 0;
    for (const draft of this.drafts) {
      if (draft.location === NOTHING && draft.next !== NOTHING) {
        draft.next = NOTHING;
        strays++;
      }
      draft.parents = this.repaired(draft, draft.parents, 'parent');
      draft.children = this.repaired(draft, draft.children, 'child');
      draft.sibling = this.repaired(draft, draft.sibling, 'sibling') as Obj;
      draft.location = this.repaired(draft, draft.location, 'location');
      draft.contents = this.repaired(draft, draft.contents, 'contents');
      draft.next = this.repaired(draft, draft.next, 'next') as Obj;
    }
    if (strays > 0) this.report(`Fixed ${strays} should-be-null next pointer(s) ...`);
  }

  private findCycles(isChained: boolean): void {
    const check = (link: Link | 'sibling' | 'next', name: string): void => {
      for (const { id } of this.onCycles(link)) {
        this.fault(isChained ? `Cycle in \`${name}' chain of #${id}` : `Cycle in ${name} chain of #${id}.`);
      }
    };
    check('parents', 'parent');
    check('location', 'location');
    if (!isChained) return;
    check('sibling', 'child');
    check('next', 'contents');
  }

  /** Strips away the objects that nothing links to, again and again. What remains is on a cycle, or above one. */
  private onCycles(link: Link | 'sibling' | 'next'): Draft[] {
    const incoming = new Int32Array(this.byId.length);
    for (const draft of this.drafts) for (const target of linked(draft[link])) incoming[target.id as number]++;
    const stripped = this.drafts.filter(({ id }) => incoming[id] === 0);
    for (const draft of stripped) {
      for (const target of linked(draft[link])) {
        if (--incoming[target.id as number] === 0) stripped.push(this.draftOf(target));
      }
    }
    return this.drafts.filter((draft) => incoming[draft.id] > 0 && linked(draft[link]).length > 0);
  }

  /** Calls `missing` for each link that the object at its other end does not return. */
  private findOneSided(link: Link, back: Link, missing: (id: number, other: Obj) => void): void {
    const indexes = new Map<Obj, Set<Obj>>();
    for (const { id, record, [link]: targets } of this.drafts) {
      for (const other of linked(targets)) {
        let index = indexes.get(other);
        const returned = index === undefined ? linked(this.draftOf(other)[back]) : [];
        if (returned.length > LONGEST_SCANNED) {
          index = new Set(returned);
          indexes.set(other, index);
        }
        if (!(index?.has(record.self as Obj) ?? returned.includes(record.self as Obj))) missing(id, other);
      }
    }
  }

  private compareLists(): void {
    const compare = (link: Link, back: Link, name: string): void =>
      this.findOneSided(link, back, (id, other) => this.fault(`#${id} not in it's ${name}'s (#${other.id}) ${back}.`));
    compare('location', 'contents', 'location');
    compare('contents', 'location', 'content');
    compare('parents', 'children', 'parent');
    compare('children', 'parents', 'child');
  }

  private compareChains(): void {
    this.unchain('children', 'sibling', 'parents', 'child');
    this.unchain('contents', 'next', 'location', 'contents');
    const compare = (link: Link, back: Link, name: string, list: string): void =>
      this.findOneSided(link, back, (id, other) => this.fault(`#${id} not in ${name} (#${other.id})'s ${list} list.`));
    compare('parents', 'children', 'parent', 'child');
    compare('location', 'contents', 'location', 'contents');
  }

  private unchain(head: Link, across: 'sibling' | 'next', back: Link, name: string): void {
    for (const draft of this.drafts) {
      const members: Obj[] = [];
      for (let member = draft[head] as Obj; member !== NOTHING; member = this.draftOf(member)[across]) {
        if (this.draftOf(member)[back] !== draft.record.self) {
          this.fault(`#${member.id} erroneously on #${draft.id}'s ${name} list.`);
          break;
        }
        members.push(member);
      }
      draft[head] = listOf(members);
    }
  }
}
