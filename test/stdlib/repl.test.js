import t from 'tap';
import { checkTranscript, logIn, startWorld } from './default-world.js';

const MORE = 'Enter lines of code.  Enter a single period (".") to abort editing.';
const traceback = (message) => `#-1:Input to EVAL (this == #-1), line 1:  ${message}
... called from built-in function eval()
... called from #28:attempt, line 11
(End of traceback)`;

const TRANSCRIPTS = {
  'expressions and statements': `
> ; 3 + 5
8
> ; return 3 + 5;
8
> ;; a = 1; b = 2;
0
> eval 1 / 0 !! ANY
E_DIV "Division by zero"`,

  'incomplete code goes on, and wrong code does not': `
> ; for o in [#0..#3]
${MORE}
> player:tell(o.name)
> endfor
System
Object
Wizard
The Corral
0
> ; for [1..5]
Line 1:  Expected \`in'
> ; if (1)
${MORE}
> 1 + )
Line 2:  Expected an expression
> ; {1,
${MORE}
> .
(aborted)
> ; 1 + \\
Line 1:  Expected an expression`,

  'variables are remembered': `
> ; for i in [1..5]
${MORE}
>   tot = (tot !! E_VARNF => 0) + i
>   {last, j, @foo} = {tot, i}
>   /* x = "not fooled by comments" */
> endfor
0
> ; i
5
> ; tot
15
> ; last
15
> ; j
5
> ; x
${traceback('Variable not found: x')}
> ; tot += last
30
> ; tot
30
> ; _ + 1
31`,

  'what is not remembered': `
> ; (lost = 1) / 0
${traceback('Division by zero')}
> ; _hidden = kept = E_RANGE if (0) unset end
0
> ; {lost !! ANY, _hidden !! ANY, unset !! ANY => "unset", kept}
{E_VARNF, E_VARNF, "unset", E_RANGE}`,

  'code may wait and read': `
> ; answer = read() suspend(0) return answer
> yes
"yes"
> ; answer
"yes"`,

  '@inspect takes variables': `
> ; x = player
#2 "Wizard"
> ; add_verb(x, {x, "xd", "map"}, {"any", "any", "any"})
1
> @inspect x
"Wizard" (#2) -rwfa player, programmer, wizard
Parents: {#9}, Children: {}
Location: #3, Contents: {}
Owner: #2
-- Verbs --
map application/x-moocode
  {#2, "xd", "map"}
  {"any", "any", "any"}
(done)
> ; x = create($object, 1)
*anonymous* ""
> @ins x
"" (*anonymous*) -rwfa
Parents: {#1}, Children: {}
Location: #-1, Contents: {}
Owner: #2
-- Properties from "Object" (#1) --
aliases [clear] {}
  {#2, "rc"}
description [clear] ""
  {#2, "rc"}
(done)
> @inspect nothing
I couldn't understand that.`,
};

const { port, wizardLine } = await startWorld(t);
const wizard = await logIn(port, wizardLine);
for (const [name, transcript] of Object.entries(TRANSCRIPTS)) {
  await t.test(name, (t) => checkTranscript(t, wizard, transcript));
}

await t.test('each player has their own variables', async (t) => {
  const ann = await logIn(port, 'create Ann long-enough', 1);
  await checkTranscript(t, wizard, 'Ann has connected.\n> @programmer Ann\nAnn is now a programmer.');
  await ann.line();
  await checkTranscript(t, ann, '> ; {tot !! ANY, tot = 1, task_perms() == player}\n{E_VARNF, 1, 1}');
  await checkTranscript(t, wizard, '> ; tot\n30');
});
