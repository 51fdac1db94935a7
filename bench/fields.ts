import { InputError, readText } from '../runtime/host/read-text.ts';

const isObject = (value: unknown): boolean => typeof value === 'object' && value !== null && !Array.isArray(value);

/** Typed access to one JSON object, with errors that say where in the file the fault is. */
export class Fields {
  private readonly values: Record<string, unknown>;

  constructor(
    value: unknown,
    private readonly file: string,
    private readonly place: string,
  ) {
    if (!isObject(value)) this.refuse('', 'must be an object');
    this.values = value as Record<string, unknown>;
  }

  refuse(key: string, reason: string): never {
    throw new InputError(this.file, null, `${this.pathOf(key) || 'the file'} ${reason}`);
  }

  has(key: string): boolean {
    return this.values[key] !== undefined;
  }

  optionalText(key: string): string | undefined {
    return this.has(key) ? this.text(key) : undefined;
  }

  text(key: string): string {
    const value = this.values[key];
    return typeof value === 'string' ? value : this.refuse(key, 'must be a string');
  }

  /** One line to send, which may be written as a list of pieces. */
  line(key: string): string {
    return this.joined(this.values[key], key);
  }

  lines(key: string, fallback: string[] = []): string[] {
    return this.has(key) ? this.list(key).map((value, index) => this.joined(value, `${key}[${index}]`)) : fallback;
  }

  /** Like `lines`, but an item may be an object, which `expand` turns into a line. */
  steps(key: string, expand: (item: Fields) => string): string[] {
    return (this.has(key) ? this.list(key) : []).map((value, index) =>
      isObject(value) ? expand(this.item(value, key, index)) : this.joined(value, `${key}[${index}]`),
    );
  }

  /** A list whose items are pauses in milliseconds, lines to type, or lists of such lines. */
  script(key: string): (number | string[])[] {
    return (this.has(key) ? this.list(key) : []).map((step, index) =>
      typeof step === 'number' ? step : [step].flat().map((line) => this.joined(line, `${key}[${index}]`)),
    );
  }

  count(key: string, fallback: number): number {
    const value = this.values[key] ?? fallback;
    return Number.isInteger(value) && Number(value) > 0
      ? Number(value)
      : this.refuse(key, 'must be a positive integer');
  }

  objects(key: string): Fields[] {
    const list = this.list(key);
    if (list.length === 0) this.refuse(key, 'must not be empty');
    return list.map((value, index) => this.item(value, key, index));
  }

  private item(value: unknown, key: string, index: number): Fields {
    return new Fields(value, this.file, `${this.pathOf(key)}[${index}]`);
  }

  private pathOf(key: string): string {
    return [this.place, key].filter(Boolean).join('.');
  }

  private list(key: string): unknown[] {
    const value = this.values[key];
    return Array.isArray(value) ? value : this.refuse(key, 'must be a list');
  }

  private joined(value: unknown, key: string): string {
    const pieces = [value].flat();
    if (pieces.some((piece) => typeof piece !== 'string')) this.refuse(key, 'must be a string, or a list of strings');
    const line = pieces.join(' ');
    return /[\r\n]/.test(line) ? this.refuse(key, 'is sent as one line, so it cannot hold a line break') : line;
  }
}

export function readFields(path: string): Fields {
  const text = readText(path).toString('utf8');
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    const position = /position (\d+)/.exec((error as Error).message)?.[1];
    const line = position === undefined ? null : text.slice(0, Number(position)).split('\n').length;
    throw new InputError(path, line, `this is not JSON: ${(error as Error).message}`);
  }
  return new Fields(value, path, '');
}
