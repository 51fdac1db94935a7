/** HTTP requests on a game's own port. Each connection carries one, which `http_handler` answers. */
import type { Socket } from 'node:net';
import { performance } from 'node:perf_hooks';
import { isChunked, itemsOf, lengthOf, MessageReader } from '../../host/http/message-reader.ts';
import type { HttpOpening } from '../../host/net/opening.ts';
import { linger } from '../../host/net/transport.ts';
import { fromBody, LONGEST_CHARACTER } from '../features/http/bodies.ts';
import { answerVisit, handlerOf, type Visit } from '../features/http/responding.ts';
import type { Game } from '../game/game.ts';
import { landingResponse } from './landing-page.ts';

/** A body of unknown length ends after so long a silence. */
const SILENCE_MS = 2000;
/** A visitor that has not been answered by then is dropped, however it spends the time. */
const LONGEST_VISIT_MS = 60_000;
const MOST_VISITORS = 256;
const BODILESS = ['GET', 'HEAD', 'DELETE', 'OPTIONS'];

export class HttpVisitors {
  /** Oldest first. */
  private readonly sockets = new Set<Socket>();
  private readonly waiting = new Map<Socket, Visit>();
  /** When all the requests so far will have been paid for, at `http_per_second`. A second's worth may be owed. */
  private paidUntil = 0;
  private isScheduled = false;

  constructor(private readonly game: Game) {}

  /** The request's first line is still unread. */
  receive(socket: Socket, opening: HttpOpening): void {
    if (socket.destroyed) return;
    if (this.sockets.size >= MOST_VISITORS) this.dismiss(this.sockets.values().next().value as Socket);
    const timer = setTimeout(() => socket.destroy(), LONGEST_VISIT_MS).unref();
    this.sockets.add(socket);
    socket.once('close', () => {
      clearTimeout(timer);
      this.dismiss(socket);
    });
    const { scheduler } = this.game;
    const address = (socket.remoteAddress ?? '').replace(/^::ffff:(?=\d+\.)/, '');
    this.read(socket, opening, address).then(
      (visit) => scheduler.defer(() => this.admit(socket, visit)),
      () => scheduler.defer(() => this.turnAway(socket, 'FAIL', address, 'Malformed header')),
    );
  }

  close(): void {
    for (const socket of this.sockets) this.dismiss(socket);
  }

  private async read(socket: Socket, { method, target: path }: HttpOpening, address: string): Promise<Visit> {
    const reader = new MessageReader(socket);
    const mostBytes = this.game.world.config.buffer_length * LONGEST_CHARACTER;
    await reader.headLine();
    const headers = await reader.fields();
    if (itemsOf(headers, 'expect').includes('100-continue')) socket.write('HTTP/1.1 100 Continue\r\n\r\n');
    const length = lengthOf(headers) ?? (BODILESS.includes(method) ? 0 : undefined);
    if (length === undefined && !isChunked(headers)) socket.setTimeout(SILENCE_MS, () => socket.push(null));
    const { bytes } = await (isChunked(headers) ? reader.chunkedBody(mostBytes) : reader.plainBody(length, mostBytes));
    socket.setTimeout(0);
    await reader.release();
    return { address, method, path, headers, body: bytes };
  }

  private admit(socket: Socket, visit: Visit): void {
    const { siteRules, config } = this.game.world;
    const { address, method } = visit;
    const handler = handlerOf(this.game.world);
    const path = fromBody(visit.path, '', config.buffer_length);
    // A rule may name a request as if it were a host.
    for (const [kind, name] of Object.entries({ IP: address, path: `${address}\`${method}\`${path}` })) {
      const options = (handler && siteRules.ruleFor(name, handler)?.options) ?? [];
      if (!options.includes('!connect')) continue;
      const event = options.includes('deny_silent') ? undefined : 'BLOCKED';
      this.turnAway(socket, event, address, method, path, `http: ${kind} sitelocked !connect`);
      return;
    }
    if (this.sockets.has(socket)) this.waiting.set(socket, visit);
    if (!this.isScheduled) this.answerNext();
  }

  /** One at a time, so that players have their turns in between. */
  private answerNext(): void {
    const { world, scheduler } = this.game;
    const [[socket, visit] = []] = this.waiting;
    this.isScheduled = false;
    if (socket === undefined || visit === undefined) return;
    const rate = world.config.http_per_second;
    const handler = rate >= 1 ? handlerOf(world) : undefined;
    const now = performance.now();
    const paidUntil = Math.max(this.paidUntil, now) + 1000 / rate;
    const delay = handler ? Math.max(paidUntil - now - 1000, 0) : 0;
    this.isScheduled = true;
    scheduler.schedule(Date.now() + delay, () => this.answerNext());
    if (delay > 0) return;
    this.waiting.delete(socket);
    if (handler) {
      this.paidUntil = paidUntil;
      this.finish(socket, answerVisit(this.game, handler, visit));
    } else this.turnAway(socket, 'FAIL', visit.address, 'No HTTPHandler');
  }

  private turnAway(socket: Socket, event: string | undefined, ...args: string[]): void {
    if (socket.destroyed) return;
    // Events begin with a descriptor. A visitor has none, so it is one that no player has.
    const descriptor = this.game.world.sessions.reduce((most, session) => Math.max(most, session.descriptor), 0) + 1;
    if (event) this.game.event(`HTTP\`${event}`, undefined, String(descriptor), ...args);
    this.finish(socket, landingResponse(this.game.world));
  }

  private finish(socket: Socket, response: string): void {
    // Unread input would turn the hang-up into a reset, and the visitor could lose the response.
    socket.resume().end(response, 'latin1');
    linger(socket);
  }

  private dismiss(socket: Socket): void {
    this.sockets.delete(socket);
    this.waiting.delete(socket);
    socket.destroy();
  }
}
