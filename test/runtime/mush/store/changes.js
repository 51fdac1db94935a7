/** Every kind of change to a game. */
import { settle } from '../../../../runtime/mush/server/console.ts';

export const SETUP =
  `@pcreate Ann=a; @pcreate Bob=b; @create Box; @dig Hall=in,out; @channel/add C0=player thing; @malias +l0=Ann
  @mail Ann=One/Hello; @mail Bob=Two/Hello; @mail me=Three/Hello; @channel/on C0=Ann`.split(/;\s*|\n\s*/);

/** $A and $B are objects, $P is a player, $N is a number of its own and $K is 0 or 1. */
export const STEPS = `@create T$N
  @dig R$N=i$N,o$N
  @pcreate P$N=x
  @clone $A
  @name $A=N$N
  @tel $A=$B
  @link $A=$B
  @parent $A=$B
  @chzone $A=$B
  @chown $A=$P
  @set $A=DARK
  @set $A=!DARK
  @power $A=Idle
  @lock $A=$B
  @lock/use $A=V$K:x*
  @lset $A/Basic=visual
  @unlock $A
  @warnings $A=all
  give $P=$N
  &V$K $A=[ansi(r,$N)] "é\\\\%r
  &V$K\`LEAF $A=$N
  @set $A/V$K=visual
  @wipe $A/V$K
  @nuke $A; @nuke $A
  @flag/add F$K; @set $A=F$K
  @flag/delete F$K
  @power/add W$K; @power $A=W$K
  @attribute/access V$K=no_command
  @mail $P=S$N/Body $N
  @force $P=@mail 1
  @force $P=@mail/clear 1
  @force $P=@mail/file 1=2
  @force $P=@mail/purge
  @malias +l$K=$P
  @malias/add +l$K=$P
  @malias/desc +l$K=$N
  @malias/destroy +l$K
  @channel/add C$K=player thing
  @channel/on C$K=$A
  @channel/off C$K=$A
  @channel/desc C$K=$N
  @channel/buffer C$K=1$K
  @channel/chown C$K=$P
  @clock/join C$K=$A
  @force $P=@channel/title C$K=t$N
  @force $P=@channel/mute C$K
  @channel/delete C$K
  @force $A={think setq(x,$N); @dolist a b=@wait 9$N000=think %i0 %qx}
  @switch/regexp ab=(a)(?<n>b),@wait $A=think $0
  @wait $A/S$K/9$N000=think $N
  @notify $A
  @notify/setq $A=x,$N
  @drain $A
  @wait/pid first(lpids())=+100
  @halt/pid first(lpids())`.split(/\n\s*/);

export function play(game, template, [a, b, p] = [], n = 0) {
  const objects = game.world.objects.filter(({ type }) => type !== 'garbage');
  const players = objects.filter(({ type }) => type === 'player');
  const words = { A: objects[a % objects.length], B: objects[b % objects.length], P: players[p % players.length] };
  const actions = template.replace(/\$([ABPNK])/g, (_, key) => `${{ N: n, K: n % 2, ...words }[key]}`);
  game.enqueue(game.world.god, game.world.god, actions);
  settle(game);
}
