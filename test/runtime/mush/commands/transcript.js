// A transcript is `Name> command` lines, each followed by what it printed, indented. What another
// player saw starts with `[Name] `. Lines that start with `#` divide it into parts. Every player
// but One has the password `pw`, and connects at their first command.

/** The parts of a transcript: `{ title, steps: [{ speaker, command, output }] }`. */
export function parseTranscript(text) {
  const parts = [];
  for (const line of text.split('\n')) {
    const [, speaker, command] = /^(\w+)> (.*)$/.exec(line) ?? [];
    if (line.startsWith('# ')) parts.push({ title: line.slice(2), steps: [] });
    else if (speaker) parts.at(-1).steps.push({ speaker, command, output: [] });
    else if (line.startsWith('  ')) parts.at(-1).steps.at(-1).output.push(line.slice(2));
  }
  return parts;
}

export const printPart = ({ title, steps }) =>
  [
    `# ${title}`,
    ...steps.flatMap(({ speaker, command, output }) => [
      `${speaker}> ${command}`,
      ...output.map((line) => `  ${line}`),
    ]),
    '',
  ].join('\n');

/** What `speaker`'s command printed, given the lines that each player received. Leaves out what varies from run to run. */
export function outputOf(speaker, received) {
  const others = [...received]
    .filter(([name]) => name !== speaker)
    .flatMap(([name, lines]) => lines.map((line) => `[${name}] ${line}`));
  return [...received.get(speaker), ...others].map((line) =>
    line
      .replace(/\w{3} \w{3} \d\d \d\d:\d\d(?::\d\d \d{4})?/g, 'TIME')
      .replace(/:\d{10}/g, ':CREATED')
      .replace(/\[\d+:\d\d\]/, '[TIME]')
      .replace(/Pid: \d+/, 'Pid')
      .replace(/([[/])(?:9\d|100)\]/, '$1LATER]')
      .replace(/^(Load average).*| Did you mean.*/, '$1'),
  );
}
