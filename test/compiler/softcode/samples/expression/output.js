import {$counted, $isTrue, $refusal, $refuses} from "stampede-moo/runtime/softcode";
const abi = 2;
const texts = [{
  source: "if(lt(%0,2),%0,add(u(FIB,dec(%0)),%qa))",
  mode: 27,
  depth: 5,
  recursion: 2,
  assumes: [["IF", "IF if 2 3 lazy -1 evaluates"], ["LT", "LT lt 2 Infinity values -1"], ["ADD", "ADD add 2 Infinity values -1"], ["U", "UFUN ufun 1 31 values -1 evaluates"], ["DEC", "DEC dec 1 1 values -1"]],
  link: function ($link) {
    const lt = $link.builtin("LT", 2);
    const dec = $link.builtin("DEC", 1);
    const u_FIB = $link.attribute("FIB", 3, 2);
    const add = $link.builtin("ADD", 2);
    return function FIB($) {
      if (($.evaluation.allowance -= 1) <= 0 && $refuses($, 1)) return $refusal($);
      if ($isTrue(($.evaluation.allowance -= 1) <= 0 && $refuses($, 1) ? $refusal($) : lt($, $.args[0] ?? "", 2))) return $.args[0] ?? "";
      if (($.evaluation.allowance -= 2) <= 0 && $refuses($, 2)) return $refusal($);
      return add($, u_FIB.call($, [dec($, $.args[0] ?? "")]), $counted($, $.evaluation.registers.slots[10]));
    };
  }
}];
export {abi, texts};
