/**
 * What the rehearsal types: the commands and functions that most games use most. V8 throws optimised code away when it
 * meets a case that it has not seen, so each is used in several ways: with and without colour, numbers, parents and rank.
 */

/** What the names of its commands start with, and so those of their JavaScript functions. */
export const REHEARSED = 'REHEARSED';

const STAGE = [
  '@set me=ansi color',
  '@set *Understudy=!ansi',
  '@dig Wings=left;l,back;b',
  '@desc here=The stage.%r[ansi(hy,The lights are up)] on [words(lcon(here))] of us.',
  '@succ left=You go off.',
  '@odrop left=comes off.',
  '@channel/add Cast=player',
  '@channel/on Cast',
  '@channel/on Cast=Understudy',
  '@create Script',
  '@create Prompter',
  '@create Wardrobe',
  '@set Prompter=wizard !no_command',
  '@set Wardrobe=wizard',
  '@power Script=see_all',
  '@parent Prompter=Script',
  '@pemit *Absentee=Where are you?',
  '@channel/off Cast',
  '@channel/on Cast',
  '@force me=&VA Prompter=[num(Wardrobe)]',
  '@force me=&VA Wardrobe=[num(Wardrobe)]',
  '@force me=&VB Script=[num(Script)]',
  '@lock/use Prompter=#true|flag^wizard',
  '&ROLES Script=king|queen|fool|ghost',
  '&CHECK Script=@assert isdbref(setr(who,pmatch(%0)))=@pemit %#=Who?;@break member(v(BARRED),%q<who>)',
  '&NOTE Script=&LATEST me=[secs()]|%0;@remit loc(%#)=[name(%#)] makes a note.',
];

const HELPERS = {
  RULE: 'center(ifelse(strlen(%0),ansi(hw,%b%0%b),),40,ansi(b,-))',
  ROW: '[ljust(capstr(%0),12)][rjust(ansi(g,strlen(%0)),4,.)][space(2)][left(default(%vb/LINE`%0,none),30)]',
  LONG: 'cand(gt(strlen(%0),3),not(strmatch(%0,z*)),hasflag(%#,connected))',
  ORDER: 'switch(%0,*_*,sub(after(%0,_),after(%1,_)),comp(lcstr(%0),lcstr(%1)))',
  SUM: 'add(%0,%1)',
  COSTUME_1: 'crown|#1|12|Gold, or near enough',
  COSTUME_2: 'cap|#0|3|With bells',
  COSTUME_10: 'sheet|#2|0|',
};

const EXPRESSIONS = [
  'iter(sort(edit(v(ROLES),|,%b)),[ucstr(mid(##,0,1))][rest(## a)]#@[itext(0)][inum(0)],%b,%r)',
  'map(%va/ROW,sortby(%va/ORDER,filter(%va/LONG,setunion(king fool,ghost %0))),%b,%r)',
  'iter(sortby(%va/ORDER,lattr(%va/COSTUME_*)),[index(setr(0,get(%va/##)),|,2,1)][extract(%q0,3,1,|)][last(%q0,|)][first(%q0,|)][name(elements(%q0,2,|))][rest(%q0,|)])',
  'switch(extract(a b c,inc(mod(%0,3)),1),a,first(%0),b*,[last(x y)][before(a:b,:)][after(a:b,:)],no#$)',
  '[switch([t(%0)]:[mod(%0,2)],0:*,a,?:1,b,c)][switch(%0,>9,a,<3,b,%0,c)][switch(get(%#/NONE),,a,b)][case(%0,1,a,b)]',
  'ifelse(and(t(%0),or(eq(1,2),lte(%0,999))),[div(mul(%0,7),2)] [round(fdiv(sub(%0,1),3),2)] [max(inc(%0),3)],)',
  '[and(isnum(%0),gte(%0,0),neq(%0,2))][or(lt(%0,5),isint(x),not(%#))][min(dec(%0),2)][abs(-2)][add(secs(),%0,1)]',
  '[setq(0,lattr(%vb/*`C*))][words(%q0)] [remove(cat(%q0,x),x)] [setdiff(1 2 %0,2)] [setinter(#1 #2,#2)] [revwords(%q0)]',
  '[member(a b %0,%0)][member(#0 #1,#2)][match(v(ROLES),f*,|)][match(a b,c)][grab(v(ROLES),q*,|)][words(v(ROLES),|)][extract(a b c,2,2)][replace(a|b,2,%0,|)][sort(3 %0 1,n)][itemize(a b c)]',
  '[ulocal(%va/RULE,owner(me))][u(%va/RULE)][xget(%vb,ROLES)][get(%va/COSTUME_%0)][get(#0/DESCRIBE)][udefault(NONE,x)][default(%#/NONE,y)][u(%va/[first(SUM x)],1,2)][u(#0/NONE)][localize(setr(1,%0))]',
  '[hasattr(%#,NONE)][hasattrp(me,ROLES)][hasattrval(%va/SUM)][type(%#)][hastype(%#,player)][orflags(%#,Wr)][hasflag(%#,wizard)][isdbref(%0)][objid(%#)][parent(me)][controls(%#,%#)][elock(me/use,%#)]',
  '[locate(%#,here,*)][num(me)][loc(%#)][lcon(%l)][lexits(%l)][iter(lwho(),[name(##)][idle(##)][conn(##)])][lsearch(all,type,player)][width(%#)]',
  '[convsecs(secs())] [timefmt($H:$M)] [convtime(time())] [etimefmt($m:$2s,%0)]',
  '[repeat(=,9)][center(%0,9)][ljust(ansi(hr,%0),5)][rjust(%0,3)][left(ansi(c,a [ansi(u,b)] c),4)][wrap(repeat(word%b,9),20)][table(a [ansi(r,b)] c,5)][align(5 >4,a b c d,%0)]',
  '[regeditall(a1b2,\\\\d,-)][regmatch(abc,^(a),0 1)][reswitch(%0,^1,a,b)][strcat(a,b)][squish(a%b%bb)][trim(%b%0)][secure(%0)][stripansi(%0)][right(abc,2)][pos(b,abc)]',
  '[switch(words(%0),1,[stext(0)]$0)][switch(%0,*9,a,1*1,b)][member(ab a,a)][iter(lnum(2),##,,-)][sort(1.5 -2 a)][null(add(a,1),left(a,b))][mul(%0,1.5)][setinter(lnum(20),lnum(9,30))]',
  '[isint(%0)][sub(%0,1)][sub(strlen(%0),1)][mod(%0,words(a b))][grab(a,b)][itemize(a)][sort(lattr(%vb/NONE*))][setunion(,%0)][extract(%b,1,1)][index(a,|,2,1)][lnum(%0,%0)][pmatch(Absentee)][hasflag(*Absentee,connected)]',
  '[get(%va/[repeat(LONG_NAME,5)])][sort(b a,i)][sort(lwho(),name)][table(a|b,4,20,|)][lmath(max,0 %0)][wrap(ansi(h,one two three),5)][switch(,,a)]',
  '[fold(%va/SUM,lnum(1,3))][lmath(add,iter(lnum(2),##))][map(#lambda/\\%0,a b)][s(x%0\\%b)][iter(a\\,b,##)][firstof(,x)][letq(a,1,r(a))][null(set(me,X:%0))][rand(5)]',
];

