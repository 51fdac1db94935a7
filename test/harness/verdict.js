/** Reads what a tap process printed. `details` has the lines that a person needs to see. */
export function verdictOf({ stdout, stderr, status }) {
  const totals = stdout.match(/^# \{ total: .*\}$/gm)?.at(-1) ?? '';
  const count = (name) => Number(new RegExp(`\\b${name}: (\\d+)`).exec(totals)?.[1] ?? 0);
  const lines = stdout.split('\n');
  const skips = lines.filter((line) => /^\s*(ok|1\.\.0)\b.* # SKIP/.test(line)).map((line) => `  ${line.trim()}`);
  const counts = { passed: count('pass'), skipped: count('skip') + count('todo') };
  // A process that ends early, even with status 0, has printed no totals.
  if (status === 0 && totals !== '' && count('fail') === 0) return { ...counts, failed: 0, details: skips };
  const telling = lines.filter((line) => !/^\s*(ok |# Subtest|1\.\.|TAP version|$)/.test(line));
  return { ...counts, failed: Math.max(count('fail'), 1), details: [...telling, stderr, `It ended with ${status}.`] };
}
