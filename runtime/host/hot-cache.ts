/**
 * A bounded cache for the few places where lru-cache, which is the usual one, costs too much: a lookup there takes
 * twice as long as in a Map, and making one takes microseconds, which tells when every object has its own.
 * This forgets everything when it is full.
 */
export class HotCache<Key, Value> extends Map<Key, Value> {
  constructor(private readonly most: number) {
    super();
  }

  override set(key: Key, value: Value): this {
    if (this.size >= this.most) this.clear();
    return super.set(key, value);
  }
}
