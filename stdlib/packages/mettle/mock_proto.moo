// objdef 1
// A mock is an anonymous child of this object.
dialect extended;

object MOCK_PROTO
  name: "Mock Prototype"
  location: METTLE
  owner: WIZARD
  readable: true

  // Verb names to what they return.
  property responses (owner: WIZARD, flags: "r") = [];
  // Verb names to the arguments of each call so far.
  property calls (owner: WIZARD, flags: "r") = [];

  verb "*" (this none this) owner: WIZARD flags: "rxd"
    if (maphaskey(this.responses, verb))
      this.calls[verb] = {@this.calls[verb] !! E_RANGE => {}, args}
      return this.responses[verb]
    end
    // The server calls these two itself.
    if (!(verb in {"initialize", "recycle"}))
      raise(E_VERBNF, tostr("The mock ", toliteral(this.name), " does not respond to ", verb, "()"))
    end
  endverb
endobject
