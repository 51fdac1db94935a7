import t from 'tap';
import { TelnetDecoder } from '../../../../runtime/host/net/telnet.ts';

function decode(bytes, size, { keepsByte255 = false, longest = Number.POSITIVE_INFINITY } = {}) {
  const heard = [];
  const hear = (text) => heard.push(text);
  const decoder = new TelnetDecoder({ keepsByte255, line: hear, command: hear });
  decoder.longest = longest;
  for (let at = 0; at < bytes.length; at += size) decoder.feed(bytes.slice(at, at + size));
  return heard;
}

t.test('commands are taken out of the input, however it is cut up', async (t) => {
  const size = '\xff\xfa\x1f\x00\x64\x00\xff\xff\xff\xf0';
  const bytes = `lo\xff\xfb\x1fok${size}\r\nsay \xff\xffx\by\x02\n\n0123456789abcdef\r\0caf\xc3\xa9\x7fe\n`;
  const start = ['\xff\xfb\x1f', size, 'look'];
  for (const packet of [1, 2, 3, bytes.length]) {
    t.same(decode(bytes, packet), [...start, 'say y', '', '0123456789abcdef', 'cafe']);
    t.same(decode(bytes, packet, { keepsByte255: true, longest: 12 }), [
      ...start,
      'say \xffy',
      '',
      '0123456789ab',
      'cafe',
    ]);
  }
});

t.test('a command that is too long is dropped whole', async (t) => {
  t.same(decode(`a\xff\xfa\xc9${'x'.repeat(5000)}\xff\xf0b\n`, 700, { longest: 1000 }), ['ab']);
});
