import { type EmitOptions, emit, lemit, message, oemit, pemit, pemitPorts, remit, zemit } from '../actions/emits.ts';
import { type Call, commandGroup, type Declaration } from '../game/declare.ts';
import { controls, wields } from '../world/permissions.ts';

function optionsOf({ who, task, name, switches }: Call): EmitOptions {
  const { enactor } = task;
  const isUnsigned = name.startsWith('@NS');
  if (switches.size === 0)
    return { speaker: who, unsigned: isUnsigned, silent: who.world.config.silent_pemit, list: false };
  return {
    speaker: switches.has('spoof') && (wields(who, 'CAN_SPOOF') || controls(who, enactor)) ? enactor : who,
    unsigned: isUnsigned || switches.has('nospoof'),
    silent: switches.has('silent') || (!switches.has('noisy') && who.world.config.silent_pemit),
    list: switches.has('list'),
  };
}

const PLAIN: Record<string, Declaration> = {
  emit: {
    usage: 'text',
    summary: 'Shows text to everyone here.',
    switches: 'noeval spoof',
    run: (call) => emit(call.who, call.left, optionsOf(call)),
  },
  lemit: {
    usage: 'text',
    summary: 'Shows text in the outermost room.',
    switches: 'noeval noisy silent spoof',
    run: (call) => lemit(call.who, call.left, optionsOf(call)),
  },
  oemit: {
    usage: '[room/]objects=text',
    summary: 'Shows text to everyone with the objects, but not to them.',
    switches: 'noeval spoof',
    right: 'text',
    run: (call) => oemit(call.who, call.left, call.right, optionsOf(call)),
  },
  pemit: {
    usage: 'object=text',
    summary: 'Shows text to one object, or to a list.',
    switches: 'list contents silent noisy noeval port spoof',
    right: 'text',
    run(call) {
      const { who, left, right, switches } = call;
      const options = optionsOf(call);
      if (switches.has('port')) return pemitPorts(who, left, right, options);
      if (switches.has('contents')) return remit(who, left, right, { ...options, list: false });
      return pemit(who, left, right, options.list && !switches.has('noisy') ? { ...options, silent: true } : options);
    },
  },
  prompt: {
    usage: 'objects=text',
    summary: 'Shows text as a prompt, with no line ending.',
    switches: 'silent noisy noeval spoof',
    right: 'text',
    run: (call) => pemit(call.who, call.left, call.right, { ...optionsOf(call), list: true, prompt: true }),
  },
  remit: {
    usage: 'place=text',
    summary: 'Shows text to everything in a place.',
    switches: 'list noeval noisy silent spoof',
    right: 'text',
    run: (call) => remit(call.who, call.left, call.right, optionsOf(call)),
  },
  zemit: {
    usage: 'zone=text',
    summary: 'Shows text in every room of a zone.',
    switches: 'noisy silent',
    right: 'text',
    run: (call) => zemit(call.who, call.left, call.right, optionsOf(call)),
  },
};

export const emits = commandGroup('Speech', {
  ...Object.fromEntries(
    Object.entries(PLAIN).flatMap(([name, declaration]) => [
      [`@${name}`, { ...declaration, restrict: 'nogagged' }],
      [
        `@ns${name}`,
        {
          ...declaration,
          switches: name === 'emit' ? `${declaration.switches} room silent` : declaration.switches,
          restrict: 'nogagged',
          summary: `Like @${name}, without NOSPOOF's tag, for those who may spoof.`,
        },
      ],
    ]),
  ),
  '@message': {
    usage: 'recipients=text,[object/]attribute[,arguments]',
    summary: 'Shows text, or what an attribute makes of it for each recipient.',
    switches: 'noeval spoof nospoof remit oemit silent noisy',
    right: 'list',
    restrict: 'nogagged',
    run(call) {
      const [text, attribute, ...args] = call.rights;
      if (attribute === undefined)
        return text === undefined ? '@message them with what?' : 'Use what attribute for the @message?';
      if (call.left === '') return '@message who?';
      const kind = call.switches.has('remit') ? 'remit' : call.switches.has('oemit') ? 'oemit' : 'pemit';
      return message(call.who, kind, call.left, text, attribute, args, optionsOf(call));
    },
  },
});
