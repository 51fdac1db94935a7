/** Finds where unevaluated softcode ends, without parsing it. */

/** The index after the markup tag or escape sequence at `start`. */
export function skipMarkup(source: string, start: number): number {
  return source.indexOf(source[start] === '\x02' ? '\x03' : 'm', start) + 1 || source.length;
}

const SPECIAL = new Uint8Array(256);
for (const char of '()[]{}>$%\\\x02\x1b') SPECIAL[char.charCodeAt(0)] = 1;

/**
 * The index of the first `stop`, from `start` on, that is neither escaped nor inside
 * brackets, braces or parentheses; the length of the source if there is none.
 */
export function scanTo(source: string, start: number, stop: string): number {
  if (!source.includes(stop, start)) return source.length;
  const stopCode = stop.charCodeAt(0);
  const awaited: string[] = [];
  let at = start;
  while (at < source.length) {
    const code = source.charCodeAt(at);
    if (code !== stopCode && (code > 0xff || SPECIAL[code] === 0)) {
      at++;
      continue;
    }
    const char = source[at];
    if (awaited.length === 0) {
      if (char === stop) return at;
    } else if (char === awaited[awaited.length - 1]) {
      awaited.pop();
      // The `>` of `$<name>` or `%q<name>` is left for whatever surrounds it.
      if (char !== '>') at++;
      continue;
    }
    at++;
    if (char === '(') awaited.push(')');
    else if (char === '$' && source[at] === '<') awaited.push('>');
    else if (char === '\x02' || char === '\x1b') at = skipMarkup(source, at - 1);
    else if (char === '[') awaited.push(']');
    else if (char === '{') awaited.push('}');
    else if (char === '\\') at++;
    else if (char === '%') {
      const letter = source[at++]?.toLowerCase();
      if (letter === 'q' && source[at] === '<') awaited.push('>');
      if (letter === 'q' || letter === 'v' || letter === 'w' || letter === 'x') at++;
    }
  }
  return source.length;
}
