/** Values for the header `Authorization`. A login is `user:password`, as bytes. */
import { createHash, randomBytes } from 'node:crypto';

const HASHES = new Map(Object.entries({ md5: 'md5', 'sha-256': 'sha256', 'sha-512-256': 'sha512-256' }));

export const basicAuthorization = (login: string): string => `Basic ${Buffer.from(login, 'latin1').toString('base64')}`;

const quoted = (text: string): string => `"${text.replace(/["\\]/g, '\\$&').replace(/[\0-\x1f\x7f]/g, '')}"`;

/** RFC 7616. Undefined for a hash that we lack. */
function digestAuthorization(challenge: string, login: string, method: string, uri: string): string | undefined {
  const given = new Map<string, string>();
  for (const [, name, inQuotes, bare] of challenge.matchAll(/\b(\w+)=(?:"((?:[^"\\]|\\.)*)"|([^\s,]*))/g))
    if (!given.has(name.toLowerCase())) given.set(name.toLowerCase(), bare ?? inQuotes.replace(/\\(.)/g, '$1'));
  const [realm = '', nonce = '', opaque, algorithm, qop] = ['realm', 'nonce', 'opaque', 'algorithm', 'qop'].map(
    (name) => given.get(name),
  );
  const [, base, isSession] = /^(.*?)(-sess)?$/.exec(algorithm?.toLowerCase() ?? 'md5') as string[];
  const hashName = HASHES.get(base);
  if (hashName === undefined) return undefined;
  const hash = (...parts: string[]) => createHash(hashName).update(parts.join(':'), 'latin1').digest('hex');
  const [user, password = ''] = login.split(/:(.*)/s);
  const cnonce = randomBytes(16).toString('hex');
  const secret = isSession ? hash(hash(user, realm, password), nonce, cnonce) : hash(user, realm, password);
  const response = hash(secret, nonce, ...(qop ? ['00000001', cnonce, 'auth'] : []), hash(method, uri));
  const texts = Object.entries({ username: user, realm, nonce, uri, response, opaque, ...(qop && { cnonce }) });
  const parts = texts.flatMap(([name, text]) => (text === undefined ? [] : `${name}=${quoted(text)}`));
  if (qop) parts.push('nc=00000001', 'qop=auth');
  if (algorithm) parts.push(`algorithm=${algorithm}`);
  return `Digest ${parts.join(', ')}`;
}

/** The safest answer to a server's challenges, if we have one. */
export function answerChallenges(challenges: string[], login: string, method: string, uri: string): string | undefined {
  for (const challenge of challenges) {
    const start = challenge.search(/(?:^|,)\s*digest\s/i);
    const answer = start < 0 ? undefined : digestAuthorization(challenge.slice(start), login, method, uri);
    if (answer) return answer;
  }
  return challenges.some((one) => /(?:^|,)\s*basic\b/i.test(one)) ? basicAuthorization(login) : undefined;
}
