/** What the rehearsal types: the commands and functions that most games use most. */

export const SETTING: readonly string[] = [
  '@set me=ansi color',
  '@dig Wings=left;l,back;b',
  '@desc here=The stage.%r[ansi(hy,The lights are up)] on [words(lcon(here))] of us.',
  '@channel/add Cast=player',
  '@channel/on Cast',
  '@create Script',
  '@create Prompter',
  '@set Prompter=wizard !no_command',
  '@parent Prompter=Script',
  '@tel Prompter=#2',
  '@force me=&VA Script=[num(Script)]',
  '&ROLES Script=king|queen|fool|ghost',
  '&FN`RULE Script=center(ansi(hb,%b%0%b),60,ansi(b,-))',
  '&FN`ROW Script=[ljust(capstr(%0),12)][rjust(strlen(%0),4)][space(2)][left(default(me/LINE`%0,none),30)]',
  '&FN`LONG Script=cand(gt(strlen(%0),3),not(strmatch(%0,z*)),hasflag(%#,connected))',
  '&FN`ORDER Script=comp(lcstr(%0),lcstr(%1))',
  '&CHECK Script=@assert isdbref(setr(who,pmatch(%0)))=@pemit %#=Who?;@break member(v(BARRED),%q<who>)',
  '&NOTE Script=&LAST me=[secs()]|%0;@remit loc(%#)=[name(%#)] makes a note.',
  `&CMD\`CAST Script=$+cast:@pemit %#=u(FN\`RULE,Cast);@dolist/inline/delimit | [v(ROLES)]=@pemit %#=#@. [u(FN\`ROW,##)]`,
  `&CMD\`LINE Script=$+line */*=*:@include me/CHECK=%0;@switch/first [match(v(ROLES),%1,|)]:[hasattr(me,LINE\`%1)]=${[
    '0:*,{@pemit %#=No such role.}',
    '*:1,{@pemit %#=Was: [get(me/LINE`%1)];@wipe me/LINE`%1}',
    '{&LINE`%1 me=trim(%2);@trigger me/NOTE=%1}',
  ].join(',')}`,
  String.raw`&CMD_CUE Script=$^\+cue (\d+)$:@dolist lnum(3)={@select mod(add(##,%1),2)=0,{@wait 0=think ##}}`,
  '@set Script/CMD_CUE=regexp',
];

const EXPRESSIONS = [
  'iter(sort(edit(v(ROLES),|,%b)),[ucstr(mid(##,0,1))][rest(## a)],%b,%r)',
  'map(FN`ROW,sortby(FN`ORDER,filter(FN`LONG,setunion(king fool,ghost %0))),%b,%r)',
  'switch(extract(a b c,2,1),a,first(%0),b*,[last(x y)][index(a|b,|,2,1)][before(a:b,:)][after(a:b,:)],no)',
  'ifelse(and(t(%0),or(eq(1,2),lte(%0,999))),[div(mul(%0,7),2)] [round(fdiv(sub(%0,1),3),2)] [max(inc(%0),3)],)',
  '[setq(0,lattr(%va/FN`*))][words(%q0)] [remove(cat(%q0,x),x)] [setdiff(a b,b)] [revwords(elements(%q0,1 2))]',
  '[ulocal(%va/FN`RULE,owner(me))][xget(%va,ROLES)][get(%va/NONE)][udefault(NONE,x)][locate(%#,here,*)][lwho()]',
  '[convsecs(secs())] [timefmt($H:$M)] [time()] [repeat(=,9)][wrap(repeat(word%b,9),20)][table(a b c,5)]',
  '[regeditall(a1b2,\\\\d,-)][regmatch(abc,^a)][isnum(%0)][type(%#)][orflags(%#,Wr)][strcat(a,b)][squish(a%b%bb)]',
  '[fold(#lambda/add(\\%0,\\%1),1 2 3)][case(%0,1,a,b)][firstof(,x)][letq(a,1,r(a))][elock(me,%#)][null(set(me,X:1))]',
];

/** The compiler needs warming too, so each scene has some softcode that is new. */
export function sceneOf(scene: number): string[] {
  const fresh = scene % EXPRESSIONS.length;
  const indexes = scene === 0 ? [...EXPRESSIONS.keys()] : [fresh];
  const calls = [...EXPRESSIONS.keys()].map((index) => `[u(TRY${index},%0)]`).join('');
  return [
    ...indexes.map((index) => `&TRY${index} Script=${EXPRESSIONS[index]}${'%b'.repeat(scene % 7)}`),
    `&CMD\`TRY Script=$+try *:@switch %0=${scene},{@pemit %#=${calls}},{@pemit %#=Not now.}`,
    ...[`+try ${scene}`, '+cast', `+line One/fool=Scene ${scene}`, '+line One/nobody=x', `+cue ${scene}`, 'mumble'],
    ...['look', 'left', 'look me', 'back', 'inventory', 'WHO', `think add(${scene},1)`],
    ...[`say Scene ${scene}.`, ':bows.', '"Again!', '@emit A bell rings.', 'page One=Ready?', '+cas Places!'],
    ...[`@mail me=Notes/On scene ${scene}.`, '@mail', '@mail 1', '@mail/clear 1', '@mail/purge'],
    ...['@create Prop', '@desc Prop=Painted wood.', '&WEIGHT Prop=3', '@set Prop=enter_ok', '@lock Prop=me'],
    ...['drop Prop', 'look Prop', 'get Prop', 'examine Prop', '@nuke Prop', '@nuke Prop'],
  ];
}
