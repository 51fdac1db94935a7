import { readdirSync, readFileSync } from 'node:fs';
import { Table } from './table.js';
import { outputOf, parseTranscript, printPart } from './transcript.js';

// The zone that the transcripts were recorded in.
process.env.TZ = 'UTC';

/** Plays each transcript of a folder in a fresh game, with one assertion for each part. */
export function replayTranscripts(t, folder) {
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
}
