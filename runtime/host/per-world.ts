/** Gives a world's state, making it if there is none. */
export interface PerWorld<World, State> {
  (world: World): State;
  /** The state if it has been made, for closing what need not be opened first. */
  peek(world: World): State | undefined;
  set(world: World, state: State): void;
  /** Has the state made afresh at its next use. */
  forget(world: World): void;
}

/**
 * State that one part of the runtime keeps for each world, such as its mail or its open files. It is made on first
 * use and goes when the world does, so the world need not know of it.
 */
export function perWorld<World extends object, State>(create: (world: World) => State): PerWorld<World, State> {
  const states = new WeakMap<World, State>();
  const stateOf = (world: World): State => {
    if (!states.has(world)) states.set(world, create(world));
    return states.get(world) as State;
  };
  return Object.assign(stateOf, {
    peek: (world: World) => states.get(world),
    set: (world: World, state: State) => void states.set(world, state),
    forget: (world: World) => void states.delete(world),
  });
}
