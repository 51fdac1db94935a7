// The commands are model-written. The output was recorded from PennMUSH 1.8.8 with test/tools/record-mush.js.
import { readdirSync, readFileSync } from 'node:fs';
import t from 'tap';
import { Table } from './table.js';
import { outputOf, parseTranscript, printPart } from './transcript.js';

const folder = new URL('transcripts/', import.meta.url);

for (const file of readdirSync(folder)) {
  const table = new Table();
  for (const part of parseTranscript(readFileSync(new URL(file, folder), 'latin1'))) {
    const steps = part.steps.map(({ speaker, command }) => {
      table.type(command, speaker);
      return { speaker, command, output: outputOf(speaker, table.received) };
    });
    t.equal(printPart({ ...part, steps }), printPart(part), `${file}: ${part.title}`);
  }
}
