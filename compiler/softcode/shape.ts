/**
 * Softcode builds much of itself as text: `#lambda`s, `s()`, the bodies of `@dolist`. Those texts differ in their
 * words but seldom in their structure, so one piece of JavaScript can serve all that have the same shape.
 */
import type { Deferred, Expression, Nesting, Part } from './ast.ts';
import { parameterHole, splitHoles } from './holes.ts';

export interface Shape {
  /** The expression with a hole in place of each run of text. */
  readonly expression: Expression;
  /** Equal for expressions that compile to the same JavaScript. */
  readonly key: string;
  /** What fills the holes. */
  readonly texts: string[];
}

/** Undefined for an expression that is too large to be worth sharing. */
export function shapeOf(original: Expression): Shape | undefined {
  const shaper = new Shaper();
  const expression = shaper.expression(original);
  return shaper.key.length > LONGEST_KEY ? undefined : { expression, key: shaper.key, texts: shaper.texts };
}

/** Every text adds to the key, so this also keeps their number within the supply of holes. */
const LONGEST_KEY = 2000;

class Shaper {
  key = '';
  readonly texts: string[] = [];

  expression(parts: Expression): Expression {
    const shaped = parts.map((part) => this.part(part));
    this.key += ';';
    return shaped;
  }

  private text(text: string): string {
    let shaped = '';
    for (const [index, piece] of splitHoles(text).entries()) {
      shaped += index % 2 === 1 || piece === '' ? piece : parameterHole(this.texts.push(piece) - 1);
    }
    this.key += `${shaped}"`;
    return shaped;
  }

  private note(kind: string, { depth, recursion }: Nesting, mode: number): void {
    this.key += `${kind} ${depth} ${recursion} ${mode} `;
  }

  private deferred({ source, mode, body, holes }: Deferred): Deferred {
    this.key += body ? `{${holes ? [...holes] : ''}` : '}';
    return { source: this.text(source), mode, body: body && this.expression(body), holes };
  }

  private part(part: Part): Part {
    switch (part.kind) {
      case 'text':
        return { kind: 'text', text: this.text(part.text) };
      case 'substitution':
        this.key += `%${part.code}${part.operand} ${part.capital} ${part.recursion} `;
        return part;
      case 'register':
        this.key += part.capital ? 'Q' : 'q';
        return { ...part, name: this.expression(part.name) };
      case 'capture':
        this.note('$', part, part.mode);
        return { ...part, source: this.text(part.source), name: this.expression(part.name) };
      case 'computed': {
        this.note(part.otherwise ? '(' : '[', part, part.mode);
        const [source, name] = [this.text(part.source), this.expression(part.name)];
        return { ...part, source, name, otherwise: part.otherwise && this.expression(part.otherwise) };
      }
      case 'call': {
        this.note(`${part.signature.builtin} ${part.signature.name} ${part.args.length}`, part, part.mode);
        const args = part.args.map((arg) => (part.deferred.length > 0 ? [] : this.expression(arg)));
        return { ...part, args, deferred: part.deferred.map((each) => this.deferred(each)) };
      }
      case 'traced':
        this.key += '!';
        return { ...part, source: this.text(part.source), body: this.expression(part.body) };
      case 'overflow':
        this.key += '^';
        return part;
    }
  }
}
