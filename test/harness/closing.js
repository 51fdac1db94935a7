/** As `t.test`, but a world given to `t.context.keep` is closed before tap removes the folder that it saves to. */
export function testWithWorlds(t, name, options, body) {
  t.test(name, options, async (subtest) => {
    const worlds = [];
    subtest.context.keep = (world) => worlds.push(world) && world;
    try {
      await body(subtest);
    } finally {
      for (const world of worlds) await world.close();
    }
  });
}
