// objdef 1
object REFUTATION_PROTO
  name: "Refutation Prototype"
  parent: PREDICATES
  location: METTLE
  owner: WIZARD
  readable: true

  override wants_truth = 0;
endobject
