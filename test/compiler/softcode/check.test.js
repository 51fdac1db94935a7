import t from 'tap';
import { compileSoftcode } from '../../../runtime/library/compile-softcode.ts';

const findings = (...lines) =>
  compileSoftcode(lines.join('\n')).diagnostics.map(({ line, column, code }) => `${line}:${column} ${code}`);

t.same(
  findings(
    '@craete Bell',
    '&GO Bell=$go *:@dolist %0={@pemit/silnet %#=## ##; thnik [nosuch(##)]}',
    '&STOP Bell=$stop:@switch 1=',
    '  1,{@emti ding}',
  ),
  [
    '1:1 unknown-command',
    '2:34 unknown-switch',
    '2:52 unknown-command',
    '2:59 unknown-function',
    '4:6 unknown-command',
  ],
  'unknown commands and switches are found at any depth, at their places',
);

t.same(
  findings(
    '@pem/sil me=abbreviated',
    '@desc me=a standard attribute',
    '@attribute/access mood=visual',
    '@mood me=added',
    '@command/add @jump',
    '@jump/high',
    '@hook/extend @emit=me,EXTRA',
    '@emit/loudly hello',
    '&CMD me=$@dance *:+other package; @dance well; dig deep',
    '&DIG me=$dig *:@emit digs',
    '&SIGN me=Look here; this is only prose.',
  ),
  [],
  'what the softcode itself defines is known',
);
