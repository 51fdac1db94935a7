import { EventEmitter, once } from 'node:events';

/** Gathers what a stream gives. `until` waits for the first match that it has not given yet. */
export function follow(stream) {
  const changes = new EventEmitter();
  let whole = '';
  let unmatched = '';
  let isClosed = false;
  stream.on('data', (chunk) => {
    whole += chunk;
    unmatched += chunk;
    changes.emit('change');
  });
  stream.on('close', () => {
    isClosed = true;
    changes.emit('change');
  });

  async function until(pattern) {
    while (!pattern.test(unmatched)) {
      if (isClosed) throw new Error(`the stream ended without ${pattern}:\n${whole}`);
      await once(changes, 'change');
    }
    const match = pattern.exec(unmatched);
    unmatched = unmatched.replace(pattern, '');
    return match;
  }
  return { until, text: () => whole };
}
