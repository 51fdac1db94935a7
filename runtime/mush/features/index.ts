import { chat } from './chat/index.ts';
import { connectionLog } from './connection-log/index.ts';
import type { Feature } from './feature.ts';
import { http } from './http/index.ts';
import { mail } from './mail/index.ts';
import { sql } from './sql/index.ts';
import { suggestions } from './suggestions/index.ts';
import { textFiles } from './text-files/index.ts';

/** In the order of the references. */
export const features: readonly Feature[] = [textFiles, mail, chat, sql, http, connectionLog, suggestions];
