/** Web addresses in the world's text. Only `http` and `https` become links, and each shows where it leads. */

const ADDRESS = /\bhttps?:\/\/[^\s<>"`\p{C}]{1,2048}/giu;

/** Punctuation after an address belongs to the sentence, but a bracket that the address opened does not. */
function withoutPunctuation(found: string): string {
  const isUnopened = (address: string, open: string, close: string): boolean =>
    address.endsWith(close) && address.split(close).length > address.split(open).length;
  let address = found;
  for (let tries = 0; tries < 8; tries++) {
    if (!/[.,;:!?'’”]$/.test(address) && !isUnopened(address, '(', ')') && !isUnopened(address, '[', ']')) break;
    address = address.slice(0, -1);
  }
  return address;
}

export function withLinks(text: string): (string | HTMLAnchorElement)[] {
  const parts: (string | HTMLAnchorElement)[] = [];
  let from = 0;
  for (const { 0: found, index } of text.matchAll(ADDRESS)) {
    const address = withoutPunctuation(found);
    const link = document.createElement('a');
    Object.assign(link, { href: address, textContent: address, target: '_blank', rel: 'noopener noreferrer' });
    parts.push(text.slice(from, index), link);
    from = index + address.length;
  }
  return [...parts, text.slice(from)];
}
