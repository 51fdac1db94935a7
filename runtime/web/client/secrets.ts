/** The commands of the common cores and of PennMUSH whose last words are a password. */
const BEFORE_SECRET = [
  /^\s*(?:@?co(?:n|nn|nne|nnec|nnect)?|cr(?:e|ea|eat|eate)?|c[dhv])\s+(?:"[^"]*"|\S+)\s+/i,
  /^\s*@passw?\w*\s+/i,
  /^\s*@(?:new-?pass\w*|pcreate)(?:\/\S+)?\s+(?:[^=]*=|\S+\s+)/i,
];

/** The line with its password hidden, or the same line if it has none. */
export function masked(line: string): string {
  for (const pattern of BEFORE_SECRET) {
    const [start] = pattern.exec(line) ?? [];
    if (start !== undefined && start !== line) return `${start}••••••••`;
  }
  return line;
}
