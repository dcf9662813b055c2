/**
 * Keeps what was used lately: at least `capacity` in weight, and at most twice that. When the newer half is
 * full the older one is dropped, so a hit costs one look-up.
 */
export class Cache<Value> {
  #newer = new Map<string, Value>();
  #older = new Map<string, Value>();
  #weight = 0;

  constructor(private readonly capacity: number) {}

  get(key: string, make: () => Value, weight = 1): Value {
    let value = this.#newer.get(key);
    if (value !== undefined) return value;
    value = this.#older.get(key) ?? make();
    if (this.#weight + weight > this.capacity) {
      this.#older = this.#newer;
      this.#newer = new Map();
      this.#weight = 0;
    }
    this.#newer.set(key, value);
    this.#weight += weight;
    return value;
  }
}
