import { commandGroup } from '../../game/declare.ts';
import { fetchUrl } from './fetching.ts';
import { respond } from './responding.ts';

export const httpCommands = commandGroup('HTTP', {
  '@http': {
    usage: 'object/attribute=URL[, data]',
    summary: 'Fetches a URL, and queues the attribute with the body as %0.',
    switches: 'delete post put',
    right: 'list',
    restrict: 'nogagged noguest',
    run: fetchUrl,
  },
  '@respond': {
    usage: 'status, type or header[=value]',
    summary: "Sets the status, the content type or a header of the HTTP handler's response.",
    switches: 'header type',
    right: 'text',
    restrict: 'nogagged',
    run: respond,
  },
});