const COMMANDS = {
  CAST: '$+cast:@pemit %#=u(%va/RULE,Cast);@dolist/inline/delimit | [v(ROLES)]=@pemit %#=#@. [u(%va/ROW,##)]',
  LINE: `$+line */*=*:@include me/CHECK=%0;@switch/first [match(v(ROLES),%1,|)]:[hasattr(me,LINE\`%1)]=${[
    '0:*,{@pemit %#=No such role.}',
    '*:1,{@pemit %#=Was: [get(me/LINE`%1)];&LINE`%1 me}',
    '{&LINE`%1 me=trim(%2);@trigger me/NOTE=%1}',
  ].join(',')}`,
  CUE: '$+cue *:@switch/inline %0=<0,{},{@dolist 0 1={@select mod(add(##,%0),2)=0,{&CUE_## me=%0;@wait 0=think ##},{@switch ##=*,@pemit/list lwho()=#$}}}',
  EXIT: String.raw`$^\+exit (\d+)$:@ifelse mod(%1,2)={@oemit %#=%n exits.},{@force me=think %1};think pemit(%#,Bravo.)`,
  // One command for each, so that compiling none of them keeps a player waiting.
  ...Object.fromEntries(EXPRESSIONS.map((code, index) => [`TRY${index}`, `$+try${index} *:@pemit %#=${code}`])),
};

/** God types these once. */
export const SETTING: readonly string[] = [
  ...STAGE,
  ...Object.entries(HELPERS).map(([name, code]) => `&${name} Wardrobe=${code}`),
  ...Object.entries(COMMANDS).map(([name, code]) => `&${REHEARSED}\`${name} Script=${code}`),
  `@set Script/${REHEARSED}\`EXIT=regexp`,
  '@tel Wardrobe=#2',
  '@tel Prompter=#2',
  '@tel Script=#2',
];

/** God and a mortal take turns at these. */
export function sceneOf(scene: number, name: string): string[] {
  const prop = `Prop${scene}`;
  return [
    ...EXPRESSIONS.map((_, index) => `+try${index} ${scene}`),
    ...['+cast', `+line ${name}/fool=Scene ${scene}`, '+line One/nobody=x', '+line Nobody/fool=x'],
    ...[`+cue ${scene}`, `+exit ${scene}`, 'mumble on', '&OWNER #0=me', `think add(${scene},1)`],
    ...['look', 'left', 'look me', 'back', 'inventory', 'WHO'],
    ...[`say Scene ${scene}.`, ':bows.', '"Again, again!', '@emit A bell rings.', 'page One=Ready?', '+cas Places!'],
    ...[`@mail me=Notes/On scene ${scene}.`, '@mail', '@mail 1', '@mail/clear 1', '@mail/purge'],
    ...[`@create ${prop}`, `@desc ${prop}=Painted wood.`, `&WEIGHT ${prop}=3`, `@set ${prop}=enter_ok`],
    ...[`@lock ${prop}=me`, `drop ${prop}`, 'look pro', `get ${prop}`, `examine ${prop}`],
    ...[`@nuke ${prop}`, `@nuke ${prop}`],
  ];
}
