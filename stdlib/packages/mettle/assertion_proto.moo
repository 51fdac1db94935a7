// objdef 1
object ASSERTION_PROTO
  name: "Assertion Prototype"
  parent: PREDICATES
  location: METTLE
  owner: WIZARD
  readable: true
endobject
