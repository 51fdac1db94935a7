/**
 * State that one part of the runtime keeps for each world, such as its mail or its open files. It is made on first
 * use and goes when the world does, so the world need not know of it.
 */
export function perWorld<World extends object, State>(create: (world: World) => State): (world: World) => State {
  const states = new WeakMap<World, State>();
  return (world) => {
    if (!states.has(world)) states.set(world, create(world));
    return states.get(world) as State;
  };
}
