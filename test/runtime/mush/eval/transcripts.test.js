// The commands are model-written. The output was recorded from PennMUSH 1.8.8 with test/tools/record-mush.js.
import t from 'tap';
import { replayTranscripts } from '../commands/replay.js';

replayTranscripts(t, new URL('transcripts/', import.meta.url));
