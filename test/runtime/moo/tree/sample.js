/** A small source tree, and ways to edit a copy of it. */
import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

export const SAMPLE = {
  'constants.moo': 'define ROOT = #1;\ndefine WIZARD = #2;\ndefine LAMP = #3;\ndefine TORCH = #4;\n',
  'system.moo': `object #0
  name: "System"
  parent: ROOT
  owner: WIZARD
  property lamp (owner: WIZARD, flags: "r") = LAMP;
  verb do_login_command (this none this) owner: WIZARD flags: "rxd"
    return args ? #2 | notify(player, "Welcome") && 0;
  endverb
endobject
`,
  'root.moo': `object ROOT
  name: "Root"
  owner: WIZARD
  property description (owner: WIZARD, flags: "rc") = "Plain.";
endobject
`,
  'wizard.moo': `object WIZARD
  name: "Wizard"
  parent: ROOT
  owner: WIZARD
  player: true
  programmer: true
  wizard: true
  verb eval (any any any) owner: WIZARD flags: "rd"
    notify(player, toliteral(eval("return " + argstr + ";")[2]));
  endverb
endobject
`,
  'lamp.moo': `object LAMP
  name: "lamp"
  parent: ROOT
  owner: WIZARD

  property fuel (owner: WIZARD, flags: "rc") = 10;

  verb shine (this none this) owner: WIZARD flags: "rxd"
    return "dim";
  endverb

  verb wait (this none this) owner: WIZARD flags: "rxd"
    suspend();
    return {"old", this:shine()};
  endverb

  verb share (this none this) owner: WIZARD flags: "rxd"
    {people} = args;

    total = this.fuel * 2; label = "each";
    return {label, total / people};
  endverb
endobject
`,
  'torch.moo': `object TORCH
  name: "torch"
  parent: LAMP
  owner: WIZARD
  override fuel = 3;
endobject
`,
};

/** Gives a function that replaces text in one of the folder's files. */
export function editorOf(folder) {
  return (name, from, to) => {
    const text = readFileSync(join(folder, name), 'utf8');
    if (!text.includes(from)) throw new Error(`${name} has no ${from}`);
    const edited = text.replace(from, () => to);
    // A server that watches the folder must never find the file half written.
    writeFileSync(join(folder, '.saving'), edited);
    renameSync(join(folder, '.saving'), join(folder, name));
  };
}
