/**
 * Builtins whose cost follows the size of the world or of a verb, however small their arguments are. The clock is
 * read before each that follows heavy work, because a run of them needs no loop.
 */
export const COSTLY_BUILTINS: ReadonlySet<string> = new Set(
  `add_property add_verb ancestors argon2 argon2_verify chparent chparents create crypt delete_property delete_verb
  descendants disassemble locate_by_name locations next_recycled_object object_bytes owned_objects queued_tasks
  recreate recycle recycled_objects renumber set_property_info set_verb_code set_verb_info spellcheck task_stack
  value_bytes value_hash value_hmac verb_code waif_stats`.split(/\s+/),
);
